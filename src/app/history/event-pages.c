#include "app/history/event-pages.h"

#include "app/history/enquiry.h"

#define ENTRY_KEY "ws-entry"

struct WsEventPages {
  WsPagesFunc changed;
  gpointer data;
  WsEnquiry *first_page;
  WsEnquiry *next_page;
  WsEntryFilter *filter;

  GListStore *items;
  GPtrArray *held; /* WsEntry: the first page as it is now */
  gboolean starting;
  gboolean has_more;
  gboolean outdated; /* the journal has changed since the first page was asked for */
  GError *error;
};

static WsEntryFilter *
copy_filter(const WsEntryFilter *filter, const WsEntry *after)
{
  WsEntryFilter *copy = g_memdup2(filter, sizeof *filter);
  copy->site = g_strdup(filter->site);
  copy->name = g_strdup(filter->name);
  copy->text = g_strdup(filter->text);
  copy->after = after != NULL ? ws_entry_copy(after) : NULL;
  copy->most = WS_EVENTS_PER_PAGE;
  return copy;
}

static void
free_filter(gpointer data)
{
  WsEntryFilter *filter = data;
  g_free((char *) filter->site);
  g_free((char *) filter->name);
  g_free((char *) filter->text);
  if (filter->after != NULL)
    ws_entry_free((WsEntry *) filter->after);
  g_free(filter);
}

static gpointer
read_page(WsJournal *journal, gpointer query, GError **error)
{
  WsEntryFilter *filter = query;
  if (filter->from < 0)
    filter->from += g_get_real_time();
  return ws_journal_read_entries(journal, filter, error);
}

/* The model */

const WsEntry *
ws_event_item_get_entry(gpointer item)
{
  return g_object_get_data(item, ENTRY_KEY);
}

static guint
count_items(WsEventPages *self)
{
  return g_list_model_get_n_items(G_LIST_MODEL(self->items));
}

static const WsEntry *
get_entry(WsEventPages *self, guint position)
{
  g_autoptr(GObject) item = g_list_model_get_item(G_LIST_MODEL(self->items), position);
  return ws_event_item_get_entry(item);
}

/* Puts the first `count` of `page` in the place of `removed` items. */
static void
splice(WsEventPages *self, guint position, guint removed, const GPtrArray *page, guint count)
{
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; i < count; i++) {
    GObject *item = g_object_new(G_TYPE_OBJECT, NULL);
    g_object_set_data_full(item, ENTRY_KEY, ws_entry_copy(page->pdata[i]),
                           (GDestroyNotify) ws_entry_free);
    g_ptr_array_add(items, item);
  }
  if (removed > 0 || count > 0)
    g_list_store_splice(self->items, position, removed, items->pdata, count);
}

/* Another journal uses the same ids, and a site or a controller can be renamed. */
static gboolean
is_same(const WsEntry *a, const WsEntry *b)
{
  return a->id == b->id && a->time == b->time && g_strcmp0(a->site, b->site) == 0 &&
         g_strcmp0(a->controller, b->controller) == 0;
}

/* Whether the page, from `first` on, is how the model starts. */
static gboolean
continues_as_model(WsEventPages *self, const GPtrArray *page, guint first)
{
  if (page->len - first > count_items(self))
    return FALSE;
  for (guint i = first; i < page->len; i++) {
    if (!is_same(page->pdata[i], get_entry(self, i - first)))
      return FALSE;
  }
  return TRUE;
}

gboolean
ws_event_pages_release(WsEventPages *self)
{
  g_autoptr(GPtrArray) page = g_steal_pointer(&self->held);
  if (page == NULL)
    return FALSE;
  guint fresh = 0;
  while (!continues_as_model(self, page, fresh))
    fresh++;

  /* Later pages stay only if this one is sure to lead on to them. */
  gboolean full = page->len == WS_EVENTS_PER_PAGE;
  guint kept = page->len - fresh;
  if (!full || kept == 0) {
    ws_enquiry_cancel(self->next_page);
    self->has_more = full;
    splice(self, kept, count_items(self) - kept, page, 0);
  } else if (kept == count_items(self)) {
    self->has_more = TRUE;
  }
  splice(self, 0, 0, page, fresh);
  return fresh > 0;
}

guint
ws_event_pages_count_held(WsEventPages *self)
{
  guint count = 0;
  guint listed = MIN(count_items(self), WS_EVENTS_PER_PAGE);
  for (guint i = 0; self->held != NULL && i < self->held->len; i++) {
    guint position = 0;
    while (position < listed && !is_same(self->held->pdata[i], get_entry(self, position)))
      position++;
    count += position == listed ? 1 : 0;
  }
  return count;
}

/* Reading */

static void
keep_error(WsEventPages *self, const GError *error)
{
  g_clear_error(&self->error);
  self->error = error != NULL ? g_error_copy(error) : NULL;
}

static void
ask_for_first_page(WsEventPages *self)
{
  self->outdated = FALSE;
  ws_enquiry_ask(self->first_page, copy_filter(self->filter, NULL));
}

static void
on_first_page(gpointer data, gpointer page, const GError *error)
{
  WsEventPages *self = data;
  keep_error(self, error);
  g_clear_pointer(&self->held, g_ptr_array_unref);
  self->held = page;
  self->starting = FALSE;
  if (self->outdated)
    ask_for_first_page(self);
  self->changed(self->data);
}

static void
on_next_page(gpointer data, gpointer result, const GError *error)
{
  WsEventPages *self = data;
  g_autoptr(GPtrArray) page = result;
  if (page != NULL) {
    self->has_more = page->len == WS_EVENTS_PER_PAGE;
    splice(self, count_items(self), 0, page, page->len);
  } else {
    keep_error(self, error);
  }
  self->changed(self->data);
}

void
ws_event_pages_set_filter(WsEventPages *self, const WsEntryFilter *filter)
{
  ws_enquiry_cancel(self->first_page);
  ws_enquiry_cancel(self->next_page);
  g_clear_pointer(&self->filter, free_filter);
  g_clear_pointer(&self->held, g_ptr_array_unref);
  g_clear_error(&self->error);
  self->has_more = FALSE;
  self->starting = filter != NULL;
  g_list_store_remove_all(self->items);
  if (filter != NULL) {
    self->filter = copy_filter(filter, NULL);
    ask_for_first_page(self);
  }
}

void
ws_event_pages_read_more(WsEventPages *self)
{
  guint count = count_items(self);
  if (self->has_more && count > 0 && self->error == NULL && !ws_enquiry_is_waiting(self->next_page))
    ws_enquiry_ask(self->next_page, copy_filter(self->filter, get_entry(self, count - 1)));
}

/* A read that is under way goes on: in a flood, a slow one would otherwise never end. */
void
ws_event_pages_refresh(WsEventPages *self)
{
  if (self->filter == NULL)
    return;
  self->outdated = TRUE;
  if (!ws_enquiry_is_waiting(self->first_page))
    ask_for_first_page(self);
}

WsEventPages *
ws_event_pages_new(WsWindow *window, WsPagesFunc changed, gpointer data)
{
  static const WsJournalReader reader = { read_page, free_filter,
                                          (GDestroyNotify) g_ptr_array_unref };
  WsEventPages *self = g_new0(WsEventPages, 1);
  self->changed = changed;
  self->data = data;
  self->first_page = ws_enquiry_new(window, &reader, on_first_page, self);
  self->next_page = ws_enquiry_new(window, &reader, on_next_page, self);
  self->items = g_list_store_new(G_TYPE_OBJECT);
  return self;
}

void
ws_event_pages_free(WsEventPages *self)
{
  ws_enquiry_free(self->first_page);
  ws_enquiry_free(self->next_page);
  g_clear_pointer(&self->filter, free_filter);
  g_clear_pointer(&self->held, g_ptr_array_unref);
  g_clear_error(&self->error);
  g_object_unref(self->items);
  g_free(self);
}

GListModel *
ws_event_pages_get_model(WsEventPages *self)
{
  return G_LIST_MODEL(self->items);
}

gboolean
ws_event_pages_is_starting(WsEventPages *self)
{
  return self->starting;
}

gboolean
ws_event_pages_has_more(WsEventPages *self)
{
  return self->has_more;
}

const GError *
ws_event_pages_get_error(WsEventPages *self)
{
  return self->error;
}
