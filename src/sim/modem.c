#include "sim/modem.h"

#define MAX_COMMAND_BYTES 255
#define ESCAPE_LENGTH 3
#define GUARD_UNIT (20 * WS_MSEC)
#define SEVEN_BITS 0x7F

typedef enum {
  OFF,
  COMMAND, /* there may be a call, after an escape */
  SETTING_UP,
  ONLINE,
} State;

typedef enum {
  SEEN_NOTHING,
  SEEN_A,
  SEEN_AT,
} Prefix;

struct WsSimModem {
  const WsSimLog *log;
  WsSimPhone *phone;
  WsSimWire *wire;
  WsSimModemOutput output;
  gpointer data;
  GString *unsent;
  WsTimer *send_timer;

  WsSimModemQuirks quirks;
  WsSimHayes settings;
  State state;
  gboolean dtr;

  Prefix prefix;
  GString *line; /* after the AT; kept for A/ */

  gint64 last_data_at;
  guint escapes; /* characters of the escape sequence so far */
  WsTimer *escape_timer;
};

/* To the host */

static void
send_unsent(gpointer data)
{
  WsSimModem *self = data;
  g_autoptr(GString) bytes = self->unsent;
  self->unsent = g_string_new(NULL);
  if (bytes->len > 0)
    self->output((const guint8 *) bytes->str, bytes->len, self->data);
}

/* What is appended to it goes out together. */
static GString *
outbox(WsSimModem *self)
{
  if (!ws_timer_is_running(self->send_timer))
    ws_timer_start(self->send_timer, 0);
  return self->unsent;
}

static WsSimHayes
get_effective_settings(const WsSimModem *self)
{
  WsSimHayes settings = self->settings;
  if (self->quirks.always_numeric)
    settings.verbose = FALSE;
  return settings;
}

static void
send_result(WsSimModem *self, WsSimResult result)
{
  WsSimHayes settings = get_effective_settings(self);
  ws_sim_hayes_put_result(&settings, result, self->quirks.speed, outbox(self));
}

static void
send_text(WsSimModem *self, const char *text)
{
  WsSimHayes settings = get_effective_settings(self);
  ws_sim_hayes_put_text(&settings, text, outbox(self));
}

/* Calls */

static void
enter(WsSimModem *self, State state)
{
  self->state = state;
  self->prefix = SEEN_NOTHING;
  self->escapes = 0;
  self->last_data_at = ws_clock_now(self->log->clock);
  ws_timer_stop(self->escape_timer);
}

static void
finish(WsSimModem *self, WsSimResult result)
{
  enter(self, result == WS_SIM_RESULT_CONNECT ? ONLINE : COMMAND);
  send_result(self, result);
}

static GTimeSpan
get_patience(const WsSimModem *self)
{
  return MAX(self->settings.s[WS_SIM_S_CARRIER_WAIT], 1) * WS_SEC;
}

static void
answer(WsSimModem *self)
{
  enter(self, SETTING_UP);
  ws_sim_phone_answer(self->phone, get_patience(self));
}

static void
dial(WsSimModem *self, const char *number)
{
  GTimeSpan pauses = 0;
  for (const char *at = number; *at != '\0'; at++)
    if (*at == ',')
      pauses += self->settings.s[WS_SIM_S_COMMA] * WS_SEC;
  enter(self, SETTING_UP);
  ws_sim_phone_dial(self->phone, number, pauses, get_patience(self));
}

static WsSimDtrAction
get_dtr_action(const WsSimModem *self)
{
  return self->quirks.ignores_dtr ? WS_SIM_DTR_IGNORE : (WsSimDtrAction) self->settings.on_dtr;
}

static void
on_report(WsSimResult result, gpointer data)
{
  WsSimModem *self = data;
  if (self->state == OFF)
    return;
  if (result != WS_SIM_RESULT_RING) {
    finish(self, result);
    return;
  }
  send_result(self, result);
  guint wanted = self->settings.s[WS_SIM_S_ANSWER_RINGS];
  if (wanted > 0 && ws_sim_phone_get_rings(self->phone) >= wanted &&
      (self->dtr || get_dtr_action(self) < WS_SIM_DTR_HANG_UP))
    answer(self);
}

static void
on_identify(const char *digits, gpointer data)
{
  WsSimModem *self = data;
  if (self->state == OFF || !self->settings.caller_id)
    return;
  g_autoptr(GDateTime) now =
      g_date_time_new_from_unix_local(ws_clock_utc(self->log->clock) / WS_SEC);
  g_autofree char *when = g_date_time_format(now, "DATE = %m%d\r\nTIME = %H%M");
  g_autofree char *text = g_strdup_printf("%s\r\nNMBR = %s", when, *digits != '\0' ? digits : "P");
  send_text(self, text);
}

/* Command state */

/* For a command that ends the line. */
static void
conclude(WsSimModem *self, WsSimAtAction action, const char *text)
{
  gboolean in_call = ws_sim_phone_is_connected(self->phone);
  if (action == WS_SIM_AT_RESET) {
    ws_sim_phone_hang_up(self->phone, WS_SIM_HANGUP_COMMAND);
    ws_sim_hayes_reset(&self->settings);
    finish(self, WS_SIM_RESULT_OK);
  } else if (action == WS_SIM_AT_GO_ONLINE) {
    finish(self, in_call ? WS_SIM_RESULT_CONNECT : WS_SIM_RESULT_NO_CARRIER);
  } else if (action == WS_SIM_AT_DIAL && !in_call) {
    dial(self, text);
  } else if (action == WS_SIM_AT_ANSWER && !in_call) {
    answer(self);
  } else {
    finish(self, WS_SIM_RESULT_ERROR);
  }
}

static void
run_commands(WsSimModem *self, const char *commands)
{
  g_autoptr(GString) text = g_string_new(NULL);
  self->settings.s[WS_SIM_S_RINGS] = (guint8) ws_sim_phone_get_rings(self->phone);
  while (*commands != '\0') {
    WsSimAtAction action = ws_sim_hayes_run(&self->settings, &commands, text);
    if (action == WS_SIM_AT_INFORM) {
      send_text(self, text->str);
    } else if (action == WS_SIM_AT_HANG_UP) {
      ws_sim_phone_hang_up(self->phone, WS_SIM_HANGUP_COMMAND);
    } else if (action == WS_SIM_AT_PICK_UP || action == WS_SIM_AT_DIAL_AND_RETURN) {
      ws_sim_phone_pick_up(self->phone, text->str);
    } else if (action != WS_SIM_AT_NOTHING) {
      conclude(self, action, text->str);
      return;
    }
  }
  finish(self, WS_SIM_RESULT_OK);
}

static void
run_line(WsSimModem *self)
{
  g_autofree char *whole = g_strconcat("AT", self->line->str, NULL);
  json_object *entry = ws_sim_log_begin(self->log, "at", NULL, NULL);
  ws_sim_json_add_text(entry, "line", whole);
  ws_sim_log_commit(self->log, entry);

  g_autoptr(GString) commands = g_string_ascii_up(g_string_new(self->line->str));
  g_string_replace(commands, " ", "", 0);
  if (self->line->len > MAX_COMMAND_BYTES)
    finish(self, WS_SIM_RESULT_ERROR);
  else
    run_commands(self, commands->str);
}

static void
look_for_prefix(WsSimModem *self, char c)
{
  if (self->prefix == SEEN_A && c == '/') {
    run_line(self);
  } else if (self->prefix == SEEN_A && g_ascii_toupper(c) == 'T') {
    self->prefix = SEEN_AT;
    g_string_truncate(self->line, 0);
  } else {
    self->prefix = g_ascii_toupper(c) == 'A' ? SEEN_A : SEEN_NOTHING;
  }
}

static void
take_command_byte(WsSimModem *self, guint8 byte)
{
  if (self->settings.echo || self->quirks.always_echoes)
    g_string_append_c(outbox(self), (char) byte);

  byte &= SEVEN_BITS;
  if (self->prefix != SEEN_AT)
    look_for_prefix(self, (char) byte);
  else if (byte == self->settings.s[WS_SIM_S_RETURN])
    run_line(self);
  else if (byte == self->settings.s[WS_SIM_S_BACKSPACE])
    g_string_truncate(self->line, MAX(self->line->len, 1) - 1);
  else if (!g_ascii_iscntrl(byte) && self->line->len <= MAX_COMMAND_BYTES)
    g_string_append_c(self->line, (char) byte);
}

/* The line feed that some hosts send after a command is not meant to abort it. */
static void
abort_set_up(WsSimModem *self, guint8 byte)
{
  if (byte == self->settings.s[WS_SIM_S_LINE_FEED])
    return;
  ws_sim_phone_hang_up(self->phone, WS_SIM_HANGUP_COMMAND);
  finish(self, WS_SIM_RESULT_OK);
}

/* Online state */

static GTimeSpan
get_guard_time(const WsSimModem *self)
{
  return self->settings.s[WS_SIM_S_GUARD] * GUARD_UNIT;
}

static void
escape(gpointer data)
{
  finish(data, WS_SIM_RESULT_OK);
}

static void
look_for_escape(WsSimModem *self, guint8 byte, gint64 now)
{
  GTimeSpan guard = get_guard_time(self);
  gboolean after_silence = now - self->last_data_at >= guard;
  gboolean in_sequence = self->escapes > 0 && self->escapes < ESCAPE_LENGTH;
  self->last_data_at = now;
  if (byte != self->settings.s[WS_SIM_S_ESCAPE] || byte > SEVEN_BITS || self->quirks.ignores_escape)
    self->escapes = 0;
  else if (in_sequence && (!after_silence || guard == 0))
    self->escapes++;
  else
    self->escapes = after_silence ? 1 : 0;

  if (self->escapes == ESCAPE_LENGTH)
    ws_timer_start(self->escape_timer, guard);
  else
    ws_timer_stop(self->escape_timer);
}

void
ws_sim_modem_receive(WsSimModem *self, const guint8 *bytes, gsize length)
{
  /* On a busy machine these bytes can overtake the timer that ends the guard time. */
  gint64 now = ws_clock_now(self->log->clock);
  if (self->escapes == ESCAPE_LENGTH && now - self->last_data_at >= get_guard_time(self))
    escape(self);

  for (; length > 0 && (self->state == COMMAND || self->state == SETTING_UP); bytes++, length--) {
    if (self->state == COMMAND)
      take_command_byte(self, *bytes);
    else
      abort_set_up(self, *bytes);
  }
  if (self->state != ONLINE || length == 0)
    return;
  for (gsize i = 0; i < length; i++)
    look_for_escape(self, bytes[i], now);
  ws_sim_wire_receive(self->wire, bytes, length);
}

void
ws_sim_modem_deliver(WsSimModem *self, const guint8 *bytes, gsize length)
{
  if (self->state == ONLINE)
    g_string_append_len(outbox(self), (const char *) bytes, (gssize) length);
}

/* The box */

WsSimModem *
ws_sim_modem_new(const WsSimLog *log, WsSimPhone *phone, WsSimWire *wire, WsSimModemOutput output,
                 gpointer data)
{
  static const WsSimPhoneFuncs funcs = { .report = on_report, .identify = on_identify };
  WsSimModem *self = g_new(WsSimModem, 1);
  *self = (WsSimModem){
    .log = log,
    .phone = phone,
    .wire = wire,
    .output = output,
    .data = data,
    .unsent = g_string_new(NULL),
    .send_timer = ws_timer_new(log->clock, send_unsent, self),
    .quirks = { .speed = "9600" },
    .dtr = TRUE,
    .line = g_string_new(NULL),
    .escape_timer = ws_timer_new(log->clock, escape, self),
  };
  ws_sim_phone_plug_in(phone, &funcs, self);
  ws_sim_modem_set_power(self, TRUE);
  return self;
}

void
ws_sim_modem_free(WsSimModem *self)
{
  ws_sim_phone_plug_in(self->phone, NULL, NULL);
  ws_timer_free(self->send_timer);
  ws_timer_free(self->escape_timer);
  g_string_free(self->unsent, TRUE);
  g_string_free(self->line, TRUE);
  g_free(self);
}

WsSimModemQuirks *
ws_sim_modem_get_quirks(WsSimModem *self)
{
  return &self->quirks;
}

void
ws_sim_modem_set_power(WsSimModem *self, gboolean on)
{
  if (on == (self->state != OFF))
    return;
  ws_sim_phone_hang_up(self->phone, WS_SIM_HANGUP_POWER);
  ws_sim_hayes_reset(&self->settings);
  ws_sim_modem_discard_output(self);
  g_string_truncate(self->line, 0);
  enter(self, on ? COMMAND : OFF);
}

void
ws_sim_modem_set_dtr(WsSimModem *self, gboolean on)
{
  WsSimDtrAction action = self->dtr && !on ? get_dtr_action(self) : WS_SIM_DTR_IGNORE;
  self->dtr = on;
  if (self->state == OFF || action == WS_SIM_DTR_IGNORE)
    return;

  gboolean was_busy = self->state != COMMAND;
  if (action != WS_SIM_DTR_ESCAPE || self->state == SETTING_UP)
    ws_sim_phone_hang_up(self->phone, WS_SIM_HANGUP_DTR);
  if (action == WS_SIM_DTR_RESET)
    ws_sim_hayes_reset(&self->settings);
  if (was_busy)
    finish(self, WS_SIM_RESULT_OK);
}

void
ws_sim_modem_discard_output(WsSimModem *self)
{
  g_string_truncate(self->unsent, 0);
}
