#include "app/callouts/answer-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "model/error.h"
#include "model/text.h"
#include "records/callout-log.h"

struct _WsAnswerDialog {
  WsFormDialog parent_instance;
  WsDocument *document;

  GtkLabel *reason_label;
  AdwActionRow *enabled_row;
  GtkSwitch *enabled_switch;
  GtkWidget *details_group;
  GtkEditable *rings_entry;
  GtkEditable *hold_entry;
  GtkEditable *log_entry;
  GtkSwitch *passwords_switch;
  GtkLabel *path_label;
};

G_DEFINE_FINAL_TYPE(WsAnswerDialog, ws_answer_dialog, WS_TYPE_FORM_DIALOG)

static void
show_path(WsAnswerDialog *self)
{
  g_autofree char *typed = ws_entry_dup_trimmed(self->log_entry);
  g_autofree char *path = ws_callout_log_resolve(typed);
  g_autofree char *shown = ws_text_printable(path);
  g_autofree char *text = g_strdup_printf(_("Calls are logged in %s"), shown);
  gtk_label_set_text(self->path_label, ws_document_get_demo(self->document) != NULL
                                           ? _("The demo’s calls are not logged.")
                                           : text);
}

static gboolean
get_numbers(WsAnswerDialog *self, WsAutoAnswer *settings, GError **error)
{
  if (!ws_entry_get_number(self->rings_entry, 1, WS_MAX_RINGS, &settings->rings)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("Rings must be a whole number from 1 to %d."),
                WS_MAX_RINGS);
    return FALSE;
  }
  if (!ws_entry_get_number(self->hold_entry, 0, WS_MAX_CALL_SECONDS, &settings->hold_seconds)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The hold time must be a whole number of seconds, up to %d."),
                WS_MAX_CALL_SECONDS);
    return FALSE;
  }
  return TRUE;
}

static gboolean
are_same(const WsAutoAnswer *a, const WsAutoAnswer *b)
{
  return a->enabled == b->enabled && a->rings == b->rings && a->hold_seconds == b->hold_seconds &&
         a->try_passwords == b->try_passwords && g_str_equal(a->log_file, b->log_file);
}

static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsAnswerDialog *self = WS_ANSWER_DIALOG(dialog);
  const WsAutoAnswer *before = &ws_document_get_list(self->document)->auto_answer;
  g_autofree char *log_file = ws_entry_dup_trimmed(self->log_entry);
  WsAutoAnswer settings = *before;
  settings.enabled = gtk_switch_get_active(self->enabled_switch);
  settings.try_passwords = gtk_switch_get_active(self->passwords_switch);
  settings.log_file = log_file;
  if (!get_numbers(self, &settings, error))
    return FALSE;
  if (g_str_has_suffix(log_file, "/")) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The log file names a folder. Add the name of a file, such as callouts.log."));
    return FALSE;
  }
  if (!are_same(&settings, before))
    ws_document_set_auto_answer(self->document, &settings);
  return TRUE;
}

static void
finalize(GObject *object)
{
  g_object_unref(WS_ANSWER_DIALOG(object)->document);
  G_OBJECT_CLASS(ws_answer_dialog_parent_class)->finalize(object);
}

static void
ws_answer_dialog_class_init(WsAnswerDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("callouts/answer-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, reason_label);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, enabled_row);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, enabled_switch);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, details_group);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, rings_entry);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, hold_entry);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, log_entry);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, passwords_switch);
  gtk_widget_class_bind_template_child(widget_class, WsAnswerDialog, path_label);
  gtk_widget_class_bind_template_callback(widget_class, show_path);
}

static void
ws_answer_dialog_init(WsAnswerDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

/* Answering that was left on can still be turned off. */
static void
grey_out(WsAnswerDialog *self, const char *reason)
{
  gboolean enabled = gtk_switch_get_active(self->enabled_switch);
  ws_label_show_text(self->reason_label, reason);
  gtk_widget_set_sensitive(GTK_WIDGET(self->enabled_row), enabled);
  gtk_widget_set_sensitive(GTK_WIDGET(self->enabled_switch), enabled);
  gtk_widget_set_sensitive(self->details_group, FALSE);
  gtk_widget_hide(GTK_WIDGET(self->path_label));
}

WsAnswerDialog *
ws_answer_dialog_new(WsDocument *document)
{
  WsAnswerDialog *self = g_object_new(WS_TYPE_ANSWER_DIALOG, NULL);
  const WsSiteList *list = ws_document_get_list(document);
  self->document = g_object_ref(document);
  gtk_switch_set_active(self->enabled_switch, list->auto_answer.enabled);
  gtk_switch_set_active(self->passwords_switch, list->auto_answer.try_passwords);
  ws_entry_set_number(self->rings_entry, list->auto_answer.rings);
  ws_entry_set_number(self->hold_entry, list->auto_answer.hold_seconds);
  gtk_editable_set_text(self->log_entry, list->auto_answer.log_file);
  show_path(self);

  g_autoptr(GError) error = NULL;
  if (ws_site_list_get_modem(list, &error) == NULL)
    grey_out(self, error->message);
  else
    gtk_widget_grab_focus(GTK_WIDGET(self->enabled_switch));
  return self;
}
