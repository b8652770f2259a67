#include "line/modem.h"

#include <glib/gi18n.h>

#include "line/hayes.h"
#include "model/error.h"

#define COMMAND_TIMEOUT (3 * WS_SEC)
#define CALL_TIMEOUT (90 * WS_SEC) /* longer than a modem's own wait for a carrier */
#define COMMAND_PAUSE (100 * WS_MSEC)
#define RESET_PAUSE (600 * WS_MSEC)
#define RING_IN_FLIGHT (2 * WS_SEC) /* one that was on its way when the modem picked up */
#define CONNECT_PAUSE (500 * WS_MSEC)
#define DTR_PULSE (600 * WS_MSEC)
#define GUARD_TIME (1200 * WS_MSEC) /* a second by the standard, around +++ */

enum {
  LONGEST_LINE = 128,
  ESCAPES = 2,
};

typedef enum {
  ON_HOOK,
  CALLING, /* dialling or answering */
  ONLINE,
  UNSURE, /* the call is over or is being ended, but the modem has not confirmed it */
} Hook;

typedef enum {
  AWAIT_TIME,
  AWAIT_OK,   /* or ERROR */
  AWAIT_CALL, /* CONNECT, or why not */
} Await;

/* `result` is WS_HAYES_OTHER when the time ran out. */
typedef void (*Step)(WsModem *self, WsHayesResult result);

/* What is sent to set the modem up, in order. */
typedef enum {
  SETUP_RESET,
  SETUP_INIT,
  SETUP_NO_AUTO_ANSWER,
  SETUP_CALLER_ID,
  SETUP_OLD_CALLER_ID,
  SETUP_DONE,
} SetupStage;

struct WsModem {
  WsLine *line;
  char *port;
  WsClock *clock;
  const WsModemListener *listener;
  gpointer listener_data;

  Hook hook;
  GString *heard; /* the line so far; online, the last bytes */
  gint64 heard_at;
  gboolean numeric; /* it gives its results as numbers */

  guint rings;
  gint64 rang_at;
  gint64 answered_at; /* 0 unless it is answering */
  char *caller;

  WsTimer *timer;
  Await await;
  Step next;
  WsModemDoneFunc done;
  gpointer done_data;

  char *init;
  WsModemSetup setup;
  SetupStage stage;
  gboolean recovering; /* this hang-up is part of a reset */
  guint escapes;
};

static void
wait_for(WsModem *self, Await await, GTimeSpan limit, Step next)
{
  self->await = await;
  self->next = next;
  ws_timer_start(self->timer, limit);
}

static void
proceed(WsModem *self, WsHayesResult result)
{
  Step next = self->next;
  ws_modem_cancel(self);
  next(self, result);
}

static void
on_timer(gpointer data)
{
  proceed(data, WS_HAYES_OTHER);
}

static void
send_raw(WsModem *self, const char *text)
{
  self->listener->trace('>', text, self->listener_data);
  ws_line_write(self->line, (const guint8 *) text, strlen(text));
}

static void
send_command(WsModem *self, const char *command, Await await, Step next)
{
  g_autofree char *line = g_strconcat(command, "\r", NULL);
  send_raw(self, line);
  wait_for(self, await, await == AWAIT_CALL ? CALL_TIMEOUT : COMMAND_TIMEOUT, next);
}

static void
begin(WsModem *self, WsModemDoneFunc done, gpointer data)
{
  ws_modem_cancel(self);
  self->done = done;
  self->done_data = data;
  self->recovering = FALSE;
}

/* Takes over `error`. */
static void
finish(WsModem *self, GError *error)
{
  self->done(error, self->done_data);
  g_clear_error(&error);
}

static void
succeed(WsModem *self, WsHayesResult unused)
{
  finish(self, NULL);
}

static GError *
silent_error(const WsModem *self)
{
  return g_error_new(WS_ERROR, WS_ERROR_MODEM,
                     _("No modem answers on %s. Check that it is switched on and plugged in, and "
                       "that this is its port."),
                     self->port);
}

/* Hanging up */

static void run_setup(WsModem *self, WsHayesResult unused);
static void send_hook_command(WsModem *self, WsHayesResult unused);

static void
send_escape(WsModem *self, WsHayesResult unused)
{
  g_string_truncate(self->heard, 0);
  send_raw(self, "+++");
  wait_for(self, AWAIT_OK, 2 * GUARD_TIME, send_hook_command);
}

static void
escape(WsModem *self)
{
  self->escapes++;
  wait_for(self, AWAIT_TIME, GUARD_TIME, send_escape);
}

static void
on_hook_result(WsModem *self, WsHayesResult result)
{
  if (result == WS_HAYES_OK) {
    self->hook = ON_HOOK;
    wait_for(self, AWAIT_TIME, COMMAND_PAUSE, self->recovering ? run_setup : succeed);
  } else if (self->escapes < (self->recovering ? 1 : ESCAPES)) {
    escape(self);
  } else if (self->recovering) {
    /* Its stored settings may turn result codes off, which the init string would put right. */
    self->hook = ON_HOOK;
    self->stage = SETUP_INIT;
    if (*self->init != '\0')
      run_setup(self, result);
    else
      finish(self, silent_error(self));
  } else {
    self->hook = ON_HOOK; /* nothing more can be done, and the next reset tries again */
    finish(self, g_error_new(WS_ERROR, WS_ERROR_MODEM,
                             _("The modem on %s did not confirm that it has hung up, so the call "
                               "may still be open. Switch the modem off and on."),
                             self->port));
  }
}

static void
send_hook_command(WsModem *self, WsHayesResult unused)
{
  g_string_truncate(self->heard, 0);
  send_command(self, "ATH0", AWAIT_OK, on_hook_result);
}

static void
raise_dtr(WsModem *self, WsHayesResult unused)
{
  ws_line_set_dtr(self->line, TRUE);
  wait_for(self, AWAIT_TIME, DTR_PULSE, send_hook_command);
}

static void
end_call(WsModem *self, WsHayesResult unused)
{
  gboolean online = self->hook == ONLINE;
  self->hook = UNSURE;
  self->escapes = 0;
  if (!online)
    wait_for(self, AWAIT_TIME, COMMAND_PAUSE, send_hook_command);
  else if (ws_line_set_dtr(self->line, FALSE))
    wait_for(self, AWAIT_TIME, DTR_PULSE, raise_dtr);
  else
    escape(self);
}

void
ws_modem_hang_up(WsModem *self, WsModemDoneFunc done, gpointer data)
{
  begin(self, done, data);
  if (self->hook == CALLING) {
    send_raw(self, "\r"); /* any character stops the dialling */
    wait_for(self, AWAIT_CALL, GUARD_TIME, end_call);
  } else {
    end_call(self, WS_HAYES_OTHER);
  }
}

/* Setting up */

static const char *
setup_command(const WsModem *self)
{
  gboolean answering = (self->setup & WS_MODEM_FOR_ANSWERING) != 0;
  const char *const commands[] = {
    [SETUP_RESET] = (self->setup & WS_MODEM_RESET) != 0 ? "ATZ" : "",
    [SETUP_INIT] = self->init,
    [SETUP_NO_AUTO_ANSWER] = answering ? "ATS0=0" : "",
    [SETUP_CALLER_ID] = answering ? "AT+VCID=1" : "",
    [SETUP_OLD_CALLER_ID] = answering ? "AT#CID=1" : "",
  };
  return commands[self->stage];
}

static void
on_setup_result(WsModem *self, WsHayesResult result)
{
  gboolean optional = self->stage >= SETUP_CALLER_ID;
  if (result == WS_HAYES_OTHER && self->stage == SETUP_RESET && !self->recovering) {
    /* It may be in a call that a program left up when it crashed. */
    self->recovering = TRUE;
    self->hook = ONLINE;
    end_call(self, result);
  } else if (result == WS_HAYES_OTHER && !optional) {
    finish(self, silent_error(self));
  } else if (result == WS_HAYES_ERROR && !optional) {
    finish(self, g_error_new(WS_ERROR, WS_ERROR_INVALID,
                             _("The modem refused “%s”. Correct the init string under Connect "
                               "Using, by the modem’s manual."),
                             setup_command(self)));
  } else {
    GTimeSpan pause = self->stage == SETUP_RESET ? RESET_PAUSE : COMMAND_PAUSE;
    self->stage = optional && result == WS_HAYES_OK ? SETUP_DONE : self->stage + 1;
    wait_for(self, AWAIT_TIME, pause, run_setup);
  }
}

static void
run_setup(WsModem *self, WsHayesResult unused)
{
  while (self->stage < SETUP_DONE && *setup_command(self) == '\0')
    self->stage++;
  if (self->stage == SETUP_DONE || self->hook == ONLINE)
    finish(self, NULL);
  else
    send_command(self, setup_command(self), AWAIT_OK, on_setup_result);
}

void
ws_modem_set_up(WsModem *self, const char *init, WsModemSetup setup, WsModemDoneFunc done,
                gpointer data)
{
  begin(self, done, data);
  g_free(self->init);
  self->init = g_strdup(init);
  self->setup = setup;
  self->stage = SETUP_RESET;
  wait_for(self, AWAIT_TIME, COMMAND_PAUSE, run_setup);
}

/* Calling */

static GError *
call_error(const WsModem *self, WsHayesResult result)
{
  static const struct {
    WsErrorCode code;
    const char *message;
  } errors[] = {
    [WS_HAYES_BUSY] = { WS_ERROR_CALL_FAILED,
                        N_("The line is busy. The site may be calling out; try again shortly.") },
    [WS_HAYES_NO_ANSWER] = { WS_ERROR_CALL_FAILED, N_("There was no answer. Check the phone number "
                                                      "and the CIM’s power.") },
    [WS_HAYES_NO_CARRIER] = { WS_ERROR_CALL_FAILED,
                              N_("No modem answered the call (no carrier). Check the phone number, "
                                 "and that the site is not in Fixed Modbus mode.") },
    [WS_HAYES_VOICE] = { WS_ERROR_MODEM,
                         N_("A person answered, not a modem. Check the phone number.") },
    [WS_HAYES_NO_DIALTONE] = { WS_ERROR_MODEM, N_("There is no dial tone. Check that the phone "
                                                  "line is plugged into "
                                                  "the modem and is not in use.") },
    [WS_HAYES_BARRED] = { WS_ERROR_MODEM,
                          N_("The modem will not dial this number again yet, because it has failed "
                             "too often. Wait, or switch the modem off and on.") },
    [WS_HAYES_ERROR] = { WS_ERROR_MODEM,
                         N_("The modem refused to make the call. Check the phone number and the "
                            "init string.") },
  };
  if (result == WS_HAYES_OTHER)
    return silent_error(self);
  return g_error_new_literal(WS_ERROR, (gint) errors[result].code, _(errors[result].message));
}

static void
on_call_result(WsModem *self, WsHayesResult result)
{
  if (result == WS_HAYES_CONNECT) {
    wait_for(self, AWAIT_TIME, CONNECT_PAUSE, succeed);
    return;
  }
  if (result != WS_HAYES_OTHER)
    self->hook = ON_HOOK;
  finish(self, call_error(self, result));
}

static void
pick_up(WsModem *self, const char *command)
{
  self->hook = CALLING;
  self->rings = 0;
  send_command(self, command, AWAIT_CALL, on_call_result);
}

void
ws_modem_dial(WsModem *self, const char *number, gboolean pulse, WsModemDoneFunc done,
              gpointer data)
{
  g_autofree char *command = g_strconcat(pulse ? "ATDP" : "ATDT", number, NULL);
  begin(self, done, data);
  self->answered_at = 0;
  pick_up(self, command);
}

static void
send_answer(WsModem *self, WsHayesResult unused)
{
  if (self->hook == ONLINE) {
    self->rings = 0;
    on_call_result(self, WS_HAYES_CONNECT);
  } else {
    self->answered_at = ws_clock_now(self->clock);
    pick_up(self, "ATA");
  }
}

void
ws_modem_answer(WsModem *self, WsModemDoneFunc done, gpointer data)
{
  begin(self, done, data);
  wait_for(self, AWAIT_TIME, COMMAND_PAUSE, send_answer);
}

/* Listening */

static void
note_ring(WsModem *self, gboolean picked_up)
{
  guint before = ws_modem_get_rings(self);
  gint64 now = ws_clock_now(self->clock);
  if (now - self->rang_at >= WS_LONGEST_RING_GAP && !picked_up)
    g_clear_pointer(&self->caller, g_free);
  self->rings = picked_up ? G_MAXUINT : before + 1;
  self->rang_at = now;
  self->listener->rang(self->listener_data);
}

static gboolean
is_awaited(const WsModem *self, WsHayesResult result)
{
  if (self->next == NULL || self->await == AWAIT_TIME)
    return FALSE;
  if (self->await == AWAIT_OK)
    return result == WS_HAYES_OK || result == WS_HAYES_ERROR;
  return result == WS_HAYES_ERROR || result >= WS_HAYES_CONNECT;
}

/* A modem that has picked up does not ring, unless it has lost power meanwhile. */
static gboolean
has_forgotten_call(const WsModem *self, WsHayesResult result)
{
  return result == WS_HAYES_RING && self->hook == CALLING && self->answered_at != 0 &&
         ws_clock_now(self->clock) - self->answered_at > RING_IN_FLIGHT;
}

static void
on_line(WsModem *self, const char *line)
{
  WsHayesResult result = ws_hayes_parse(line);
  Hook before = self->hook;
  if (has_forgotten_call(self, result))
    result = WS_HAYES_NO_CARRIER;
  /* While a call is ending, what is not a result may be the site's data. */
  if (result != WS_HAYES_OTHER || before != UNSURE)
    self->listener->trace('<', line, self->listener_data);

  if (result == WS_HAYES_OK)
    self->numeric = g_ascii_isdigit(*line);
  if (result == WS_HAYES_CONNECT && before != UNSURE)
    self->hook = ONLINE;

  if (result == WS_HAYES_CALLER_ID) {
    g_free(self->caller);
    self->caller = ws_hayes_parse_caller(line);
    self->rang_at = ws_clock_now(self->clock); /* in some countries it comes before the ring */
  } else if (before == ON_HOOK && (result == WS_HAYES_RING || result == WS_HAYES_CONNECT)) {
    note_ring(self, result == WS_HAYES_CONNECT);
  } else if (is_awaited(self, result)) {
    proceed(self, result);
  }
}

static void
receive_text(WsModem *self, guint8 byte)
{
  if (byte != '\r' && byte != '\n') {
    if (self->heard->len < LONGEST_LINE && g_ascii_isprint(byte))
      g_string_append_c(self->heard, (char) byte);
    return;
  }
  g_autofree char *line = g_strstrip(g_strdup(self->heard->str));
  g_string_truncate(self->heard, 0);
  if (*line != '\0')
    on_line(self, line);
}

/* The words may break into a reply. A bare 3 could be part of one, so it counts only alone. */
static void
receive_data(WsModem *self, guint8 byte)
{
  static const char words[] = "\r\nNO CARRIER\r";
  GString *tail = self->heard;
  g_string_append_c(tail, byte != 0 ? (char) byte : ' ');
  if (tail->len > strlen(words))
    g_string_erase(tail, 0, 1);

  if (g_str_equal(tail->str, words) || (self->numeric && g_str_equal(tail->str, "3\r"))) {
    g_string_truncate(tail, 0);
    self->hook = UNSURE;
    self->rings = 0;
    self->listener->trace('<', "NO CARRIER", self->listener_data);
    self->listener->dropped(self->listener_data);
  }
}

void
ws_modem_receive(WsModem *self, const guint8 *bytes, gsize length)
{
  gint64 now = ws_clock_now(self->clock);
  if (self->hook == ONLINE && self->numeric && now - self->heard_at > 30 * WS_MSEC)
    g_string_truncate(self->heard, 0);
  self->heard_at = now;

  for (gsize i = 0; i < length; i++) {
    if (self->hook == ONLINE)
      receive_data(self, bytes[i]);
    else
      receive_text(self, bytes[i]);
  }
}

WsModem *
ws_modem_new(WsLine *line, const char *port, WsClock *clock, const WsModemListener *listener,
             gpointer data)
{
  WsModem *self = g_new(WsModem, 1);
  *self = (WsModem){ line, g_strdup(port), clock, listener, data, .heard = g_string_new(NULL) };
  self->timer = ws_timer_new(clock, on_timer, self);
  return self;
}

void
ws_modem_free(WsModem *self)
{
  ws_timer_free(self->timer);
  g_string_free(self->heard, TRUE);
  g_free(self->port);
  g_free(self->caller);
  g_free(self->init);
  g_free(self);
}

void
ws_modem_cancel(WsModem *self)
{
  ws_timer_stop(self->timer);
  self->next = NULL;
}

gboolean
ws_modem_is_off_hook(const WsModem *self)
{
  return self->hook != ON_HOOK;
}

guint
ws_modem_get_rings(const WsModem *self)
{
  return ws_clock_now(self->clock) - self->rang_at < WS_LONGEST_RING_GAP ? self->rings : 0;
}

const char *
ws_modem_get_caller(const WsModem *self)
{
  return self->caller;
}
