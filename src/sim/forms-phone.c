/* The statements about the modem, the phone network and callouts. */
#include "sim/callout.h"
#include "sim/statement.h"

#include <glib/gi18n.h>

static GTimeSpan
seconds(const WsSimStatement *s)
{
  return (GTimeSpan) (s->number * WS_SEC);
}

/* The modem */

static gboolean
check_modem(const WsSimStatement *s, GError **error)
{
  return s->world->modem != NULL ||
         ws_sim_refuse(error, _("There is no modem yet. Put “modem” before this."));
}

static WsSimModemQuirks *
quirks(const WsSimStatement *s)
{
  return ws_sim_modem_get_quirks(s->world->modem);
}

static gboolean
check_room_for_modem(const WsSimStatement *s, GError **error)
{
  return (s->world->gateway == NULL && s->world->port.kind != WS_SIM_PORT_TCP) ||
         ws_sim_refuse(error, _("A modem needs a serial port. Leave out “gateway” and --tcp."));
}

static void
add_modem(const WsSimStatement *s)
{
  ws_sim_world_add_modem(s->world);
}

static void
set_echo(const WsSimStatement *s)
{
  quirks(s)->always_echoes = ws_sim_statement_is_on(s);
}

static void
set_results(const WsSimStatement *s)
{
  quirks(s)->always_numeric = ws_sim_statement_is_on(s);
}

static void
set_dtr(const WsSimStatement *s)
{
  quirks(s)->ignores_dtr = ws_sim_statement_is_on(s);
}

static void
set_escape(const WsSimStatement *s)
{
  quirks(s)->ignores_escape = ws_sim_statement_is_on(s);
}

static void
set_connect_text(const WsSimStatement *s)
{
  g_strlcpy(quirks(s)->speed, s->text, sizeof quirks(s)->speed);
}

static void
set_power(const WsSimStatement *s)
{
  ws_sim_modem_set_power(s->world->modem, ws_sim_statement_is_on(s));
}

static void
cycle_power(const WsSimStatement *s)
{
  ws_sim_modem_set_power(s->world->modem, FALSE);
  ws_sim_modem_set_power(s->world->modem, TRUE);
}

/* The network */

static WsSimPhoneOptions *
network(const WsSimStatement *s)
{
  return ws_sim_phone_get_options(s->world->phone);
}

static gboolean
check_phone(const WsSimStatement *s, GError **error)
{
  const WsSimSite *holder = ws_sim_phone_find_site(s->world->phone, s->text);
  if ((holder == NULL || holder == s->site) && !ws_sim_phone_reaches_host(s->world->phone, s->text))
    return TRUE;
  return ws_sim_refuse(error, _("The number “%s” is taken. Choose another."), s->text);
}

static gboolean
check_host_phone(const WsSimStatement *s, GError **error)
{
  return ws_sim_phone_find_site(s->world->phone, s->text) == NULL ||
         ws_sim_refuse(error, _("The number “%s” is taken. Choose another."), s->text);
}

static void
set_phone(const WsSimStatement *s)
{
  g_strlcpy(s->site->phone, s->text, sizeof s->site->phone);
}

static void
set_host_phone(const WsSimStatement *s)
{
  g_strlcpy(network(s)->host_number, s->text, sizeof network(s)->host_number);
}

static void
set_connect_time(const WsSimStatement *s)
{
  network(s)->connect_time = seconds(s);
}

static void
set_ring_time(const WsSimStatement *s)
{
  network(s)->ring_time = (GTimeSpan) MAX(seconds(s), 100 * WS_MSEC);
}

static void
set_caller_id(const WsSimStatement *s)
{
  network(s)->caller_id = ws_sim_statement_is_on(s);
}

static void
set_dial_tone(const WsSimStatement *s)
{
  network(s)->dial_tone = ws_sim_statement_is_on(s);
}

static void
fail_next_dial(const WsSimStatement *s)
{
  static const WsSimResult results[] = { WS_SIM_RESULT_BUSY, WS_SIM_RESULT_NO_ANSWER,
                                         WS_SIM_RESULT_NO_CARRIER, WS_SIM_RESULT_VOICE };
  ws_sim_phone_fail_next_dial(s->world->phone, results[s->choice]);
}

static void
drop(const WsSimStatement *s)
{
  ws_sim_phone_drop(s->world->phone);
}

static void
drop_later(const WsSimStatement *s)
{
  ws_sim_phone_drop_after(s->world->phone, (guint) s->number, !ws_sim_statement_is_on(s));
}

static void
call_host(const WsSimStatement *s)
{
  ws_sim_phone_call_host(s->world->phone, (WsSimParty) s->choice, s->text != NULL ? s->text : "",
                         NULL);
}

/* Callouts */

static void
enable_callout(const WsSimStatement *s)
{
  ws_sim_cim_set_callout_enabled(s->site->cim, ws_sim_statement_is_on(s));
  if (!ws_sim_statement_is_on(s))
    ws_sim_callout_cancel(s->site->callout);
}

static void
set_number(const WsSimStatement *s)
{
  ws_sim_cim_set_number(s->site->cim, s->choice, s->text);
}

static void
set_attempts(const WsSimStatement *s)
{
  ws_sim_cim_set_attempts(s->site->cim, s->choice, (guint) s->number);
}

static void
set_call_all(const WsSimStatement *s)
{
  ws_sim_cim_set_call_all(s->site->cim, ws_sim_statement_is_on(s));
}

static void
set_pause(const WsSimStatement *s)
{
  ws_sim_callout_set_pause(s->site->callout, seconds(s));
}

static void
force_callout(const WsSimStatement *s)
{
  ws_sim_callout_force(s->site->callout, (WsSimReason) s->choice);
}

#define MODEM .flags = WS_SIM_FORM_NO_SITE, .check = check_modem
#define WORLD_WIDE (WS_SIM_FORM_NO_SITE | WS_SIM_FORM_UNTIMED)
#define PHONE_BYTES WS_SIM_CIM_PHONE_BYTES

const WsSimForm ws_sim_phone_forms[] = {
  { "modem", add_modem, .flags = WORLD_WIDE, .check = check_room_for_modem },
  { "modem echo stuck|normal", set_echo, MODEM },
  { "modem results numeric|normal", set_results, MODEM },
  { "modem dtr ignore|normal", set_dtr, MODEM },
  { "modem escape ignore|normal", set_escape, MODEM },
  { "modem connect TEXT", set_connect_text, 0, WS_SIM_MODEM_SPEED_BYTES, MODEM },
  { "modem power on|off", set_power, MODEM },
  { "modem power cycle", cycle_power, MODEM },

  { "modem connect-time NUMBER", set_connect_time, 0, 300, MODEM },
  { "modem ring-time NUMBER", set_ring_time, 0, 60, MODEM },
  { "modem caller-id on|off", set_caller_id, MODEM },
  { "modem dialtone on|off", set_dial_tone, MODEM },
  { "modem next-dial busy|no-answer|no-carrier|voice", fail_next_dial, MODEM },
  { "modem drop", drop, MODEM },
  { "modem drop-after|drop-during N", drop_later, 1, 1000000, MODEM },
  { "call voice|missed|modem", call_host, MODEM },
  { "call voice|missed|modem PHONE", call_host, 1, PHONE_BYTES, MODEM },
  { "host-phone PHONE", set_host_phone, 1, PHONE_BYTES, .flags = WORLD_WIDE,
    .check = check_host_phone },
  { "phone PHONE", set_phone, 1, PHONE_BYTES, .flags = WS_SIM_FORM_UNTIMED, .check = check_phone },

  { "callout on|off", enable_callout },
  { "callout number 1|2|3 TEXT", set_number, 0, PHONE_BYTES },
  { "callout attempts 1|2|3 N", set_attempts, 0, 9 },
  { "callout all on|off", set_call_all },
  { "callout pause NUMBER", set_pause, 0, 3600 },
  { "callout now", force_callout },
  { "callout now requested|removed|added|bad-response", force_callout },
  { NULL },
};
