#include "app/history/place-chooser.h"

#include <glib/gi18n.h>

#include "app/history/enquiry.h"
#include "app/widgets.h"
#include "model/text.h"

/* A drop-down list is as wide as its text. */
#define LONGEST_CHOICE 24

typedef struct {
  GPtrArray *sites;
  GPtrArray *controllers; /* WsKnownController */
} Places;

struct _WsPlaceChooser {
  GtkBox parent_instance;
  WsEnquiry *enquiry;
  gboolean offers_all;
  gboolean filling;
  Places *places; /* NULL until they have been read */
  WsKnownController chosen;

  GtkDropDown *site_list;
  GtkDropDown *controller_list;
  GPtrArray *sites;  /* of each row; NULL for all */
  GArray *addresses; /* likewise; 0 for all */
};

G_DEFINE_FINAL_TYPE(WsPlaceChooser, ws_place_chooser, GTK_TYPE_BOX)

static guint changed_signal;
static guint read_signal;

static void
free_places(gpointer data)
{
  Places *places = data;
  g_clear_pointer(&places->sites, g_ptr_array_unref);
  g_clear_pointer(&places->controllers, g_ptr_array_unref);
  g_free(places);
}

static gpointer
read_places(WsJournal *journal, gpointer query, GError **error)
{
  Places *places = g_new0(Places, 1);
  places->sites = ws_journal_read_sites(journal, error);
  if (places->sites != NULL)
    places->controllers = ws_journal_read_controllers(journal, NULL, error);
  if (places->controllers == NULL)
    g_clear_pointer(&places, free_places);
  return places;
}

static void
replace_text(char **text, const char *with)
{
  g_autofree char *old = *text;
  *text = g_strdup(with);
}

static void
choose(WsPlaceChooser *self, const char *site, guint address, const char *title)
{
  replace_text(&self->chosen.site, site);
  replace_text(&self->chosen.title, title);
  self->chosen.address = address;
}

/* NULL past the last. */
static const WsKnownController *
get_known(WsPlaceChooser *self, guint index)
{
  gboolean exists = self->places != NULL && index < self->places->controllers->len;
  return exists ? self->places->controllers->pdata[index] : NULL;
}

/* Takes the journal's name for the choice, and makes one if there must be one. */
static void
settle_choice(WsPlaceChooser *self)
{
  const WsKnownController *known;
  for (guint i = 0; (known = get_known(self, i)) != NULL; i++) {
    const char *site = self->chosen.site;
    guint address = self->chosen.address;
    if ((site != NULL ? ws_site_names_equal(site, known->site) : !self->offers_all) &&
        (address != 0 ? address == known->address : !self->offers_all)) {
      choose(self, known->site, known->address, known->title);
      return;
    }
  }
}

static char *
shorten(const char *text)
{
  g_autofree char *printable = ws_text_printable(text);
  if (g_utf8_strlen(printable, -1) <= LONGEST_CHOICE)
    return g_steal_pointer(&printable);
  /* Names that are alike tend to differ at their ends. */
  g_autofree char *head = g_utf8_substring(printable, 0, LONGEST_CHOICE / 2);
  const char *tail = g_utf8_offset_to_pointer(strchr(printable, '\0'), 1 - LONGEST_CHOICE / 2);
  return g_strconcat(head, "…", tail, NULL);
}

/* Leaves a list that is right alone, as it may be open. */
static void
show_choices(GtkDropDown *list, GPtrArray *labels, guint selected)
{
  GtkStringList *rows = GTK_STRING_LIST(gtk_drop_down_get_model(list));
  guint count = g_list_model_get_n_items(G_LIST_MODEL(rows));
  gboolean same = count == labels->len;
  for (guint i = 0; same && i < count; i++)
    same = g_str_equal(gtk_string_list_get_string(rows, i), labels->pdata[i]);
  if (!same)
    gtk_string_list_splice(rows, 0, count, (const char *const *) labels->pdata);
  gtk_drop_down_set_selected(list, selected);
  gtk_widget_set_sensitive(GTK_WIDGET(list), labels->len > 1);
}

static gboolean
is_same_site(gconstpointer a, gconstpointer b)
{
  return a != NULL && b != NULL ? ws_site_names_equal(a, b) : a == b;
}

static void
fill_sites(WsPlaceChooser *self)
{
  g_ptr_array_set_size(self->sites, 0);
  if (self->offers_all)
    g_ptr_array_add(self->sites, NULL);
  for (guint i = 0; self->places != NULL && i < self->places->sites->len; i++)
    g_ptr_array_add(self->sites, g_strdup(self->places->sites->pdata[i]));
  guint selected = self->sites->len;
  if (!g_ptr_array_find_with_equal_func(self->sites, self->chosen.site, is_same_site, &selected))
    g_ptr_array_add(self->sites, g_strdup(self->chosen.site));

  g_autoptr(GPtrArray) labels = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  const char *none = self->offers_all ? _("All sites") : _("No site");
  for (guint i = 0; i < self->sites->len; i++)
    g_ptr_array_add(labels, shorten(self->sites->pdata[i] != NULL ? self->sites->pdata[i] : none));
  show_choices(self->site_list, labels, selected);
}

static void
add_controller(WsPlaceChooser *self, GPtrArray *labels, guint address, const char *title)
{
  g_array_append_val(self->addresses, address);
  if (address == 0)
    g_ptr_array_add(labels, g_strdup(self->offers_all ? _("All controllers") : _("No controller")));
  else
    g_ptr_array_add(labels,
                    title != NULL ? shorten(title) : g_strdup_printf(_("Address %u"), address));
}

static void
fill_controllers(WsPlaceChooser *self)
{
  g_autoptr(GPtrArray) labels = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  g_array_set_size(self->addresses, 0);
  if (self->offers_all)
    add_controller(self, labels, 0, NULL);
  const WsKnownController *known;
  for (guint i = 0; (known = get_known(self, i)) != NULL; i++) {
    if (is_same_site(known->site, self->chosen.site))
      add_controller(self, labels, known->address, known->title);
  }
  guint selected = 0;
  while (selected < labels->len &&
         g_array_index(self->addresses, guint, selected) != self->chosen.address)
    selected++;
  if (selected == labels->len)
    add_controller(self, labels, self->chosen.address, self->chosen.title);
  show_choices(self->controller_list, labels, selected);
}

static void
fill(WsPlaceChooser *self, gboolean sites_too)
{
  self->filling = TRUE;
  settle_choice(self);
  if (sites_too)
    fill_sites(self);
  fill_controllers(self);
  self->filling = FALSE;
}

static void
on_site_chosen(WsPlaceChooser *self)
{
  guint row = gtk_drop_down_get_selected(self->site_list);
  if (self->filling || row >= self->sites->len)
    return;
  choose(self, self->sites->pdata[row], 0, NULL);
  fill(self, FALSE);
  g_signal_emit(self, changed_signal, 0);
}

static void
on_controller_chosen(WsPlaceChooser *self)
{
  guint row = gtk_drop_down_get_selected(self->controller_list);
  if (self->filling || row >= self->addresses->len)
    return;
  choose(self, self->chosen.site, g_array_index(self->addresses, guint, row), NULL);
  settle_choice(self);
  g_signal_emit(self, changed_signal, 0);
}

static void
on_read(gpointer data, gpointer places, const GError *error)
{
  WsPlaceChooser *self = data;
  if (places != NULL) {
    g_clear_pointer(&self->places, free_places);
    self->places = places;
    fill(self, TRUE);
  }
  g_signal_emit(self, read_signal, 0, error);
}

void
ws_place_chooser_start(WsPlaceChooser *self, WsWindow *window, gboolean offers_all)
{
  static const WsJournalReader reader = { read_places, g_free, free_places };
  self->enquiry = ws_enquiry_new(window, &reader, on_read, self);
  self->offers_all = offers_all;
  fill(self, TRUE);
}

void
ws_place_chooser_refresh(WsPlaceChooser *self)
{
  ws_enquiry_ask(self->enquiry, NULL);
}

void
ws_place_chooser_set(WsPlaceChooser *self, const WsKnownController *place)
{
  choose(self, place->site, place->address, place->title);
  fill(self, TRUE);
}

const WsKnownController *
ws_place_chooser_get(WsPlaceChooser *self)
{
  return &self->chosen;
}

static void
dispose(GObject *object)
{
  WsPlaceChooser *self = WS_PLACE_CHOOSER(object);
  self->filling = TRUE;
  g_clear_pointer(&self->enquiry, ws_enquiry_free);
  g_clear_pointer(&self->places, free_places);
  g_clear_pointer(&self->sites, g_ptr_array_unref);
  g_clear_pointer(&self->addresses, g_array_unref);
  choose(self, NULL, 0, NULL);
  G_OBJECT_CLASS(ws_place_chooser_parent_class)->dispose(object);
}

static void
ws_place_chooser_class_init(WsPlaceChooserClass *class)
{
  G_OBJECT_CLASS(class)->dispose = dispose;
  changed_signal = g_signal_new("changed", WS_TYPE_PLACE_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  read_signal = g_signal_new("read", WS_TYPE_PLACE_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static GtkDropDown *
add_list(WsPlaceChooser *self, const char *name, GCallback chosen)
{
  GtkWidget *list = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
  ws_widget_set_spoken_name(list, name);
  g_signal_connect_object(list, "notify::selected", chosen, self, G_CONNECT_SWAPPED);
  gtk_box_append(GTK_BOX(self), list);
  return GTK_DROP_DOWN(list);
}

static void
ws_place_chooser_init(WsPlaceChooser *self)
{
  self->sites = g_ptr_array_new_with_free_func(g_free);
  self->addresses = g_array_new(FALSE, FALSE, sizeof(guint));
  self->site_list = add_list(self, _("Site"), G_CALLBACK(on_site_chosen));
  self->controller_list = add_list(self, _("Controller"), G_CALLBACK(on_controller_chosen));
  gtk_box_set_spacing(GTK_BOX(self), 6);
}
