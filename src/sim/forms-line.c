/* The statements about a bad line, a gateway, and the port that serves the world. */
#include "sim/statement.h"

#include <glib/gi18n.h>

#define DEFAULT_SEED 1
#define MAX_MS 600000

typedef enum {
  STRAY_BEFORE,
  STRAY_AFTER,
  STRAY_AROUND,
} Stray;

static GTimeSpan
milliseconds(const WsSimStatement *s)
{
  return (GTimeSpan) s->number * WS_MSEC;
}

static WsSimFaultOptions *
faults(const WsSimStatement *s)
{
  return ws_sim_faults_get_options(s->world->faults);
}

/* The line */

static void
set_echo(const WsSimStatement *s)
{
  ws_sim_wire_get_options(s->world->wire)->echoes = ws_sim_statement_is_on(s);
}

static void
set_stray(const WsSimStatement *s)
{
  faults(s)->stray_before = s->choice == STRAY_BEFORE || s->choice == STRAY_AROUND;
  faults(s)->stray_after = s->choice == STRAY_AFTER || s->choice == STRAY_AROUND;
}

static void
set_late(const WsSimStatement *s)
{
  faults(s)->late = milliseconds(s);
}

static void
set_slow(const WsSimStatement *s)
{
  faults(s)->slow = milliseconds(s);
}

static void
set_split(const WsSimStatement *s)
{
  faults(s)->split_gap = milliseconds(s);
}

static void
stall(const WsSimStatement *s)
{
  ws_sim_faults_stall(s->world->faults, milliseconds(s));
}

static void
set_random(const WsSimStatement *s)
{
  ws_sim_faults_set_random(s->world->faults, s->number, DEFAULT_SEED);
}

static void
set_seeded_random(const WsSimStatement *s)
{
  ws_sim_faults_set_random(s->world->faults, s->number, s->seed);
}

static void
set_match_speed(const WsSimStatement *s)
{
  s->world->matches_speed = ws_sim_statement_is_on(s);
}

static gboolean
check_gateway(const WsSimStatement *s, GError **error)
{
  return s->world->modem == NULL ||
         ws_sim_refuse(error, _("A gateway cannot stand beside a modem. Leave one of them out."));
}

static void
add_gateway(const WsSimStatement *s)
{
  if (s->world->gateway == NULL)
    s->world->gateway = ws_sim_gateway_new(s->world->wire);
}

/* The port */

static gboolean
check_tcp(const WsSimStatement *s, GError **error)
{
  return ws_sim_port_require(&s->world->port, WS_SIM_PORT_TCP, error);
}

static gboolean
check_link(const WsSimStatement *s, GError **error)
{
  return ws_sim_port_require(&s->world->port, WS_SIM_PORT_LINKED_TERMINAL, error);
}

static void
set_silent(const WsSimStatement *s)
{
  s->world->port.silent = ws_sim_statement_is_on(s);
  ws_sim_port_notify(&s->world->port, WS_SIM_PORT_CHANGE);
}

static void
set_refusals(const WsSimStatement *s)
{
  s->world->port.refusals = (guint) s->number;
}

static void
drop(const WsSimStatement *s)
{
  ws_sim_port_notify(&s->world->port, WS_SIM_PORT_DROP);
}

static void
unplug(const WsSimStatement *s)
{
  s->world->port.unplugged = TRUE;
  ws_sim_port_notify(&s->world->port, WS_SIM_PORT_CHANGE);
}

static void
plug(const WsSimStatement *s)
{
  s->world->port.unplugged = FALSE;
  ws_sim_port_notify(&s->world->port, WS_SIM_PORT_CHANGE);
}

#define ANYWHERE .flags = WS_SIM_FORM_NO_SITE

const WsSimForm ws_sim_line_forms[] = {
  { "line echo on|off", set_echo, ANYWHERE },
  { "line stray before|after|around|off", set_stray, ANYWHERE },
  { "line late N", set_late, 0, MAX_MS, ANYWHERE },
  { "line slow N", set_slow, 0, MAX_MS, ANYWHERE },
  { "line split N", set_split, 0, MAX_MS, ANYWHERE },
  { "line stall N", stall, 0, MAX_MS, ANYWHERE },
  { "line random NUMBER", set_random, 0, 100, ANYWHERE },
  { "line random NUMBER SEED", set_seeded_random, 0, 100, ANYWHERE },
  { "line match-speed on|off", set_match_speed, ANYWHERE },
  { "gateway modbus-tcp", add_gateway, .flags = WS_SIM_FORM_NO_SITE | WS_SIM_FORM_UNTIMED,
    .check = check_gateway },

  { "tcp silent on|off", set_silent, ANYWHERE, .check = check_tcp },
  { "tcp refuse N", set_refusals, 0, 1000000, ANYWHERE, .check = check_tcp },
  { "tcp drop", drop, ANYWHERE, .check = check_tcp },
  { "unplug", unplug, ANYWHERE, .check = check_link },
  { "plug", plug, ANYWHERE, .check = check_link },
  { NULL },
};
