#include "watch/gate.h"

#include <glib/gi18n.h>

#include "model/error.h"

enum {
  /* Enough for keys pressed faster than the line can carry them. */
  MOST_WAITING = 8,

  /* In place of a controller's address. */
  GATEWAY = 0,
  EVERYONE = WS_MAX_ADDRESS + 1,
};

/* An order that has waited longer may no longer be what the operator wants. */
#define LONGEST_WAIT (15 * WS_SEC)

/* A journal that is stuck must not stop an order. */
#define RECORDING_TIME WS_SEC
#define EMERGENCY_RECORDING_TIME (250 * WS_MSEC)

typedef struct {
  guint id;
  guint address;
  const WsCommand *command;
  char *target; /* the controller and the site, in words */
  gint64 deadline;

  /* For the gateway, whose address is GATEWAY. */
  WsSettingsOrder settings;
  WsAccess access;
  gboolean started;

  gint64 held_until; /* unless it is on record sooner */
} Ticket;

static const WsCommand read_settings = { "settings.read", NULL, N_("Read Settings") };
static const WsCommand write_settings = { WS_ORDER_WRITE_SETTINGS, NULL, N_("Change Settings") };

struct WsGate {
  const WsHost *host;
  const WsSite *site;
  WsPoller *poller;
  WsGateway *gateway;
  WsTimer *deadline;
  WsTimer *next; /* lets the session take in one order's results before the next begins */
  WsGateState state;
  Ticket *in_hand;
  GQueue waiting;
};

static void
report(const WsHost *host, const char *site, guint id, guint address, const char *command,
       const char *message, const GError *error)
{
  WsEvent event = {
    WS_EVENT_COMMAND, .message = (char *) message, .address = address,
    .command_id = id, .command = (char *) command, .outcome = ws_outcome_from_error(error)
  };
  ws_host_emit(host, site, &event, error);
}

static char *
describe_outcome(const Ticket *ticket, const GError *cause)
{
  const char *label = _(ticket->command->label);
  if (ticket->address == GATEWAY && ws_outcome_from_error(cause) == WS_OUTCOME_UNKNOWN)
    return g_strdup_printf(_("%s It is unknown which settings were changed. If the site no longer "
                             "lets you in, enter the new name, password or CIM ID under Site "
                             "Properties."),
                           cause->message);
  if (ticket->address == GATEWAY && cause != NULL)
    return g_strdup(cause->message);
  if (ticket->address == GATEWAY)
    return g_strdup(ticket->command == &read_settings
                        ? _("The settings were read.")
                        : _("The settings were written and read back."));
  switch (ws_outcome_from_error(cause)) {
  case WS_OUTCOME_CONFIRMED:
    return g_strdup_printf(_("“%s” was confirmed by %s."), label, ticket->target);
  case WS_OUTCOME_REFUSED:
    return g_strdup_printf(_("“%s” was not carried out on %s. %s"), label, ticket->target,
                           cause->message);
  case WS_OUTCOME_UNKNOWN:
    break;
  }
  return g_strdup_printf(_("It is unknown whether “%s” was carried out on %s. %s Check the "
                           "controller before you send it again."),
                         label, ticket->target, cause->message);
}

static void
ticket_free(gpointer data)
{
  Ticket *ticket = data;
  g_clear_pointer(&ticket->settings.values, g_variant_unref);
  g_free(ticket->target);
  g_free(ticket);
}

/* Only a ticket that was in hand has results with the gateway. */
static void
report_settings(const WsGate *self, const Ticket *ticket, const char *message, const GError *error)
{
  const WsGateway *gateway = self->gateway;
  gboolean ran = ticket->started;
  g_autofree char *told = g_strjoin(
      " ", message, ran && ticket->command == &write_settings ? gateway->remark : NULL, NULL);
  g_autoptr(GVariant) settings = NULL;
  if (ran && gateway->settings != NULL)
    settings = ticket->access >= WS_ACCESS_READ_WRITE
                   ? g_variant_ref(gateway->settings)
                   : gateway->family->hide_secrets(gateway->settings);

  WsEvent event = { WS_EVENT_SETTINGS,
                    .message = told,
                    .command_id = ticket->id,
                    .command = (char *) ticket->command->name,
                    .outcome = ws_outcome_from_error(error),
                    .settings = settings,
                    .updated = ran ? gateway->updated : NULL };
  ws_host_emit(self->host, self->site->name, &event, error);
}

/* Frees the ticket. */
static void
end(const WsGate *self, Ticket *ticket, const GError *cause)
{
  g_autofree char *message = describe_outcome(ticket, cause);
  g_autoptr(GError) error =
      cause != NULL ? g_error_new_literal(cause->domain, cause->code, message) : NULL;
  if (ticket->address == GATEWAY)
    report_settings(self, ticket, message, error);
  else
    report(self->host, self->site->name, ticket->id, ticket->address, ticket->command->name,
           message, error);
  ticket_free(ticket);
}

static void
end_because(const WsGate *self, Ticket *ticket, WsErrorCode code, const char *reason)
{
  g_autoptr(GError) cause = g_error_new_literal(WS_ERROR, (gint) code, reason);
  end(self, ticket, cause);
}

static void
refuse_waiting(WsGate *self, guint address, WsErrorCode code, const char *reason)
{
  for (GList *link = self->waiting.head, *next; link != NULL; link = next) {
    Ticket *ticket = link->data;
    next = link->next;
    if (address == EVERYONE || (ticket->address == address && !ticket->command->emergency)) {
      g_queue_delete_link(&self->waiting, link);
      end_because(self, ticket, code, reason);
    }
  }
}

static void
abandon_in_hand(WsGate *self, WsErrorCode code, const char *reason)
{
  if (self->in_hand == NULL)
    return;
  gboolean sent = ws_gate_is_configuring(self)
                      ? self->gateway->family->abandon_configure(self->gateway)
                      : ws_poller_abandon_command(self->poller);
  end_because(self, g_steal_pointer(&self->in_hand), sent ? WS_ERROR_OUTCOME_UNKNOWN : code,
              reason);
}

static void
advance(gpointer data)
{
  WsGate *self = data;
  const Ticket *first = g_queue_peek_head(&self->waiting);
  gboolean is_free = self->state == WS_GATE_OPEN && self->in_hand == NULL && first != NULL;
  if (is_free && first->held_until > ws_clock_now(self->host->clock)) {
    ws_timer_start_at(self->next, first->held_until);
  } else if (is_free) {
    self->in_hand = g_queue_pop_head(&self->waiting);
    self->in_hand->started = TRUE;
    if (ws_gate_is_configuring(self))
      self->gateway->family->configure(self->gateway, &self->in_hand->settings);
    else
      ws_poller_command(self->poller, self->in_hand->address, self->in_hand->command);
  }

  gint64 soonest = G_MAXINT64;
  for (const GList *link = self->waiting.head; link != NULL; link = link->next)
    soonest = MIN(soonest, ((const Ticket *) link->data)->deadline);
  if (self->waiting.length > 0)
    ws_timer_start_at(self->deadline, soonest);
  else
    ws_timer_stop(self->deadline);
}

static void
on_deadline(gpointer data)
{
  WsGate *self = data;
  const char *reason = _("The line stayed busy for too long, so nothing was sent.");
  for (GList *link = self->waiting.head; link != NULL;) {
    Ticket *ticket = link->data;
    guint address = ticket->address;
    if (ticket->deadline > ws_clock_now(self->host->clock)) {
      link = link->next;
      continue;
    }
    g_queue_delete_link(&self->waiting, link);
    end_because(self, ticket, WS_ERROR_NO_ANSWER, reason);
    refuse_waiting(self, address, WS_ERROR_NO_ANSWER, reason);
    link = self->waiting.head;
  }
  advance(self);
}

static gboolean
is_same_order(gconstpointer other, const Ticket *ticket)
{
  const Ticket *earlier = other;
  return earlier != NULL && earlier->address == ticket->address &&
         earlier->command == ticket->command;
}

static gboolean
is_under_way(const WsGate *self, const Ticket *ticket)
{
  for (const GList *link = self->waiting.head; link != NULL; link = link->next) {
    if (is_same_order(link->data, ticket))
      return TRUE;
  }
  return is_same_order(self->in_hand, ticket);
}

/* Why the order cannot go out now, or NULL if it can. */
static const char *
find_obstacle(const WsGate *self, const Ticket *ticket, WsAccess access, WsErrorCode *code)
{
  const WsCommand *command = ticket->command;
  const WsReading *reading = ws_poller_get_reading(self->poller, ticket->address);

  *code = WS_ERROR_ACCESS;
  if (access < WS_ACCESS_READ_WRITE && command != &read_settings)
    return _("A read-only operator cannot give commands or change settings. Log on with the "
             "read/write password.");

  *code = WS_ERROR_NO_ANSWER;
  if (self->state == WS_GATE_SHUT)
    return _("The site is not connected, so nothing was sent.");
  if (ticket->address != GATEWAY && !command->emergency && !ws_reading_is_live(reading) &&
      self->state == WS_GATE_OPEN)
    return _("The controller is not answering, so nothing was sent.");

  *code = WS_ERROR_REFUSED;
  if (ticket->address == GATEWAY && self->gateway->family->configure == NULL)
    return _("This connection has no CIM, so there are no settings.");
  if (command->effect != NULL && is_under_way(self, ticket))
    return _("The same command is already under way, so it was not sent again.");
  if (!command->emergency && self->waiting.length >= MOST_WAITING)
    return _("Too many commands are waiting for the line.");
  return NULL;
}

static void
ask_for_confirmation(const WsGate *self, Ticket *ticket)
{
  const WsCommand *command = ticket->command;
  g_autoptr(GError) error = g_error_new(WS_ERROR, WS_ERROR_UNCONFIRMED, _("Send “%s” to %s? %s"),
                                        _(command->label), ticket->target, _(command->effect));
  report(self->host, self->site->name, ticket->id, ticket->address, command->name, NULL, error);
  ticket_free(ticket);
}

/* Nothing ordered earlier may undo an emergency stop, nor hold it up. */
static void
overtake(WsGate *self, Ticket *ticket)
{
  const char *reason = _("An emergency stop overtook it.");
  refuse_waiting(self, ticket->address, WS_ERROR_REFUSED, reason);
  if (self->in_hand != NULL && !self->in_hand->command->emergency) {
    guint address = self->in_hand->address;
    abandon_in_hand(self, WS_ERROR_REFUSED, reason);
    refuse_waiting(self, address, WS_ERROR_REFUSED, reason);
  }
  g_queue_push_head(&self->waiting, ticket);
}

static void
admit(WsGate *self, Ticket *ticket)
{
  const WsCommand *command = ticket->command;
  if (command->emergency)
    overtake(self, ticket);
  else
    g_queue_push_tail(&self->waiting, ticket);
  if (command == &read_settings)
    return;

  if (self->host->records_orders)
    ticket->held_until = ws_clock_now(self->host->clock) +
                         (command->emergency ? EMERGENCY_RECORDING_TIME : RECORDING_TIME);
  g_autofree char *message = g_strdup_printf(_("“%s” was ordered."), _(command->label));
  WsEvent event = { WS_EVENT_ORDER, .message = message, .address = ticket->address,
                    .command_id = ticket->id, .command = (char *) command->name };
  ws_host_emit(self->host, self->site->name, &event, NULL);
}

void
ws_gate_release(WsGate *self, guint id)
{
  for (const GList *link = self->waiting.head; link != NULL; link = link->next) {
    Ticket *ticket = link->data;
    if (ticket->id == id) {
      ticket->held_until = 0;
      ws_timer_start(self->next, 0);
    }
  }
}

static const WsCommand *
find_command(const WsSite *site, const WsOrder *order, GError **error)
{
  const WsController *controller = ws_controllers_find(site->controllers, order->address);
  if (controller == NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("%s has no controller at address %u."),
                site->name, order->address);
    return NULL;
  }

  const WsDeviceType *type = ws_device_type_find(controller->type);
  const WsCommand *command =
      type != NULL ? ws_device_type_find_command(type, order->command) : NULL;
  if (command == NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("A %s has no command “%s”."),
                ws_device_type_label(controller->type), order->command);
  else if (order->value != NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("The command “%s” takes no value."),
                order->command);
  return order->value == NULL ? command : NULL;
}

static char *
describe_target(const WsSite *site, guint address)
{
  const WsController *controller = ws_controllers_find(site->controllers, address);
  const char *type = ws_device_type_label(controller->type);
  if (*controller->description == '\0')
    return g_strdup_printf(_("the %s with address %u at %s"), type, address, site->name);
  return g_strdup_printf(_("%s (%s, address %u) at %s"), controller->description, type, address,
                         site->name);
}

void
ws_gate_submit(WsGate *self, guint id, const WsOrder *order, WsAccess access)
{
  g_autoptr(GError) error = NULL;
  const WsCommand *command = find_command(self->site, order, &error);
  if (command == NULL) {
    report(self->host, self->site->name, id, order->address, order->command, NULL, error);
    return;
  }

  Ticket *ticket = g_new(Ticket, 1);
  *ticket = (Ticket){ id, order->address, command, describe_target(self->site, order->address),
                      ws_clock_now(self->host->clock) + LONGEST_WAIT };
  WsErrorCode code = WS_ERROR_FAILED;
  const char *obstacle = find_obstacle(self, ticket, access, &code);
  if (obstacle != NULL)
    end_because(self, ticket, code, obstacle);
  else if (command->effect != NULL && !order->confirmed)
    ask_for_confirmation(self, ticket);
  else
    admit(self, ticket);
  advance(self);
}

void
ws_gate_configure(WsGate *self, guint id, const WsSettingsOrder *order, WsAccess access)
{
  gboolean writes = order->values != NULL || order->initialise;
  Ticket *ticket = g_new(Ticket, 1);
  *ticket = (Ticket){ id,
                      GATEWAY,
                      writes ? &write_settings : &read_settings,
                      .deadline = ws_clock_now(self->host->clock) + LONGEST_WAIT,
                      .settings = *order,
                      .access = access };
  if (order->values != NULL)
    g_variant_ref(order->values);

  WsErrorCode code = WS_ERROR_FAILED;
  const char *obstacle = find_obstacle(self, ticket, access, &code);
  if (obstacle != NULL)
    end_because(self, ticket, code, obstacle);
  else
    admit(self, ticket);
  advance(self);
}

void
ws_gate_commanded(WsGate *self, const GError *error)
{
  guint address = self->in_hand->address;
  end(self, g_steal_pointer(&self->in_hand), error);

  /* The keys behind it were meant for a menu that may not have been reached. */
  if (error != NULL)
    refuse_waiting(self, address, WS_ERROR_REFUSED,
                   _("The command before it failed, so nothing was sent."));
  ws_timer_start(self->next, 0);
}

void
ws_gate_set_state(WsGate *self, WsGateState state)
{
  self->state = state;
  if (state == WS_GATE_SHUT)
    refuse_waiting(self, EVERYONE, WS_ERROR_NO_ANSWER,
                   _("The connection ended before it was sent."));
  advance(self);
}

void
ws_gate_abandon(WsGate *self, const char *reason)
{
  abandon_in_hand(self, WS_ERROR_NO_ANSWER, reason);
  refuse_waiting(self, EVERYONE, WS_ERROR_NO_ANSWER, reason);
  advance(self);
}

gboolean
ws_gate_is_busy(const WsGate *self)
{
  return self->in_hand != NULL || self->waiting.length > 0;
}

gboolean
ws_gate_is_configuring(const WsGate *self)
{
  return self->in_hand != NULL && self->in_hand->address == GATEWAY;
}

void
ws_gate_refuse_unconnected(const WsHost *host, WsEventKind kind, guint id, const WsOrder *order)
{
  g_autoptr(GError) error = g_error_new(
      WS_ERROR, WS_ERROR_NO_ANSWER, _("%s is not connected, so nothing was sent."), order->site);
  WsEvent event = { kind, .address = order->address, .command_id = id,
                    .command = (char *) order->command, .outcome = WS_OUTCOME_REFUSED };
  ws_host_emit(host, order->site, &event, error);
}

WsGate *
ws_gate_new(const WsHost *host, const WsSite *site, WsPoller *poller, WsGateway *gateway)
{
  WsGate *self = g_new(WsGate, 1);
  *self = (WsGate){ host, site, poller, gateway };
  self->deadline = ws_timer_new(host->clock, on_deadline, self);
  self->next = ws_timer_new(host->clock, advance, self);
  return self;
}

void
ws_gate_free(WsGate *self)
{
  g_clear_pointer(&self->in_hand, ticket_free);
  g_queue_clear_full(&self->waiting, ticket_free);
  ws_timer_free(self->deadline);
  ws_timer_free(self->next);
  g_free(self);
}
