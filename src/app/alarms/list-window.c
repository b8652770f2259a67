#include "app/alarms/list-window.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/alarms/order-dialog.h"
#include "app/alarms/standing.h"
#include "app/alarms/table.h"
#include "app/dialogs/message.h"
#include "app/history/view-keys.h"
#include "app/widgets.h"
#include "app/window-private.h"

struct _WsAlarmWindow {
  AdwWindow parent_instance;
  WsWindow *window; /* NULL once this is closed */
  WsAlarmBoard *board;

  AdwWindowTitle *title;
  WsAlarmTable *table;
};

G_DEFINE_FINAL_TYPE(WsAlarmWindow, ws_alarm_window, ADW_TYPE_WINDOW)

/* The keys are not the buttons' mnemonics: a button acts a moment after its key, by when the next
 * key may have moved the selection. */
typedef struct {
  const char *name;
  WsAlarmAction action;
  guint key;
  GdkModifierType modifiers;
  gboolean asks;
  gboolean takes_all;
} Command;

static const Command commands[] = {
  { "alarms.acknowledge", WS_ALARM_ACKNOWLEDGE, GDK_KEY_k, GDK_CONTROL_MASK },
  { "alarms.note", WS_ALARM_ACKNOWLEDGE, GDK_KEY_j, GDK_CONTROL_MASK, .asks = TRUE },
  { "alarms.all", WS_ALARM_ACKNOWLEDGE, GDK_KEY_k, GDK_CONTROL_MASK | GDK_SHIFT_MASK, .asks = TRUE,
    .takes_all = TRUE },
  { "alarms.shelve", WS_ALARM_SHELVE, GDK_KEY_h, GDK_CONTROL_MASK, .asks = TRUE },
  { "alarms.unshelve", WS_ALARM_UNSHELVE, GDK_KEY_u, GDK_CONTROL_MASK },
  { "alarms.remove", WS_ALARM_WITHDRAW, GDK_KEY_Delete, 0, .asks = TRUE },
};

/* A button reports a key press a moment later, when the window may have been locked. */
static gboolean
is_open(WsAlarmWindow *self)
{
  return self->window != NULL && self->window->cover == NULL;
}

static gboolean
applies(WsAlarmWindow *self, WsAlarmAction action, const WsAlarm *alarm)
{
  if (action == WS_ALARM_ACKNOWLEDGE)
    return ws_alarm_is_waiting(alarm);
  if (!ws_access_may_edit(self->window))
    return FALSE;
  if (action == WS_ALARM_WITHDRAW)
    return ws_alarm_is_orphan(alarm, self->window);
  return action == WS_ALARM_SHELVE || ws_alarm_get_state(alarm) == WS_ALARM_STATE_SHELVED;
}

static gboolean
applies_to_any(WsAlarmWindow *self, WsAlarmAction action, const GPtrArray *alarms)
{
  for (guint i = 0; i < alarms->len; i++) {
    if (applies(self, action, alarms->pdata[i]))
      return TRUE;
  }
  return FALSE;
}

static gboolean
has_panel(WsAlarmWindow *self, const WsAlarm *alarm)
{
  return ws_document_find_site(self->window->document, alarm->site) != NULL;
}

static void
update(WsAlarmWindow *self)
{
  if (self->window == NULL)
    return;
  WsAlarmCounts counts = ws_alarm_board_count(self->board);
  g_autofree char *subtitle = ws_alarm_counts_describe(&counts);
  adw_window_title_set_subtitle(self->title, subtitle);

  g_autoptr(GPtrArray) selected = ws_alarm_table_list(self->table, TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
    gtk_widget_action_set_enabled(GTK_WIDGET(self), commands[i].name,
                                  commands[i].takes_all
                                      ? counts.waiting > 0
                                      : applies_to_any(self, commands[i].action, selected));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "alarms.open",
                                selected->len == 1 && has_panel(self, selected->pdata[0]));
}

/* Orders */

static void
give_order(WsAlarmWindow *self, const WsAlarmOrder *order)
{
  WsEngine *engine = is_open(self) ? ws_live_sites_get_engine(self->window->live) : NULL;
  if (engine != NULL)
    ws_engine_handle_alarms(engine, order);
}

static void
on_accepted(WsAlarmWindow *self, WsAlarmDialog *dialog)
{
  give_order(self, ws_alarm_dialog_get_order(dialog));
}

static void
acknowledge_one(WsAlarmWindow *self, WsAlarm *alarm)
{
  g_autoptr(GPtrArray) alarms = g_ptr_array_new();
  g_ptr_array_add(alarms, alarm);
  give_order(self, &(WsAlarmOrder){ WS_ALARM_ACKNOWLEDGE, alarms });
}

static GPtrArray *
list_targets(WsAlarmWindow *self, const Command *command)
{
  g_autoptr(GPtrArray) shown = ws_alarm_table_list(self->table, !command->takes_all);
  GPtrArray *alarms = g_ptr_array_new_with_free_func((GDestroyNotify) ws_alarm_unref);
  for (guint i = 0; i < shown->len; i++) {
    if (applies(self, command->action, shown->pdata[i]))
      g_ptr_array_add(alarms, ws_alarm_ref(shown->pdata[i]));
  }
  return alarms;
}

static void
run(WsAlarmWindow *self, const Command *command)
{
  g_autoptr(GPtrArray) alarms = list_targets(self, command);
  if (alarms->len == 0)
    return;
  if (!command->asks) {
    give_order(self, &(WsAlarmOrder){ command->action, alarms });
    return;
  }
  WsAlarmDialog *dialog = ws_alarm_dialog_new(command->action, alarms);
  g_signal_connect_object(dialog, "accepted", G_CALLBACK(on_accepted), self, G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, self);
}

static void
on_command(GtkWidget *widget, const char *name, GVariant *parameter)
{
  WsAlarmWindow *self = WS_ALARM_WINDOW(widget);
  if (!is_open(self) || ws_dialog_find(self) != NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (g_str_equal(commands[i].name, name))
      run(self, &commands[i]);
  }
}

/* The list would be in the way of the panel. */
static void
open_panel(WsAlarmWindow *self, const WsAlarm *alarm)
{
  if (!is_open(self) || !has_panel(self, alarm) || ws_window_has_dialog(self->window))
    return;
  ws_window_open_controller(self->window, alarm->site, alarm->address);
  gtk_window_present(GTK_WINDOW(self->window));
  gtk_window_close(GTK_WINDOW(self));
}

static void
on_open(GtkWidget *widget, const char *name, GVariant *parameter)
{
  WsAlarmWindow *self = WS_ALARM_WINDOW(widget);
  g_autoptr(GPtrArray) selected = ws_alarm_table_list(self->table, TRUE);
  if (selected->len == 1)
    open_panel(self, selected->pdata[0]);
}

static void
on_sort(GtkWidget *widget, const char *name, GVariant *parameter)
{
  ws_alarm_table_sort(WS_ALARM_WINDOW(widget)->table);
}

/* The type */

/* A window that is destroyed may be kept from its end by any reference, but is unrealized at once.
 */
static void
unrealize(GtkWidget *widget)
{
  WsAlarmWindow *self = WS_ALARM_WINDOW(widget);
  ws_alarm_table_stop(self->table);
  self->window = NULL;
  GTK_WIDGET_CLASS(ws_alarm_window_parent_class)->unrealize(widget);
}

static void
install_actions(GtkWidgetClass *class)
{
  for (const Command *each = commands; each < commands + G_N_ELEMENTS(commands); each++) {
    gtk_widget_class_install_action(class, each->name, NULL, on_command);
    gtk_widget_class_add_binding_action(class, each->key, each->modifiers, each->name, NULL);
  }
  gtk_widget_class_install_action(class, "alarms.open", NULL, on_open);
  gtk_widget_class_install_action(class, "alarms.sort", NULL, on_sort);
  gtk_widget_class_add_binding_action(class, GDK_KEY_F5, 0, "alarms.sort", NULL);
  gtk_widget_class_add_binding_action(class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ws_alarm_window_class_init(WsAlarmWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  widget_class->unrealize = unrealize;
  ws_load_style("alarms/alarms.css");
  install_actions(widget_class);
  g_type_ensure(WS_TYPE_ALARM_TABLE);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("alarms/list-window"));
  gtk_widget_class_bind_template_child(widget_class, WsAlarmWindow, title);
  gtk_widget_class_bind_template_child(widget_class, WsAlarmWindow, table);
  gtk_widget_class_bind_template_callback(widget_class, update);
  gtk_widget_class_bind_template_callback(widget_class, acknowledge_one);
  gtk_widget_class_bind_template_callback(widget_class, open_panel);
}

static void
ws_alarm_window_init(WsAlarmWindow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsAlarmWindow *
ws_alarm_window_new(WsWindow *parent, WsAlarmBoard *board)
{
  WsAlarmWindow *self = g_object_new(WS_TYPE_ALARM_WINDOW, "transient-for", parent, NULL);
  self->window = parent;
  self->board = board;
  ws_view_keys_share(parent, self);
  if (ws_document_get_demo(parent->document) != NULL)
    gtk_window_set_title(GTK_WINDOW(self), _("Demo: Alarms"));
  g_signal_connect_object(parent->live, "access-changed", G_CALLBACK(update), self,
                          G_CONNECT_SWAPPED);
  /* Its own "destroy" comes too late for the table to let go of its models. */
  g_signal_connect_object(parent, "unrealize", G_CALLBACK(ws_alarm_window_close), self,
                          G_CONNECT_SWAPPED);
  ws_alarm_table_start(self->table, parent, board);
  return self;
}

void
ws_alarm_window_close(WsAlarmWindow *self)
{
  GtkWindow *dialog = ws_dialog_find(self);
  if (dialog != NULL)
    gtk_window_destroy(dialog);
  gtk_window_destroy(GTK_WINDOW(self));
}
