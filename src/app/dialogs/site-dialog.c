#include "app/dialogs/site-dialog.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "line/hayes.h"
#include "model/error.h"

struct _WsSiteDialog {
  WsFormDialog parent_instance;
  WsDocument *document;
  char *name;

  AdwPreferencesGroup *group;
  GtkEditable *name_entry;
  GtkEditable *password_entry;
  GtkEditable *description_entry;
  GtkEditable *phone_entry;
  GtkEditable *cim_id_entry;
  GtkWidget *phone_row;
};

G_DEFINE_FINAL_TYPE(WsSiteDialog, ws_site_dialog, WS_TYPE_FORM_DIALOG)

/* From the document as it is now, so that no field is lost that this dialog does not show. */
static WsSite *
copy_site(WsSiteDialog *self)
{
  const WsSite *site = ws_document_find_site(self->document, self->name);
  return site != NULL ? ws_site_copy(site) : ws_site_new("");
}

static void
take_text(char **field, GtkEditable *entry)
{
  g_free(*field);
  *field = g_strdup(gtk_editable_get_text(entry));
}

/* A site that only calls in needs no number. */
static gboolean
check_phone(WsSiteDialog *self, const char *phone, GError **error)
{
  if (!gtk_widget_get_visible(self->phone_row) || *phone == '\0')
    return TRUE;
  g_autofree char *dialled = ws_hayes_dial_string(phone, error);
  if (dialled == NULL)
    gtk_widget_grab_focus(GTK_WIDGET(self->phone_entry));
  return dialled != NULL;
}

/* The dialog may be over Connect To rather than over the main window. */
static WsWindow *
find_main_window(WsSiteDialog *self)
{
  GtkWindow *window = GTK_WINDOW(self);
  while (window != NULL && !WS_IS_WINDOW(window))
    window = gtk_window_get_transient_for(window);
  return WS_WINDOW(window);
}

/* Before the list takes the name: a watched site connects under it at once, and a name that has a
 * history takes no other. */
static void
move_history(WsSiteDialog *self, const WsSite *site)
{
  WsWindow *window = find_main_window(self);
  const WsSite *old = ws_document_find_site(self->document, self->name);
  if (window != NULL && old != NULL && !g_str_equal(old->name, site->name) &&
      ws_site_list_check_site(ws_document_get_list(self->document), site, old, NULL))
    ws_engine_rename_site(ws_live_sites_get_engine(window->live), old->name, site->name);
}

static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsSiteDialog *self = WS_SITE_DIALOG(dialog);
  g_autoptr(WsSite) site = copy_site(self);
  take_text(&site->name, self->name_entry);
  take_text(&site->password, self->password_entry);
  take_text(&site->description, self->description_entry);
  take_text(&site->phone, self->phone_entry);
  g_strstrip(site->name);
  g_strstrip(site->phone);
  if (!check_phone(self, site->phone, error))
    return FALSE;
  if (!ws_entry_get_number(self->cim_id_entry, 0, WS_MAX_ADDRESS, &site->cim_id)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The CIM ID must be a whole number from 0 to %d. The factory ID is 1."),
                WS_MAX_ADDRESS);
    return FALSE;
  }
  move_history(self, site);
  if (!ws_document_put_site(self->document, site, self->name, error))
    return FALSE;

  g_free(self->name);
  self->name = g_strdup(site->name);
  return TRUE;
}

static void
obey_show_site_password(WsSiteDialog *self)
{
  WsWindow *window = find_main_window(self);
  ws_password_entry_set_masked(self->password_entry,
                               window == NULL || !ws_access_shows_site_password(window));
}

static void
finalize(GObject *object)
{
  WsSiteDialog *self = WS_SITE_DIALOG(object);
  g_object_unref(self->document);
  g_free(self->name);
  G_OBJECT_CLASS(ws_site_dialog_parent_class)->finalize(object);
}

static void
ws_site_dialog_class_init(WsSiteDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("dialogs/site-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsSiteDialog, group);
  gtk_widget_class_bind_template_child(widget_class, WsSiteDialog, name_entry);
  gtk_widget_class_bind_template_child(widget_class, WsSiteDialog, password_entry);
  gtk_widget_class_bind_template_child(widget_class, WsSiteDialog, description_entry);
  gtk_widget_class_bind_template_child(widget_class, WsSiteDialog, phone_entry);
  gtk_widget_class_bind_template_child(widget_class, WsSiteDialog, cim_id_entry);
  gtk_widget_class_bind_template_child(widget_class, WsSiteDialog, phone_row);
}

static void
ws_site_dialog_init(WsSiteDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect(self, "map", G_CALLBACK(obey_show_site_password), NULL);
}

WsSiteDialog *
ws_site_dialog_new(WsDocument *document, const char *name, gboolean in_use)
{
  WsSiteDialog *self = g_object_new(WS_TYPE_SITE_DIALOG, NULL);
  self->document = g_object_ref(document);
  self->name = g_strdup(name);

  g_autoptr(WsSite) site = copy_site(self);
  gtk_editable_set_text(self->name_entry, site->name);
  gtk_editable_set_text(self->password_entry, site->password);
  gtk_editable_set_text(self->description_entry, site->description);
  gtk_editable_set_text(self->phone_entry, site->phone);
  ws_entry_set_number(self->cim_id_entry, site->cim_id);

  const WsConnection *connection = ws_document_get_connection(document, name);
  gtk_widget_set_visible(self->phone_row,
                         connection != NULL && connection->method == WS_METHOD_MODEM);
  gtk_widget_set_sensitive(GTK_WIDGET(self->name_entry), !in_use);
  if (in_use)
    adw_preferences_group_set_description(
        self->group, _("Disconnect from this site to rename it. A new password or CIM ID is used "
                       "the next time you connect."));
  gtk_widget_grab_focus(GTK_WIDGET(in_use ? self->description_entry : self->name_entry));
  return self;
}

const char *
ws_site_dialog_get_name(WsSiteDialog *self)
{
  return self->name;
}
