#include "app/access/password-row.h"

#include <glib/gi18n.h>

#include "app/access/password-dialog.h"
#include "app/dialogs/message.h"
#include "app/widgets.h"
#include "sites/passwords.h"

static const struct {
  const char *rights;
  const char *dialog_title;
} levels[WS_N_ACCESS_LEVELS] = {
  [WS_ACCESS_READ_ONLY] = { N_("Connects, watches and prints"), N_("Read-only Password") },
  [WS_ACCESS_READ_WRITE] = { N_("Also commands and edits"), N_("Read/write Password") },
  [WS_ACCESS_MASTER] = { N_("Also changes these options"), N_("Master Password") },
};

struct _WsPasswordRow {
  AdwActionRow parent_instance;
  WsAccess level;
  gboolean was_set;
  WsSecret *change;

  GtkLabel *state_label;
  GtkButton *set_button;
  GtkWidget *clear_button;
};

G_DEFINE_FINAL_TYPE(WsPasswordRow, ws_password_row, ADW_TYPE_ACTION_ROW)

const char *
ws_password_row_get_change(WsPasswordRow *self)
{
  return self->change;
}

static void
set_change(WsPasswordRow *self, const char *change)
{
  ws_secret_free(self->change);
  self->change = g_strdup(change);

  gboolean is_set = change != NULL ? *change != '\0' : self->was_set;
  const char *now = is_set ? _("Set") : _("Not set");
  const char *to_come = is_set ? _("Will be set") : _("Will be cleared");
  gtk_label_set_text(self->state_label, change != NULL ? to_come : now);
  ws_widget_set_class(GTK_WIDGET(self->state_label), "accent", change != NULL);
  ws_widget_set_class(GTK_WIDGET(self->state_label), "dim-label", change == NULL);
  gtk_button_set_label(self->set_button, is_set ? _("Change…") : _("Set…"));
  gtk_widget_set_sensitive(self->clear_button, is_set);
}

static void
on_typed(WsPasswordRow *self, WsPasswordDialog *dialog)
{
  set_change(self, ws_password_dialog_get_password(dialog));
}

static void
ask_for_password(WsPasswordRow *self)
{
  GtkRoot *options = gtk_widget_get_root(GTK_WIDGET(self));
  if (ws_dialog_find(options) != NULL)
    return;
  WsPasswordDialog *dialog = ws_password_dialog_new(_(levels[self->level].dialog_title));
  g_signal_connect_object(dialog, "accepted", G_CALLBACK(on_typed), self, G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, options);
}

static void
clear_password(WsPasswordRow *self)
{
  gtk_widget_grab_focus(GTK_WIDGET(self->set_button));
  set_change(self, self->was_set ? "" : NULL);
}

static void
finalize(GObject *object)
{
  ws_secret_free(WS_PASSWORD_ROW(object)->change);
  G_OBJECT_CLASS(ws_password_row_parent_class)->finalize(object);
}

static void
ws_password_row_class_init(WsPasswordRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("access/password-row"));
  gtk_widget_class_bind_template_child(widget_class, WsPasswordRow, state_label);
  gtk_widget_class_bind_template_child(widget_class, WsPasswordRow, set_button);
  gtk_widget_class_bind_template_child(widget_class, WsPasswordRow, clear_button);
  gtk_widget_class_bind_template_callback(widget_class, ask_for_password);
  gtk_widget_class_bind_template_callback(widget_class, clear_password);
}

static void
ws_password_row_init(WsPasswordRow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsPasswordRow *
ws_password_row_new(WsAccess level, gboolean is_set, gboolean editable)
{
  WsPasswordRow *self = g_object_new(WS_TYPE_PASSWORD_ROW, "title", ws_access_label(level),
                                     "subtitle", _(levels[level].rights), NULL);
  self->level = level;
  self->was_set = is_set;
  set_change(self, NULL);
  ws_widget_set_spoken_state(GTK_WIDGET(self->set_button), _(levels[level].dialog_title), FALSE);
  ws_widget_set_spoken_state(self->clear_button, _(levels[level].dialog_title), FALSE);
  gtk_widget_set_visible(GTK_WIDGET(self->set_button), editable);
  gtk_widget_set_visible(self->clear_button, editable);
  return self;
}
