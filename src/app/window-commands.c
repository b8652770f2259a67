/* Commands to controllers, and their outcomes. Every order goes to the engine unconfirmed. Only
 * the button of the dialog that the engine then asks for sends one confirmed. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/dialogs/message.h"
#include "app/widgets.h"
#include "devices/catalog.h"
#include "model/error.h"

static void
order(WsWindow *self, const char *command)
{
  if (ws_window_get_controller(self) == NULL || self->confirmation != NULL)
    return;
  ws_banner_hide(self->refused_banner);
  ws_live_sites_command(self->live, &(WsOrder){ self->site->name, self->address, command });
}

/* Asking first */

/* The order is for the controller that the question named, whichever is in view by now. */
static void
on_confirmation_response(WsWindow *self, const char *response, GtkWindow *dialog)
{
  if (dialog != self->confirmation)
    return;
  g_clear_weak_pointer(&self->confirmation);
  const WsEvent *asked = g_object_get_data(G_OBJECT(dialog), "event");
  if (!g_str_equal(response, "send"))
    return;
  ws_status_bar_say(self->status_bar, _("Sending the command…"));
  ws_live_sites_command(self->live,
                        &(WsOrder){ asked->site, asked->address, asked->command, NULL, TRUE });
}

static void
ask(WsWindow *self, const WsEvent *event)
{
  if (self->confirmation != NULL || !ws_window_shows_site(self, event->site) ||
      !ws_window_may_command(self))
    return;

  AdwMessageDialog *dialog =
      ws_message_new(self, _("Confirm the command"), event->message, _("_Cancel"));
  ws_message_add(dialog, "send", _("_Send Command"), ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full(G_OBJECT(dialog), "event", ws_event_copy(event),
                         (GDestroyNotify) ws_event_free);
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_confirmation_response), self);
  g_set_weak_pointer(&self->confirmation, GTK_WINDOW(dialog));
  ws_dialog_present(dialog, self);
}

static void
withdraw_question(WsWindow *self)
{
  GtkWindow *dialog = self->confirmation;
  g_clear_weak_pointer(&self->confirmation);
  gtk_window_destroy(dialog);
  ws_banner_show(self->refused_banner, WS_TONE_WARNING,
                 _("The command was not sent: the connection ended before you confirmed it."));
}

/* Outcomes */

static char *
stamp(const WsEvent *event, const char *text)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(event->time / G_TIME_SPAN_SECOND);
  g_autofree char *clock = g_date_time_format(time, "%X");
  return g_strdup_printf("%s  %s", clock, text);
}

/* Each stays until the operator acknowledges it, whatever happens next. */
static void
show_unknown(WsWindow *self, const char *line)
{
  ws_banner_add(self->unknown_banner, WS_TONE_URGENT, line);
  gtk_widget_error_bell(GTK_WIDGET(self));
}

static void
on_outcome(WsWindow *self, const WsEvent *event)
{
  if (ws_error_is(event->error, WS_ERROR_UNCONFIRMED)) {
    ask(self, event);
    return;
  }
  g_autofree char *line = stamp(event, event->message);
  ws_status_bar_say(self->status_bar, event->outcome == WS_OUTCOME_CONFIRMED ? line : NULL);
  if (event->outcome == WS_OUTCOME_REFUSED)
    ws_banner_show(self->refused_banner, WS_TONE_WARNING, line);
  else if (event->outcome == WS_OUTCOME_UNKNOWN)
    show_unknown(self, line);
}

/* The menus: one submenu and one action for each type, so that the others can be greyed. */

static char *
dup_action_name(const WsDeviceType *type)
{
  return g_strconcat("command-", type->id, NULL);
}

static GMenuModel *
new_command_submenu(const WsDeviceType *type)
{
  g_autoptr(GMenu) asking = g_menu_new();
  g_autoptr(GMenu) plain = g_menu_new();
  g_autofree char *action = dup_action_name(type);
  const WsCommand *command = NULL;
  for (guint i = 0; (command = ws_device_type_nth_command(type, i)) != NULL; i++) {
    gboolean asks = command->effect != NULL;
    g_autofree char *name = ws_escape_mnemonics(_(command->label));
    g_autofree char *label = g_strconcat(name, asks ? "…" : "", NULL);
    g_autofree char *target = g_strdup_printf("win.%s('%s')", action, command->name);
    g_menu_append(asks ? asking : plain, label, target);
  }
  GMenu *menu = g_menu_new();
  g_menu_append_section(menu, NULL, G_MENU_MODEL(asking));
  g_menu_append_section(menu, NULL, G_MENU_MODEL(plain));
  return G_MENU_MODEL(menu);
}

void
ws_window_fill_command_menu(WsWindow *self)
{
  g_autoptr(WsSite) blank = ws_site_new("");
  const char *family = (self->site != NULL ? self->site : blank)->family;
  if (g_strcmp0(g_object_get_data(G_OBJECT(self->command_menu), "family"), family) == 0)
    return;
  g_object_set_data_full(G_OBJECT(self->command_menu), "family", g_strdup(family), g_free);

  g_menu_remove_all(self->command_menu);
  const WsDeviceType *type = NULL;
  for (guint i = 0; (type = ws_device_type_nth(i)) != NULL; i++) {
    if (!g_str_equal(type->family, family))
      continue;
    /* Translators: %s is a type of controller, such as MEC 20. */
    g_autofree char *label = g_strdup_printf(_("_%s Command"), type->label);
    g_autoptr(GMenuModel) submenu = new_command_submenu(type);
    g_menu_append_submenu(self->command_menu, label, submenu);
  }
}

void
ws_window_update_commands(WsWindow *self)
{
  const WsController *controller = ws_window_get_controller(self);
  gboolean operable = controller != NULL && ws_window_may_command(self);
  const WsDeviceType *type = NULL;
  for (guint i = 0; (type = ws_device_type_nth(i)) != NULL; i++) {
    g_autofree char *name = dup_action_name(type);
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name)),
        operable && g_str_equal(controller->type, type->id));
  }
  if (self->confirmation != NULL && !ws_window_may_command(self))
    withdraw_question(self);
}

static void
on_menu_command(WsWindow *self, GVariant *command)
{
  order(self, g_variant_get_string(command, NULL));
}

void
ws_window_init_commands(WsWindow *self)
{
  const WsDeviceType *type = NULL;
  for (guint i = 0; (type = ws_device_type_nth(i)) != NULL; i++) {
    g_autofree char *name = dup_action_name(type);
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, G_VARIANT_TYPE_STRING);
    g_signal_connect_swapped(action, "activate", G_CALLBACK(on_menu_command), self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
  }
  ws_banner_set_button(self->unknown_banner, _("Acknowledge"), NULL);
  ws_banner_set_button(self->refused_banner, _("Dismiss"), NULL);
  g_signal_connect_swapped(self->site_view, "command", G_CALLBACK(order), self);
  g_signal_connect_swapped(self->live, "command", G_CALLBACK(on_outcome), self);
}
