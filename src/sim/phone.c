#include "sim/phone.h"

#include "sim/callout.h"

#define MAX_RINGS 8
#define MAX_DIALLED_BYTES 255

/* A call that brings no carrier is given up after so many connect times, or sooner by S7. */
#define FRUITLESS_CONNECT_TIMES 5

typedef enum {
  IDLE,
  RINGING,
  OFF_HOOK,
  SETTING_UP,
  CONNECTED,
} State;

struct WsSimPhone {
  const WsSimLog *log;
  const GPtrArray *sites;
  WsSimWire *wire;
  const WsSimPhoneFuncs *funcs; /* NULL while the host has no modem */
  gpointer data;
  WsSimPhoneOptions options;

  State state;
  gboolean incoming;
  WsSimParty party;
  WsSimSite *site; /* at the far end, or NULL */
  GString *number; /* the far end's */
  guint rings;
  WsSimResult outcome; /* that the set-up is heading for */
  WsTimer *ring_timer;
  WsTimer *identify_timer;
  WsTimer *set_up_timer;

  GQueue dial_failures;   /* WsSimResult */
  guint requests_to_drop; /* 0 for never */
  gboolean drop_half_way;
  WsTimer *drop_timer;
};

static char *
dup_digits(const char *number)
{
  GString *digits = g_string_new(NULL);
  for (; *number != '\0'; number++)
    if (g_ascii_isdigit(*number))
      g_string_append_c(digits, *number);
  return g_string_free(digits, FALSE);
}

static gboolean
is_same_number(const char *a, const char *b)
{
  g_autofree char *left = dup_digits(a);
  g_autofree char *right = dup_digits(b);
  return *left != '\0' && g_str_equal(left, right);
}

static void
report(const WsSimPhone *self, WsSimResult result)
{
  if (self->funcs != NULL)
    self->funcs->report(result, self->data);
}

static void
log_call(const WsSimPhone *self, const char *event, const char *key, const char *value)
{
  g_autofree char *name = self->site != NULL ? ws_sim_cim_dup_name(self->site->cim) : NULL;
  json_object *entry = ws_sim_log_begin(self->log, event, name, NULL);
  ws_sim_json_add_text(entry, key, value);
  ws_sim_log_commit(self->log, entry);
}

static WsSimAttempt
judge_attempt(State reached)
{
  if (reached == RINGING)
    return WS_SIM_ATTEMPT_NO_ANSWER;
  return reached == CONNECTED ? WS_SIM_ATTEMPT_NO_LOGIN : WS_SIM_ATTEMPT_NO_CARRIER;
}

static void
clear_line(WsSimPhone *self)
{
  State reached = self->state;
  WsSimSite *site = g_steal_pointer(&self->site);
  self->state = IDLE;
  self->rings = 0;
  g_string_truncate(self->number, 0);
  if (reached == CONNECTED)
    ws_sim_wire_hang_up(self->wire);
  ws_timer_stop(self->ring_timer);
  ws_timer_stop(self->identify_timer);
  ws_timer_stop(self->set_up_timer);
  ws_timer_stop(self->drop_timer);
  if (site == NULL)
    return;

  site->on_the_phone = FALSE;
  if (reached == CONNECTED)
    ws_sim_cim_log_off(site->cim);
  if (self->incoming)
    ws_sim_callout_end_attempt(site->callout, judge_attempt(reached));
  ws_sim_callout_update(site->callout);
}

static void
end_call(WsSimPhone *self, WsSimHangup how)
{
  static const char *const names[] = { "dtr", "command", "remote", "power" };
  if (self->state == SETTING_UP || self->state == CONNECTED)
    log_call(self, "hangup", "how", names[how]);
  clear_line(self);
}

static void
ring(gpointer data)
{
  WsSimPhone *self = data;
  if (self->rings == (self->party == WS_SIM_PARTY_MISSED ? 1 : MAX_RINGS)) {
    clear_line(self);
    return;
  }
  if (++self->rings == 1)
    ws_timer_start(self->identify_timer, self->options.ring_time / 2);
  ws_timer_start(self->ring_timer, self->options.ring_time);
  report(self, WS_SIM_RESULT_RING);
}

static void
identify(gpointer data)
{
  const WsSimPhone *self = data;
  g_autofree char *digits = dup_digits(self->number->str);
  if (self->options.caller_id && self->funcs != NULL)
    self->funcs->identify(digits, self->data);
}

static void
finish_set_up(gpointer data)
{
  WsSimPhone *self = data;
  if (self->outcome != WS_SIM_RESULT_CONNECT) {
    clear_line(self);
  } else {
    self->state = CONNECTED;
    log_call(self, "connect", "direction", self->incoming ? "in" : "out");
    if (self->incoming && self->site != NULL)
      ws_sim_callout_connect(self->site->callout);
  }
  report(self, self->outcome);
}

static void
drop(gpointer data)
{
  ws_sim_phone_drop(data);
}

WsSimPhone *
ws_sim_phone_new(const WsSimLog *log, const GPtrArray *sites, WsSimWire *wire)
{
  WsSimPhone *self = g_new(WsSimPhone, 1);
  *self = (WsSimPhone){
    .log = log,
    .sites = sites,
    .wire = wire,
    .options = { .host_number = "5550199",
                 .connect_time = 2 * WS_SEC,
                 .ring_time = 6 * WS_SEC,
                 .dial_tone = TRUE,
                 .caller_id = TRUE },
    .number = g_string_new(NULL),
    .ring_timer = ws_timer_new(log->clock, ring, self),
    .identify_timer = ws_timer_new(log->clock, identify, self),
    .set_up_timer = ws_timer_new(log->clock, finish_set_up, self),
    .drop_timer = ws_timer_new(log->clock, drop, self),
  };
  return self;
}

void
ws_sim_phone_free(WsSimPhone *self)
{
  ws_timer_free(self->ring_timer);
  ws_timer_free(self->identify_timer);
  ws_timer_free(self->set_up_timer);
  ws_timer_free(self->drop_timer);
  g_queue_clear(&self->dial_failures);
  g_string_free(self->number, TRUE);
  g_free(self);
}

WsSimPhoneOptions *
ws_sim_phone_get_options(WsSimPhone *self)
{
  return &self->options;
}

WsSimSite *
ws_sim_phone_find_site(const WsSimPhone *self, const char *number)
{
  for (guint i = 0; i < self->sites->len; i++) {
    WsSimSite *site = self->sites->pdata[i];
    if (is_same_number(site->phone, number))
      return site;
  }
  return NULL;
}

void
ws_sim_phone_plug_in(WsSimPhone *self, const WsSimPhoneFuncs *funcs, gpointer data)
{
  self->funcs = funcs;
  self->data = data;
}

guint
ws_sim_phone_get_rings(const WsSimPhone *self)
{
  return self->rings;
}

gboolean
ws_sim_phone_is_connected(const WsSimPhone *self)
{
  return self->state == CONNECTED;
}

static void
take_line(WsSimPhone *self, State state)
{
  self->state = state;
  self->rings = 0;
  ws_timer_stop(self->ring_timer);
  ws_timer_stop(self->identify_timer);
}

/* A caller who is picked up on hears no carrier, and gives up. */
void
ws_sim_phone_pick_up(WsSimPhone *self, const char *number)
{
  if (self->state == CONNECTED)
    return;
  if (self->state == RINGING) {
    take_line(self, OFF_HOOK);
    clear_line(self);
  }
  take_line(self, OFF_HOOK);
  self->incoming = FALSE;
  g_string_append(self->number, number);
  g_string_truncate(self->number, MAX_DIALLED_BYTES);
}

static void
set_up(WsSimPhone *self, WsSimResult outcome, GTimeSpan pauses, GTimeSpan patience)
{
  GTimeSpan time = self->options.connect_time;
  if (outcome == WS_SIM_RESULT_NO_ANSWER || outcome == WS_SIM_RESULT_NO_CARRIER)
    time *= FRUITLESS_CONNECT_TIMES;
  else if (time > patience)
    outcome = WS_SIM_RESULT_NO_CARRIER;
  take_line(self, SETTING_UP);
  self->outcome = outcome;
  ws_timer_start(self->set_up_timer, pauses + MIN(time, patience));
}

static WsSimResult
route(WsSimPhone *self, const WsSimSite *site)
{
  if (!self->options.dial_tone)
    return WS_SIM_RESULT_NO_DIALTONE;
  if (!g_queue_is_empty(&self->dial_failures))
    return (WsSimResult) GPOINTER_TO_INT(g_queue_pop_head(&self->dial_failures));
  if (ws_sim_phone_reaches_host(self, self->number->str))
    return WS_SIM_RESULT_BUSY;
  if (site == NULL || (!site->bypass && ws_sim_cim_is_fixed_modbus(site->cim)))
    return WS_SIM_RESULT_NO_ANSWER;
  return ws_sim_callout_is_calling(site->callout) ? WS_SIM_RESULT_BUSY : WS_SIM_RESULT_CONNECT;
}

void
ws_sim_phone_dial(WsSimPhone *self, const char *number, GTimeSpan pauses, GTimeSpan patience)
{
  gboolean was_ringing = self->state == RINGING;
  ws_sim_phone_pick_up(self, number);
  g_autofree char *digits = dup_digits(self->number->str);
  log_call(self, "dial", "number", digits);

  WsSimSite *site = ws_sim_phone_find_site(self, digits);
  WsSimResult outcome = was_ringing ? WS_SIM_RESULT_NO_DIALTONE : route(self, site);
  if (outcome == WS_SIM_RESULT_CONNECT) {
    self->site = site;
    site->on_the_phone = TRUE;
  }
  set_up(self, outcome, pauses, patience);
}

void
ws_sim_phone_answer(WsSimPhone *self, GTimeSpan patience)
{
  gboolean carrier = self->state == RINGING &&
                     (self->party == WS_SIM_PARTY_CIM || self->party == WS_SIM_PARTY_MODEM);
  set_up(self, carrier ? WS_SIM_RESULT_CONNECT : WS_SIM_RESULT_NO_CARRIER, 0, patience);
}

void
ws_sim_phone_hang_up(WsSimPhone *self, WsSimHangup how)
{
  /* What the host has sent still arrives. */
  if (self->state == CONNECTED)
    ws_sim_wire_hang_up(self->wire);
  if (self->state != RINGING)
    end_call(self, how);
}

gboolean
ws_sim_phone_call_host(WsSimPhone *self, WsSimParty party, const char *number, WsSimSite *site)
{
  if (self->state != IDLE)
    return FALSE;
  self->state = RINGING;
  self->incoming = TRUE;
  self->party = party;
  self->site = site;
  if (site != NULL)
    site->on_the_phone = TRUE;
  g_string_assign(self->number, number);
  ws_timer_start(self->ring_timer, 0);
  return TRUE;
}

gboolean
ws_sim_phone_reaches_host(const WsSimPhone *self, const char *number)
{
  return is_same_number(self->options.host_number, number);
}

GTimeSpan
ws_sim_phone_get_ring_limit(const WsSimPhone *self)
{
  return MAX_RINGS * self->options.ring_time;
}

WsSimSite *
ws_sim_phone_get_site(const WsSimPhone *self)
{
  return self->state == CONNECTED ? self->site : NULL;
}

void
ws_sim_phone_drop(WsSimPhone *self)
{
  gboolean modem_notices = self->state == SETTING_UP || self->state == CONNECTED;
  if (self->state != OFF_HOOK)
    end_call(self, WS_SIM_HANGUP_REMOTE);
  if (modem_notices)
    report(self, WS_SIM_RESULT_NO_CARRIER);
}

void
ws_sim_phone_fail_next_dial(WsSimPhone *self, WsSimResult result)
{
  g_queue_push_tail(&self->dial_failures, GINT_TO_POINTER(result));
}

void
ws_sim_phone_drop_after(WsSimPhone *self, guint requests, gboolean half_way)
{
  self->requests_to_drop = requests;
  self->drop_half_way = half_way;
}

void
ws_sim_phone_reply(WsSimPhone *self, const WsSimReply *reply)
{
  if (self->state != CONNECTED || ws_timer_is_running(self->drop_timer))
    return;
  gboolean last = self->requests_to_drop > 0 && --self->requests_to_drop == 0;
  if (last && self->drop_half_way)
    g_byte_array_set_size(reply->bytes, reply->bytes->len / 2);
  ws_sim_wire_reply(self->wire, reply);
  if (last)
    ws_timer_start_at(self->drop_timer, ws_sim_wire_get_reply_end(self->wire) + WS_MSEC);
}
