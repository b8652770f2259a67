#include "sim/callout.h"

/* The manual gives none of these times, only that nine attempts can take twelve minutes. */
#define DIAL_TIME WS_SEC
#define PAUSE (30 * WS_SEC)
#define LOGIN_WAIT (60 * WS_SEC)
#define START_UP_TIME (10 * WS_SEC)

typedef enum {
  IDLE,
  WAITING, /* to dial */
  RINGING_ELSEWHERE,
  RINGING_HOST,
  AWAITING_LOGIN,
  LOGGED_IN,
} State;

/* Each is harder to call off than the one before. */
typedef enum {
  CAUSE_NONE,
  CAUSE_ALARM,
  CAUSE_CHANGE,
  CAUSE_FORCED,
} Cause;

struct WsSimCallout {
  WsSimSite *site;
  WsSimPhone *phone;
  GTimeSpan pause;
  WsTimer *timer;

  gboolean has_looked;
  guint present; /* a bit for each slot */
  guint asking;
  gint64 ready_at;

  Cause pending;
  Cause cause; /* of the calls being made */
  State state;
  guint entry;    /* which of the three numbers */
  guint attempts; /* made at it */
  char *number;
};

static gint64
now(const WsSimCallout *self)
{
  return ws_clock_now(self->site->log->clock);
}

static gboolean
has_modem(const WsSimCallout *self)
{
  return !self->site->bypass && !ws_sim_cim_is_fixed_modbus(self->site->cim);
}

static gboolean
is_enabled(const WsSimCallout *self)
{
  return has_modem(self) && ws_sim_cim_get_callout_enabled(self->site->cim);
}

static gboolean
still_holds(const WsSimCallout *self, Cause cause)
{
  if (cause == CAUSE_FORCED)
    return has_modem(self);
  return cause == CAUSE_ALARM ? self->asking != 0 : cause == CAUSE_CHANGE && is_enabled(self);
}

static void
log_attempt(const WsSimCallout *self, WsSimAttempt outcome)
{
  static const char *const names[] = { "done", "busy", "no-answer", "no-carrier", "no-login" };
  g_autofree char *name = ws_sim_cim_dup_name(self->site->cim);
  json_object *entry = ws_sim_log_begin(self->site->log, "callout", name, names[outcome]);
  ws_sim_json_add_text(entry, "number", self->number);
  ws_sim_json_add_number(entry, "attempt", self->attempts);
  ws_sim_log_commit(self->site->log, entry);
}

static void
stop(WsSimCallout *self)
{
  self->state = IDLE;
  self->cause = CAUSE_NONE;
  ws_timer_stop(self->timer);
}

static void
skip_to_entry(WsSimCallout *self, guint entry)
{
  self->entry = entry;
  self->attempts = 0;
}

static void
plan_attempt(WsSimCallout *self, GTimeSpan delay)
{
  for (; self->entry < WS_SIM_CIM_NUMBERS; skip_to_entry(self, self->entry + 1)) {
    g_free(self->number);
    self->number = ws_sim_cim_dup_number(self->site->cim, self->entry);
    if (*self->number != '\0' &&
        self->attempts < ws_sim_cim_get_attempts(self->site->cim, self->entry)) {
      self->state = WAITING;
      ws_timer_start(self->timer, delay + DIAL_TIME);
      return;
    }
  }
  stop(self);
}

static void
dial(WsSimCallout *self)
{
  self->attempts++;
  if (!ws_sim_phone_reaches_host(self->phone, self->number)) {
    self->state = RINGING_ELSEWHERE;
    ws_timer_start(self->timer, ws_sim_phone_get_ring_limit(self->phone));
    return;
  }
  self->state = RINGING_HOST;
  if (!ws_sim_phone_call_host(self->phone, WS_SIM_PARTY_CIM, self->site->phone, self->site))
    ws_sim_callout_end_attempt(self, WS_SIM_ATTEMPT_BUSY);
}

static void
on_timer(gpointer data)
{
  WsSimCallout *self = data;
  if (self->state == WAITING)
    dial(self);
  else if (self->state == RINGING_ELSEWHERE)
    ws_sim_callout_end_attempt(self, WS_SIM_ATTEMPT_NO_ANSWER);
  else
    ws_sim_phone_drop(self->phone);
}

WsSimCallout *
ws_sim_callout_new(WsSimSite *site, WsSimPhone *phone)
{
  WsSimCallout *self = g_new(WsSimCallout, 1);
  *self = (WsSimCallout){
    .site = site,
    .phone = phone,
    .pause = PAUSE,
    .timer = ws_timer_new(site->log->clock, on_timer, self),
  };
  return self;
}

void
ws_sim_callout_free(WsSimCallout *self)
{
  ws_timer_free(self->timer);
  g_free(self->number);
  g_free(self);
}

void
ws_sim_callout_set_pause(WsSimCallout *self, GTimeSpan pause)
{
  self->pause = pause;
}

static void
request(WsSimCallout *self, Cause cause, WsSimReason reason)
{
  if (!still_holds(self, cause))
    return;
  self->pending = MAX(self->pending, cause);
  ws_sim_cim_set_callout_reason(self->site->cim, reason);
}

static void
look_at_controllers(WsSimCallout *self)
{
  const GPtrArray *controllers = self->site->plant.controllers;
  guint was_present = self->present;
  guint was_asking = self->asking;
  self->present = self->asking = 0;
  for (guint slot = 0; slot < controllers->len; slot++) {
    const WsSimController *controller = controllers->pdata[slot];
    if (controller->dead || controller->silent ||
        !ws_sim_cim_polls(self->site->cim, controller->address))
      continue;
    self->present |= 1U << slot;
    if (is_enabled(self) && controller->type->needs_callout(controller))
      self->asking |= 1U << slot;
  }

  if (self->has_looked && (self->present & ~was_present) != 0)
    request(self, CAUSE_CHANGE, WS_SIM_REASON_ADDED);
  if ((was_present & ~self->present) != 0)
    request(self, CAUSE_CHANGE, WS_SIM_REASON_REMOVED);
  if ((self->asking & ~was_asking) != 0)
    request(self, CAUSE_ALARM, WS_SIM_REASON_REQUESTED);
  self->has_looked = TRUE;
}

/* The host can now read all that has happened so far, so none of it needs another call. */
static void
note_login(WsSimCallout *self)
{
  self->state = LOGGED_IN;
  self->cause = MAX(self->cause, self->pending);
  self->pending = CAUSE_NONE;
  ws_timer_stop(self->timer);
  log_attempt(self, WS_SIM_ATTEMPT_DONE);
}

/* The modem and port 2 cannot be used together, so a callout waits for any host to leave. */
static gboolean
is_free_to_call(const WsSimCallout *self)
{
  return self->state == IDLE && !self->site->on_the_phone &&
         !ws_sim_cim_is_logged_in(self->site->cim) && now(self) >= self->ready_at;
}

void
ws_sim_callout_update(WsSimCallout *self)
{
  look_at_controllers(self);
  if (self->state == AWAITING_LOGIN && ws_sim_cim_is_logged_in(self->site->cim))
    note_login(self);
  if (!still_holds(self, self->pending))
    self->pending = CAUSE_NONE;
  if (self->state == WAITING && !still_holds(self, self->cause))
    stop(self);

  if (self->pending != CAUSE_NONE && is_free_to_call(self)) {
    self->cause = self->pending;
    self->pending = CAUSE_NONE;
    skip_to_entry(self, 0);
    plan_attempt(self, 0);
  }
  ws_sim_cim_set_callout_requested(
      self->site->cim, self->state != IDLE || self->pending != CAUSE_NONE || self->asking != 0);
}

static gboolean
has_number(const WsSimCim *cim)
{
  for (guint entry = 0; entry < WS_SIM_CIM_NUMBERS; entry++) {
    g_autofree char *number = ws_sim_cim_dup_number(cim, entry);
    if (*number != '\0')
      return TRUE;
  }
  return FALSE;
}

void
ws_sim_callout_force(WsSimCallout *self, WsSimReason reason)
{
  if (!has_number(self->site->cim))
    ws_sim_cim_set_number(self->site->cim, 0, ws_sim_phone_get_options(self->phone)->host_number);
  request(self, CAUSE_FORCED, reason);
}

void
ws_sim_callout_cancel(WsSimCallout *self)
{
  self->pending = self->cause = CAUSE_NONE;
}

void
ws_sim_callout_power_cycle(WsSimCallout *self)
{
  self->ready_at = now(self) + START_UP_TIME;
  if (self->site->on_the_phone)
    ws_sim_phone_drop(self->phone);
  stop(self);
  self->pending = CAUSE_NONE;
  self->asking = 0;
}

gboolean
ws_sim_callout_is_calling(const WsSimCallout *self)
{
  return self->state != IDLE;
}

void
ws_sim_callout_connect(WsSimCallout *self)
{
  self->state = AWAITING_LOGIN;
  ws_timer_start(self->timer, LOGIN_WAIT);
}

void
ws_sim_callout_end_attempt(WsSimCallout *self, WsSimAttempt outcome)
{
  if (self->state != LOGGED_IN)
    log_attempt(self, outcome);
  else if (ws_sim_cim_get_call_all(self->site->cim))
    skip_to_entry(self, self->entry + 1);
  else
    skip_to_entry(self, WS_SIM_CIM_NUMBERS);
  plan_attempt(self, self->pause);
}
