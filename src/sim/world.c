#include "sim/world-private.h"

#include "sim/callout.h"
#include "sim/scenario.h"
#include "sim/statement.h"

#include <glib/gi18n.h>

#define TICK (100 * WS_MSEC)

/* A machine too slow for the `speed` loses plant time, rather than fall ever further behind. */
#define LONGEST_CATCH_UP WS_SEC

static void
run_due_statements(WsSimWorld *self)
{
  while (!g_sequence_is_empty(self->timeline)) {
    GSequenceIter *first = g_sequence_get_begin_iter(self->timeline);
    const WsSimStatement *statement = g_sequence_get(first);
    if (statement->due > self->plant_time)
      return;
    statement->form->apply(statement);
    g_sequence_remove(first);
  }
}

static void
update_callouts(const WsSimWorld *self)
{
  for (guint i = 0; i < self->sites->len; i++)
    ws_sim_callout_update(((WsSimSite *) self->sites->pdata[i])->callout);
}

/* A timed statement that hangs up hands on the request under way, which leads back here. */
static void
catch_up(WsSimWorld *self)
{
  if (self->catching_up)
    return;
  self->catching_up = TRUE;
  gint64 now = ws_clock_now(self->clock);
  GTimeSpan elapsed = MIN(now - self->caught_up_at, LONGEST_CATCH_UP);
  self->owed += (GTimeSpan) ((double) elapsed * self->speed);
  self->caught_up_at = now;

  run_due_statements(self);
  for (; self->owed >= WS_SIM_STEP; self->owed -= WS_SIM_STEP) {
    self->plant_time += WS_SIM_STEP;
    for (guint i = 0; i < self->sites->len; i++)
      ws_sim_plant_step(&((WsSimSite *) self->sites->pdata[i])->plant);
    run_due_statements(self);
  }
  update_callouts(self);
  self->catching_up = FALSE;
}

static void
tick(gpointer data)
{
  WsSimWorld *self = data;
  catch_up(self);
  ws_timer_start(self->tick, TICK);
}

/* A statement goes after those due at the same time, so that they keep the file's order. */
static gint
compare_due(gconstpointer left, gconstpointer right, gpointer added)
{
  const WsSimStatement *a = left;
  const WsSimStatement *b = right;
  if (a->due != b->due)
    return a->due < b->due ? -1 : 1;
  return (left == added) - (right == added);
}

void
ws_sim_world_schedule(WsSimWorld *self, WsSimStatement *statement, GTimeSpan delay)
{
  statement->due = self->plant_time + delay;
  g_sequence_insert_sorted(self->timeline, statement, compare_due, statement);
}

static WsSimLineSpeed
get_speed(gpointer data)
{
  const WsSimWorld *self = data;
  const WsSimSite *site = ws_sim_phone_get_site(self->phone);
  if (site == NULL)
    site = self->sites->pdata[0];
  return ws_sim_cim_get_speed(site->cim);
}

static gboolean
is_complete(const guint8 *bytes, gsize length, gpointer data)
{
  WsSimRequest request;
  return ws_sim_modbus_parse(bytes, length, &request) == length;
}

static gboolean
suits_host(const WsSimWorld *self, WsSimLineSpeed speed)
{
  return (self->host_baud == 0 || self->host_baud == speed.baud) &&
         (self->host_parity == 0 || self->host_parity == speed.parity);
}

static gboolean
hears_host(const WsSimWorld *self, const WsSimSite *site)
{
  if (self->modem != NULL)
    return site == ws_sim_phone_get_site(self->phone);
  if (self->matches_speed && !suits_host(self, ws_sim_cim_get_speed(site->cim)))
    return FALSE;
  return !ws_sim_callout_is_calling(site->callout);
}

/* A gateway passes on only frames that reach it whole and alone. */
static void
send_reply(WsSimWorld *self, WsSimReply *reply, WsSimMishap mishap, gboolean collided)
{
  gboolean damaged = ws_sim_faults_damage(self->faults, mishap, reply->bytes);
  if (self->gateway == NULL)
    ws_sim_faults_add_strays(self->faults, reply->bytes);
  else if (damaged || collided)
    return;
  else
    ws_sim_gateway_wrap(self->gateway, reply);

  ws_sim_faults_disturb(self->faults, mishap, reply);
  if (self->modem != NULL)
    ws_sim_phone_reply(self->phone, reply);
  else
    ws_sim_wire_reply(self->wire, reply);
}

static void
answer(WsSimWorld *self, const WsSimRequest *request)
{
  WsSimMishap mishap = ws_sim_faults_draw(self->faults);
  if (mishap == WS_SIM_MISHAP_LOST_REQUEST)
    return;

  WsSimAnswer on_line = WS_SIM_ANSWER_SILENCE;
  WsSimRequest result = *request;
  GTimeSpan delay = 0;

  for (guint i = 0; i < self->sites->len; i++) {
    WsSimSite *site = self->sites->pdata[i];
    if (!hears_host(self, site))
      continue;
    WsSimRequest copy = *request;
    WsSimAnswer own = ws_sim_site_answer(site, &copy, ws_clock_now(self->clock));
    ws_sim_callout_update(site->callout);
    WsSimAnswer combined = ws_sim_answers_combine(on_line, own);
    if (combined == on_line)
      continue;
    on_line = combined;
    result = copy;
    delay = ws_sim_cim_get_response_delay(site->cim);
  }
  g_autoptr(GByteArray) frame = ws_sim_modbus_reply(&result, on_line);
  WsSimReply reply = { .bytes = frame, .delay = delay };
  send_reply(self, &reply, mishap, on_line == WS_SIM_ANSWER_COLLISION);
}

/* Requests that were sent apart can reach a busy simulator together. */
static void
on_request(const guint8 *bytes, gsize length, gpointer data)
{
  WsSimRequest request;
  catch_up(data);
  for (gsize used = 0; (used = ws_sim_modbus_parse(bytes, length, &request)) > 0;) {
    answer(data, &request);
    bytes += used;
    length -= used;
  }
}

static void
on_early_request(gpointer data)
{
  WsSimWorld *self = data;
  self->early_requests++;
  ws_sim_log_commit(&self->log, ws_sim_log_begin(&self->log, "early-request", NULL, NULL));
}

static gboolean
is_cut_off(const WsSimWorld *self)
{
  return self->port.silent || self->port.unplugged;
}

static void
reach_host(const guint8 *bytes, gsize length, gpointer data)
{
  const WsSimWorld *self = data;
  if (self->output != NULL && !is_cut_off(self))
    self->output(bytes, length, self->output_data);
}

static void
send_to_host(const guint8 *bytes, gsize length, gpointer data)
{
  const WsSimWorld *self = data;
  ws_sim_faults_pass(self->faults, bytes, length);
}

static void
on_output(const guint8 *bytes, gsize length, gpointer data)
{
  const WsSimWorld *self = data;
  if (self->modem != NULL)
    ws_sim_modem_deliver(self->modem, bytes, length);
  else
    send_to_host(bytes, length, data);
}

static void
on_echo(const guint8 *bytes, gsize length, gpointer data)
{
  const WsSimWorld *self = data;
  if (self->gateway == NULL)
    on_output(bytes, length, data);
}

gboolean
ws_sim_world_attach(WsSimWorld *self, WsSimPortKind kind, WsSimFaultsOutput output,
                    WsSimPortFunc func, gpointer data, GError **error)
{
  if (kind == WS_SIM_PORT_TCP && self->modem != NULL)
    return ws_sim_refuse(error, _("A modem cannot be served on TCP. Leave out “modem” or --tcp."));
  if (!ws_sim_port_set_kind(&self->port, kind, error))
    return FALSE;
  self->port.func = func;
  self->port.data = data;
  ws_sim_world_set_output(self, output, data);
  return TRUE;
}

void
ws_sim_world_detach(WsSimWorld *self)
{
  self->port.func = NULL;
  ws_sim_world_set_output(self, NULL, NULL);
}

void
ws_sim_world_add_modem(WsSimWorld *self)
{
  if (self->modem != NULL)
    return;
  ws_sim_wire_hang_up(self->wire);
  for (guint i = 0; i < self->sites->len; i++)
    ws_sim_cim_log_off(((WsSimSite *) self->sites->pdata[i])->cim);
  self->modem = ws_sim_modem_new(&self->log, self->phone, self->wire, send_to_host, self);
  ws_sim_modem_set_dtr(self->modem, !self->port_closed);
}

WsSimWorld *
ws_sim_world_new(WsClock *clock, const char *scenario, GError **error)
{
  return ws_sim_world_new_copy(clock, scenario, 0, 0, error);
}

WsSimWorld *
ws_sim_world_new_copy(WsClock *clock, const char *scenario, guint copy, guint copies,
                      GError **error)
{
  static const WsSimWireFuncs wire_funcs = {
    .get_speed = get_speed,
    .is_complete = is_complete,
    .request = on_request,
    .early_request = on_early_request,
    .echo = on_echo,
    .output = on_output,
  };
  g_autoptr(WsSimWorld) self = g_new(WsSimWorld, 1);
  *self = (WsSimWorld){
    .clock = clock,
    .wire = ws_sim_wire_new(clock, &wire_funcs, self),
    .log = { .clock = clock, .start = ws_clock_now(clock), .copy = copy },
    .copy = copy,
    .copies = copies,
    .sites = g_ptr_array_new_with_free_func((GDestroyNotify) ws_sim_site_free),
    .speed = 1,
    .caught_up_at = ws_clock_now(clock),
    .tick = ws_timer_new(clock, tick, self),
    .timeline = g_sequence_new((GDestroyNotify) ws_sim_statement_free),
  };
  self->faults = ws_sim_faults_new(&self->log, reach_host, self);
  self->phone = ws_sim_phone_new(&self->log, self->sites, self->wire);
  if (!ws_sim_scenario_run(self, scenario, error))
    return NULL;
  update_callouts(self);
  ws_timer_start(self->tick, TICK);
  return g_steal_pointer(&self);
}

void
ws_sim_world_free(WsSimWorld *self)
{
  g_sequence_free(self->timeline);
  ws_timer_free(self->tick);
  g_clear_pointer(&self->modem, ws_sim_modem_free);
  ws_sim_phone_free(self->phone);
  g_ptr_array_unref(self->sites);
  g_clear_pointer(&self->gateway, ws_sim_gateway_free);
  ws_sim_faults_free(self->faults);
  ws_sim_wire_free(self->wire);
  g_free(self);
}

void
ws_sim_world_set_output(WsSimWorld *self,
                        void (*func)(const guint8 *bytes, gsize length, gpointer data),
                        gpointer data)
{
  self->output = func;
  self->output_data = data;
}

void
ws_sim_world_set_log(WsSimWorld *self, void (*func)(const char *line, gpointer data), gpointer data)
{
  self->log.func = func;
  self->log.data = data;
}

void
ws_sim_world_receive(WsSimWorld *self, const guint8 *bytes, gsize length)
{
  if (is_cut_off(self))
    return;
  if (self->port_closed)
    ws_sim_world_set_dtr(self, TRUE);
  if (self->modem != NULL)
    ws_sim_modem_receive(self->modem, bytes, length);
  else if (self->gateway != NULL)
    ws_sim_gateway_receive(self->gateway, bytes, length);
  else
    ws_sim_wire_receive(self->wire, bytes, length);
}

void
ws_sim_world_hang_up(WsSimWorld *self)
{
  ws_sim_wire_hang_up(self->wire);
  ws_sim_world_set_dtr(self, FALSE);
  if (self->modem != NULL)
    ws_sim_modem_discard_output(self->modem);
  if (self->gateway != NULL)
    ws_sim_gateway_reset(self->gateway);
  ws_sim_faults_discard_held(self->faults);
  self->port_closed = TRUE;
}

void
ws_sim_world_set_dtr(WsSimWorld *self, gboolean on)
{
  self->port_closed = FALSE;
  if (self->modem != NULL)
    ws_sim_modem_set_dtr(self->modem, on);
}

void
ws_sim_world_set_host_port(WsSimWorld *self, guint baud, char parity)
{
  if (baud == self->host_baud && parity == self->host_parity)
    return;
  /* A request under way was sent with the old settings. */
  ws_sim_wire_end_request(self->wire);
  self->host_baud = baud;
  self->host_parity = parity;
}

gboolean
ws_sim_world_run(WsSimWorld *self, const char *statement, GError **error)
{
  catch_up(self);
  gboolean done = ws_sim_scenario_run_line(self, statement, error);
  update_callouts(self);
  return done;
}

guint
ws_sim_world_get_early_requests(const WsSimWorld *self)
{
  return self->early_requests;
}
