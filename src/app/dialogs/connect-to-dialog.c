#include "app/dialogs/connect-to-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/connection-dialog.h"
#include "app/dialogs/message.h"
#include "app/dialogs/site-dialog.h"
#include "app/widgets.h"
#include "model/text.h"

struct _WsConnectToDialog {
  AdwWindow parent_instance;
  WsDocument *document;
  WsLiveSites *live;
  GPtrArray *matches; /* the document's WsSite for each row; filled again whenever that changes */

  GtkSearchEntry *search_entry;
  GtkColumnView *site_view;
  GtkSingleSelection *selection;
  GtkStringList *names;
  GtkLabel *empty_label;
  GtkLabel *connection_label;
};

G_DEFINE_FINAL_TYPE(WsConnectToDialog, ws_connect_to_dialog, ADW_TYPE_WINDOW)

static guint chosen_signal;

static const char *
get_selected(WsConnectToDialog *self)
{
  GtkStringObject *item = gtk_single_selection_get_selected_item(self->selection);
  return item != NULL ? gtk_string_object_get_string(item) : NULL;
}

static gboolean
is_selected_pinned(WsConnectToDialog *self)
{
  return ws_live_site_is_pinned(ws_live_sites_get(self->live, get_selected(self)));
}

static gboolean
is_writer(WsConnectToDialog *self)
{
  return ws_live_sites_get_access(self->live) != WS_ACCESS_READ_ONLY;
}

static void
update_actions(WsConnectToDialog *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  const char *name = get_selected(self);
  gboolean writer = is_writer(self);
  gtk_widget_action_set_enabled(widget, "sites.connect", name != NULL);
  gtk_widget_action_set_enabled(widget, "sites.add", writer);
  gtk_widget_action_set_enabled(widget, "sites.properties", writer && name != NULL);
  gtk_widget_action_set_enabled(widget, "sites.remove",
                                writer && name != NULL && !is_selected_pinned(self));
  gtk_widget_action_set_enabled(widget, "sites.connect-using",
                                writer && ws_document_get_demo(self->document) == NULL);

  const WsConnection *connection = ws_document_get_connection(self->document, name);
  g_autofree char *way = connection != NULL ? ws_connection_describe(connection) : NULL;
  g_autofree char *printable = way != NULL ? ws_text_printable(way) : NULL;
  ws_label_show_text(self->connection_label, printable);
}

/* The rows */

static gboolean
contains(const char *text, const char *folded_search)
{
  g_autofree char *folded = g_utf8_casefold(text, -1);
  return strstr(folded, folded_search) != NULL;
}

static void
find_matches(WsConnectToDialog *self)
{
  const WsSiteList *list = ws_document_get_list(self->document);
  g_autofree char *typed = ws_entry_dup_trimmed(self->search_entry);
  g_autofree char *search = g_utf8_casefold(typed, -1);
  g_ptr_array_set_size(self->matches, 0);
  for (guint i = 0; list != NULL && i < list->sites->len; i++) {
    WsSite *site = list->sites->pdata[i];
    if (*search == '\0' || contains(site->name, search) || contains(site->description, search))
      g_ptr_array_add(self->matches, site);
  }
  gtk_label_set_text(self->empty_label, *search != '\0' ? _("No site matches the search.")
                                                        : _("This list has no sites yet."));
  gtk_widget_set_visible(GTK_WIDGET(self->empty_label), self->matches->len == 0);
}

/* Selects the site called `name` if there is one, else the first. */
static void
fill(WsConnectToDialog *self, const char *name)
{
  find_matches(self);
  g_autofree const char **names = g_new0(const char *, self->matches->len + 1);
  guint selected = 0;
  for (guint i = 0; i < self->matches->len; i++) {
    names[i] = ((WsSite *) self->matches->pdata[i])->name;
    if (name != NULL && ws_site_names_equal(names[i], name))
      selected = i;
  }
  gtk_string_list_splice(self->names, 0, g_list_model_get_n_items(G_LIST_MODEL(self->names)),
                         names);
  gtk_single_selection_set_selected(self->selection, selected);
  update_actions(self);
}

/* GtkColumnView has no call for this before GTK 4.12, but the list inside it has an action. */
static gboolean
scroll_once_laid_out(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  WsConnectToDialog *self = WS_CONNECT_TO_DIALOG(widget);
  guint position = gtk_single_selection_get_selected(self->selection);
  GtkWidget *rows = gtk_widget_get_last_child(GTK_WIDGET(self->site_view));
  if (gtk_widget_get_height(rows) == 0)
    return G_SOURCE_CONTINUE;
  if (position != GTK_INVALID_LIST_POSITION)
    gtk_widget_activate_action(rows, "list.scroll-to-item", "u", position);
  return G_SOURCE_REMOVE;
}

static void
scroll_to_selected(WsConnectToDialog *self)
{
  gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_once_laid_out, NULL, NULL);
}

static void
refill(WsConnectToDialog *self)
{
  fill(self, get_selected(self));
  scroll_to_selected(self);
}

static void
on_right_click(GtkGesture *gesture, int presses, double x, double y, GtkListItem *item)
{
  GtkWidget *cell = gtk_list_item_get_child(item);
  WsConnectToDialog *self = WS_CONNECT_TO_DIALOG(gtk_widget_get_root(cell));
  gtk_single_selection_set_selected(self->selection, gtk_list_item_get_position(item));
  gtk_widget_activate_action(GTK_WIDGET(self), "sites.properties", NULL);
}

static void
set_up_cell(WsConnectToDialog *self, GtkListItem *item)
{
  GtkWidget *label =
      g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  GtkGesture *click = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
  g_signal_connect_object(click, "released", G_CALLBACK(on_right_click), item, G_CONNECT_DEFAULT);
  gtk_widget_add_controller(label, GTK_EVENT_CONTROLLER(click));
  gtk_list_item_set_child(item, label);
}

static void
show_in_cell(GtkListItem *item, const char *text)
{
  g_autofree char *printable = ws_text_printable(text);
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)), printable);
}

static void
bind_name(WsConnectToDialog *self, GtkListItem *item)
{
  show_in_cell(item, gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static void
bind_description(WsConnectToDialog *self, GtkListItem *item)
{
  guint position = gtk_list_item_get_position(item);
  const WsSite *site = position < self->matches->len ? self->matches->pdata[position] : NULL;
  show_in_cell(item, site != NULL ? site->description : "");
}

/* The buttons */

static void
on_site_accepted(WsConnectToDialog *self, WsSiteDialog *dialog)
{
  gtk_editable_set_text(GTK_EDITABLE(self->search_entry), "");
  fill(self, ws_site_dialog_get_name(dialog));
  scroll_to_selected(self);
}

static void
edit_site(WsConnectToDialog *self, const char *name, gboolean in_use)
{
  WsSiteDialog *dialog = ws_site_dialog_new(self->document, name, in_use);
  g_signal_connect_object(dialog, "accepted", G_CALLBACK(on_site_accepted), self,
                          G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, self);
}

static void
add_site(WsConnectToDialog *self)
{
  if (ws_document_get_connection(self->document, NULL) != NULL) {
    edit_site(self, NULL, FALSE);
    return;
  }
  WsConnectionDialog *dialog = ws_connection_dialog_new(self->document, NULL);
  g_signal_connect_object(dialog, "accepted", G_CALLBACK(add_site), self, G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, self);
}

static void
on_remove_agreed(WsConnectToDialog *self, const char *response, GObject *dialog)
{
  ws_document_remove_site(self->document, g_object_get_data(dialog, "site"));
}

static void
ask_to_remove(WsConnectToDialog *self)
{
  g_autofree char *heading = g_strdup_printf(_("Remove %s?"), get_selected(self));
  AdwMessageDialog *dialog = ws_message_new(
      self, heading, _("The site, its password and its controllers are taken off this list."),
      _("_Cancel"));
  ws_message_add(dialog, "remove", _("_Remove"), ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full(G_OBJECT(dialog), "site", g_strdup(get_selected(self)), g_free);
  g_signal_connect_object(dialog, "response::remove", G_CALLBACK(on_remove_agreed), self,
                          G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, self);
}

static void
finish(WsConnectToDialog *self, gboolean connect)
{
  g_autofree char *name = g_strdup(get_selected(self));
  gtk_widget_hide(GTK_WIDGET(self));
  if (name != NULL)
    g_signal_emit(self, chosen_signal, 0, name, connect);
  gtk_window_destroy(GTK_WINDOW(self));
}

/* Imported sites can be in a list that has no connection yet. */
static void
connect_to_selected(WsConnectToDialog *self)
{
  if (ws_document_get_connection(self->document, get_selected(self)) != NULL)
    finish(self, TRUE);
  else
    gtk_widget_activate_action(GTK_WIDGET(self), "sites.connect-using", NULL);
}

static void
on_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
  WsConnectToDialog *self = WS_CONNECT_TO_DIALOG(widget);
  if (ws_dialog_find(self) != NULL)
    return;
  if (g_str_equal(action, "sites.connect"))
    connect_to_selected(self);
  else if (g_str_equal(action, "sites.add"))
    add_site(self);
  else if (g_str_equal(action, "sites.remove"))
    ask_to_remove(self);
  else if (g_str_equal(action, "sites.properties"))
    edit_site(self, get_selected(self), is_selected_pinned(self));
  else
    ws_dialog_present(ws_connection_dialog_new(self->document, get_selected(self)), self);
}

static void
on_row_activated(WsConnectToDialog *self, guint position)
{
  gtk_single_selection_set_selected(self->selection, position);
  connect_to_selected(self);
}

/* The search runs a moment after typing; Enter must not connect to a row from before it. */
static void
on_search_activated(WsConnectToDialog *self)
{
  refill(self);
  if (get_selected(self) != NULL)
    connect_to_selected(self);
}

static gboolean
close_request(GtkWindow *window)
{
  finish(WS_CONNECT_TO_DIALOG(window), FALSE);
  return GDK_EVENT_STOP;
}

static void
dispose(GObject *object)
{
  g_signal_handlers_disconnect_by_data(WS_CONNECT_TO_DIALOG(object)->document, object);
  G_OBJECT_CLASS(ws_connect_to_dialog_parent_class)->dispose(object);
}

static void
finalize(GObject *object)
{
  WsConnectToDialog *self = WS_CONNECT_TO_DIALOG(object);
  g_object_unref(self->document);
  g_object_unref(self->live);
  g_ptr_array_unref(self->matches);
  G_OBJECT_CLASS(ws_connect_to_dialog_parent_class)->finalize(object);
}

static void
bind_template(GtkWidgetClass *class)
{
  gtk_widget_class_set_template_from_resource(class, WS_UI("dialogs/connect-to-dialog"));
  gtk_widget_class_bind_template_child(class, WsConnectToDialog, search_entry);
  gtk_widget_class_bind_template_child(class, WsConnectToDialog, site_view);
  gtk_widget_class_bind_template_child(class, WsConnectToDialog, selection);
  gtk_widget_class_bind_template_child(class, WsConnectToDialog, names);
  gtk_widget_class_bind_template_child(class, WsConnectToDialog, empty_label);
  gtk_widget_class_bind_template_child(class, WsConnectToDialog, connection_label);
  gtk_widget_class_bind_template_callback(class, refill);
  gtk_widget_class_bind_template_callback(class, gtk_window_close);
  gtk_widget_class_bind_template_callback(class, scroll_to_selected);
  gtk_widget_class_bind_template_callback(class, set_up_cell);
  gtk_widget_class_bind_template_callback(class, bind_name);
  gtk_widget_class_bind_template_callback(class, bind_description);
  gtk_widget_class_bind_template_callback(class, on_row_activated);
  gtk_widget_class_bind_template_callback(class, on_search_activated);
}

static void
ws_connect_to_dialog_class_init(WsConnectToDialogClass *class)
{
  static const char *const actions[] = { "sites.connect", "sites.add", "sites.remove",
                                         "sites.properties", "sites.connect-using" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WINDOW_CLASS(class)->close_request = close_request;
  chosen_signal = g_signal_new("chosen", WS_TYPE_CONNECT_TO_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL,
                               NULL, NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_BOOLEAN);
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
    gtk_widget_class_install_action(widget_class, actions[i], NULL, on_action);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  bind_template(widget_class);
}

static void
ws_connect_to_dialog_init(WsConnectToDialog *self)
{
  self->matches = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsConnectToDialog *
ws_connect_to_dialog_new(WsDocument *document, WsLiveSites *live, const char *selected)
{
  WsConnectToDialog *self = g_object_new(WS_TYPE_CONNECT_TO_DIALOG, NULL);
  self->document = g_object_ref(document);
  self->live = g_object_ref(live);
  fill(self, selected);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(refill), self);
  g_signal_connect_object(self->selection, "notify::selected-item", G_CALLBACK(update_actions),
                          self, G_CONNECT_SWAPPED);
  gtk_widget_grab_focus(GTK_WIDGET(self->search_entry));
  return self;
}
