#include "app/fleet/roster.h"

#include <glib/gi18n.h>

struct WsRoster {
  WsLiveSites *live;
  GHashTable *sites; /* name in lower case to WsFleetSite */
  GPtrArray *shown;
  GQueue changed; /* those that are `changed`, and some that no longer are */
  char *search;   /* of the last sort, case-folded */
  gboolean sorted;
};

static void
free_site(gpointer data)
{
  WsFleetSite *item = data;
  ws_site_free(item->site);
  ws_summary_clear(&item->summary);
  g_free(item->sort_key);
  g_free(item);
}

WsRoster *
ws_roster_new(WsLiveSites *live)
{
  WsRoster *self = g_new0(WsRoster, 1);
  self->live = g_object_ref(live);
  self->sites = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_site);
  self->shown = g_ptr_array_new();
  self->search = g_strdup("");
  return self;
}

void
ws_roster_free(WsRoster *self)
{
  g_queue_clear(&self->changed);
  g_ptr_array_unref(self->shown);
  g_hash_table_unref(self->sites);
  g_object_unref(self->live);
  g_free(self->search);
  g_free(self);
}

static void
mark_changed(WsRoster *self, WsFleetSite *item)
{
  if (item == NULL || item->changed)
    return;
  item->changed = TRUE;
  g_queue_push_tail(&self->changed, item);
}

void
ws_roster_set_list(WsRoster *self, const WsSiteList *list)
{
  g_queue_clear(&self->changed);
  g_ptr_array_set_size(self->shown, 0);
  g_hash_table_remove_all(self->sites);
  self->sorted = FALSE;
  for (guint i = 0; list != NULL && i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    const WsConnection *connection = ws_site_list_get_connection(list, site);
    WsFleetSite *item = g_new0(WsFleetSite, 1);
    item->site = ws_site_copy(site);
    item->has_connection = connection != NULL;
    item->by_modem = connection != NULL && connection->method == WS_METHOD_MODEM;
    /* As for files, so that Tower 9 comes before Tower 10. */
    item->sort_key = g_utf8_collate_key_for_filename(site->name, -1);
    g_hash_table_insert(self->sites, g_ascii_strdown(site->name, -1), item);
    mark_changed(self, item);
  }
}

static WsFleetSite *
find_site(const WsRoster *self, const char *site)
{
  g_autofree char *key = g_ascii_strdown(site, -1);
  return g_hash_table_lookup(self->sites, key);
}

void
ws_roster_touch(WsRoster *self, const char *site)
{
  mark_changed(self, find_site(self, site));
}

/* Summaries */

static WsContact
work_out_contact(const WsLiveSite *site)
{
  if (ws_live_site_is_in_rounds(site))
    return site->missed ? WS_CONTACT_LOST : WS_CONTACT_ROUNDS;
  if (site->link == WS_LINK_CONNECTED)
    return WS_CONTACT_UP;
  if (site->link == WS_LINK_CONNECTING)
    return WS_CONTACT_CONNECTING;
  return site->link == WS_LINK_RECONNECTING || site->link == WS_LINK_FAILED ? WS_CONTACT_LOST
                                                                            : WS_CONTACT_NONE;
}

static void
summarise(WsRoster *self, WsFleetSite *item)
{
  if (!item->changed)
    return;
  item->changed = FALSE;
  const WsLiveSite *live = ws_live_sites_get(self->live, item->site->name);
  g_autoptr(WsSite) merged =
      live->reported != NULL ? ws_live_sites_copy_site(self->live, item->site) : NULL;
  const GPtrArray *controllers = (merged != NULL ? merged : item->site)->controllers;
  g_autofree WsReading **readings = g_new(WsReading *, controllers->len);
  for (guint i = 0; i < controllers->len; i++)
    readings[i] = ws_live_sites_get_reading(self->live, item->site->name, controllers->pdata[i]);

  WsSummary *summary = &item->summary;
  guint urgency = ws_summary_get_urgency(summary);
  g_autofree char *alarms = g_steal_pointer(&summary->alarms);
  ws_summary_update(
      summary, &(WsSiteFacts){ work_out_contact(live), controllers, readings, live->silent.has });
  /* A search looks at the alarms too. */
  if (urgency != ws_summary_get_urgency(summary) || g_strcmp0(alarms, summary->alarms) != 0)
    self->sorted = FALSE;
}

void
ws_roster_catch_up(WsRoster *self, guint most)
{
  for (guint i = 0; i < most && !g_queue_is_empty(&self->changed); i++)
    summarise(self, g_queue_pop_head(&self->changed));
}

/* The order */

static gboolean
matches(const WsFleetSite *item, const char *search)
{
  const WsSummary *summary = &item->summary;
  const char *texts[] = {
    item->site->name,
    item->site->description,
    ws_rank_label(summary->rank),
    summary->alarms,
    summary->load > WS_LOAD_UTILITY ? ws_load_label(summary->load) : NULL,
    summary->not_in_auto != NULL ? _("Not in AUTO") : NULL,
  };
  for (gsize i = 0; *search != '\0' && i < G_N_ELEMENTS(texts); i++) {
    g_autofree char *folded = texts[i] != NULL ? g_utf8_casefold(texts[i], -1) : NULL;
    if (folded != NULL && strstr(folded, search) != NULL)
      return TRUE;
  }
  return *search == '\0';
}

static int
compare(gconstpointer a, gconstpointer b)
{
  const WsFleetSite *x = *(const WsFleetSite *const *) a;
  const WsFleetSite *y = *(const WsFleetSite *const *) b;
  int worse = (int) ws_summary_get_urgency(&y->summary) - (int) ws_summary_get_urgency(&x->summary);
  return worse != 0 ? worse : strcmp(x->sort_key, y->sort_key);
}

void
ws_roster_sort(WsRoster *self, const char *search)
{
  g_autofree char *last_search = g_steal_pointer(&self->search);
  self->search = g_utf8_casefold(search, -1);
  if (self->sorted && g_str_equal(last_search, self->search))
    return;

  g_ptr_array_set_size(self->shown, 0);
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->sites);
  for (gpointer item; g_hash_table_iter_next(&iter, NULL, &item);) {
    if (matches(item, self->search))
      g_ptr_array_add(self->shown, item);
  }
  g_ptr_array_sort(self->shown, compare);
  self->sorted = TRUE;
}

gboolean
ws_roster_is_sorted(const WsRoster *self)
{
  return self->sorted;
}

guint
ws_roster_get_length(const WsRoster *self)
{
  return self->shown->len;
}

const WsFleetSite *
ws_roster_get(WsRoster *self, guint position)
{
  if (position >= self->shown->len)
    return NULL;
  summarise(self, self->shown->pdata[position]);
  return self->shown->pdata[position];
}

gboolean
ws_roster_find(const WsRoster *self, const char *site, guint *position)
{
  return g_ptr_array_find(self->shown, find_site(self, site), position);
}

WsFleetCounts
ws_roster_count(const WsRoster *self)
{
  WsFleetCounts counts = { g_hash_table_size(self->sites) };
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->sites);
  for (gpointer item; g_hash_table_iter_next(&iter, NULL, &item);) {
    const WsSummary *summary = &((const WsFleetSite *) item)->summary;
    counts.ranks[summary->rank]++;
    counts.on_generator += summary->load == WS_LOAD_GENERATOR || summary->load == WS_LOAD_BOTH;
    counts.not_in_auto += summary->not_in_auto != NULL;
  }
  return counts;
}
