#include "app/alarms/order-dialog.h"

#include <glib/gi18n.h>

#include "app/alarms/board.h"
#include "app/widgets.h"
#include "model/error.h"

enum {
  MOST_NAMED = 4,
  USUAL_SPAN = 1,
};

struct _WsAlarmDialog {
  WsFormDialog parent_instance;
  WsAlarmOrder order;
  char *note;

  GtkBox *name_box;
  AdwPreferencesGroup *group;
  AdwComboRow *span_row;
  AdwPreferencesRow *note_row;
  GtkEntry *note_entry;
};

G_DEFINE_FINAL_TYPE(WsAlarmDialog, ws_alarm_dialog, WS_TYPE_FORM_DIALOG)

static const struct {
  const char *label;
  GTimeSpan span;
} spans[] = {
  { N_("15 minutes"), 15 * G_TIME_SPAN_MINUTE },
  { N_("1 hour"), G_TIME_SPAN_HOUR },
  { N_("4 hours"), 4 * G_TIME_SPAN_HOUR },
  { N_("8 hours"), 8 * G_TIME_SPAN_HOUR },
  { N_("1 day"), G_TIME_SPAN_DAY },
  { N_("3 days"), 3 * G_TIME_SPAN_DAY },
  { N_("7 days"), 7 * G_TIME_SPAN_DAY },
  { N_("30 days"), WS_LONGEST_SHELVING },
};

static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsAlarmDialog *self = WS_ALARM_DIALOG(dialog);
  g_free(self->note);
  self->order.note = self->note = ws_entry_dup_trimmed(self->note_entry);
  if (self->order.action != WS_ALARM_SHELVE)
    return TRUE;
  self->order.span = spans[adw_combo_row_get_selected(self->span_row)].span;
  if (*self->note != '\0')
    return TRUE;
  g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID,
                      _("Give a reason, so that the next operator knows why it is shelved."));
  gtk_widget_grab_focus(GTK_WIDGET(self->note_entry));
  return FALSE;
}

static void
finalize(GObject *object)
{
  WsAlarmDialog *self = WS_ALARM_DIALOG(object);
  g_ptr_array_unref(self->order.alarms);
  g_free(self->note);
  G_OBJECT_CLASS(ws_alarm_dialog_parent_class)->finalize(object);
}

static void
ws_alarm_dialog_class_init(WsAlarmDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("alarms/order-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsAlarmDialog, name_box);
  gtk_widget_class_bind_template_child(widget_class, WsAlarmDialog, group);
  gtk_widget_class_bind_template_child(widget_class, WsAlarmDialog, span_row);
  gtk_widget_class_bind_template_child(widget_class, WsAlarmDialog, note_row);
  gtk_widget_class_bind_template_child(widget_class, WsAlarmDialog, note_entry);
}

static void
ws_alarm_dialog_init(WsAlarmDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static void
add_line(WsAlarmDialog *self, const char *text)
{
  gtk_box_append(self->name_box,
                 g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                              PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, NULL));
}

static void
name_alarms(WsAlarmDialog *self, const GPtrArray *alarms)
{
  for (guint i = 0; i < MIN(alarms->len, MOST_NAMED); i++) {
    g_autofree char *name = ws_alarm_describe(alarms->pdata[i]);
    add_line(self, name);
  }
  if (alarms->len > MOST_NAMED) {
    guint more = alarms->len - MOST_NAMED;
    g_autofree char *rest = g_strdup_printf(ngettext("And %u more", "And %u more", more), more);
    add_line(self, rest);
  }
}

/* Takes over `title`. */
static void
set_words(WsAlarmDialog *self, char *title, const char *button, const char *effect)
{
  g_object_set(self, "title", title, "accept-label", button, NULL);
  adw_preferences_group_set_description(self->group, effect);
  g_free(title);
}

static void
ask_to_shelve(WsAlarmDialog *self, guint count)
{
  set_words(self, g_strdup_printf(ngettext("Shelve %u Alarm", "Shelve %u Alarms", count), count),
            _("_Shelve"),
            _("A shelved alarm is recorded, but not announced. If it is active when the time is "
              "up, it is announced again."));
  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(spans); i++)
    gtk_string_list_append(labels, _(spans[i].label));
  adw_combo_row_set_model(self->span_row, G_LIST_MODEL(labels));
  adw_combo_row_set_selected(self->span_row, USUAL_SPAN);
  gtk_widget_show(GTK_WIDGET(self->span_row));
  adw_preferences_row_set_title(self->note_row, _("_Reason"));
  ws_widget_set_spoken_name(GTK_WIDGET(self->note_entry), _("Reason"));
  gtk_entry_set_placeholder_text(self->note_entry, "");
}

static void
ask_to_remove(WsAlarmDialog *self, guint count)
{
  set_words(self, g_strdup_printf(ngettext("Remove %u Alarm", "Remove %u Alarms", count), count),
            _("_Remove"),
            _("The equipment is not in the open site list, though it may be in another. The "
              "journal keeps what it has recorded."));
  ws_form_dialog_set_destructive(WS_FORM_DIALOG(self));
}

WsAlarmDialog *
ws_alarm_dialog_new(WsAlarmAction action, GPtrArray *alarms)
{
  WsAlarmDialog *self = g_object_new(WS_TYPE_ALARM_DIALOG, NULL);
  guint count = alarms->len;
  self->order = (WsAlarmOrder){ action, g_ptr_array_ref(alarms) };
  name_alarms(self, alarms);
  if (action == WS_ALARM_SHELVE)
    ask_to_shelve(self, count);
  else if (action == WS_ALARM_WITHDRAW)
    ask_to_remove(self, count);
  else
    set_words(
        self,
        g_strdup_printf(ngettext("Acknowledge %u Alarm", "Acknowledge %u Alarms", count), count),
        _("_Acknowledge"), _("An alarm that comes while this is open stays unacknowledged."));
  gtk_widget_grab_focus(GTK_WIDGET(self->note_entry));
  return self;
}

const WsAlarmOrder *
ws_alarm_dialog_get_order(WsAlarmDialog *self)
{
  return &self->order;
}
