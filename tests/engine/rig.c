#include "rig.h"

#include "memory-line.h"

#define PATIENCE (600 * WS_SEC)

static void
on_written(const guint8 *bytes, gsize length, gpointer data)
{
  Rig *self = data;
  Frame *frame = g_new(Frame, 1);
  *frame = (Frame){ ws_clock_now(self->clock), to_hex(bytes, length) };
  g_ptr_array_add(self->frames, frame);
  if (!self->unplugged && (self->filter == NULL || self->filter(self, bytes, length)))
    ws_sim_world_receive(self->world, bytes, length);
}

static void
on_closed(gpointer data)
{
  Rig *self = data;
  self->line = NULL;
  ws_sim_world_hang_up(self->world);
}

static gboolean
set_dtr(gboolean raised, gpointer data)
{
  ws_sim_world_set_dtr(((Rig *) data)->world, raised);
  return TRUE;
}

static void
on_logged(const char *line, gpointer data)
{
  g_ptr_array_add(((Rig *) data)->log, g_strdup(line));
}

static WsLine *
open_line(const WsConnection *connection, WsClock *clock, gpointer data, GError **error)
{
  static const MemoryLineEnd end = { on_written, set_dtr, on_closed };
  Rig *self = data;
  g_assert_null(self->line);
  if (self->unplugged)
    g_set_error(error, WS_ERROR, self->busy ? WS_ERROR_PORT_BUSY : WS_ERROR_PORT_MISSING,
                "No such port.");
  else
    self->line = memory_line_new(&end, self);
  WsPortSettings settings = ws_connection_get_port_settings(connection);
  ws_sim_world_set_host_port(self->world, settings.baud, "NEOMS"[settings.parity]);
  ws_sim_world_set_dtr(self->world, self->line != NULL);
  return self->line;
}

static void
on_output(const guint8 *bytes, gsize length, gpointer data)
{
  Rig *self = data;
  if (self->line != NULL && !self->unplugged)
    ws_line_emit_received(self->line, bytes, length);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  g_ptr_array_add(((Rig *) data)->events, ws_event_copy(event));
}

static void
frame_free(gpointer data)
{
  g_free(((Frame *) data)->hex);
  g_free(data);
}

Rig *
rig_new(const char *scenario)
{
  g_autoptr(GError) error = NULL;
  Rig *self = g_new0(Rig, 1);
  self->clock = ws_clock_new_manual(G_GINT64_CONSTANT(1767621802) * WS_SEC);
  self->world = ws_sim_world_new(self->clock, scenario, &error);
  g_assert_no_error(error);
  ws_sim_world_set_output(self->world, on_output, self);
  self->log = g_ptr_array_new_with_free_func(g_free);
  ws_sim_world_set_log(self->world, on_logged, self);
  self->station = ws_station_new(&(WsHost){ self->clock, open_line, on_event, self });
  self->connection = ws_connection_new();
  self->frames = g_ptr_array_new_with_free_func(frame_free);
  self->events = g_ptr_array_new_with_free_func((GDestroyNotify) ws_event_free);
  return self;
}

void
rig_free(Rig *self)
{
  if (!self->may_be_early)
    g_assert_cmpuint(ws_sim_world_get_early_requests(self->world), ==, 0);
  ws_station_free(self->station);
  ws_sim_world_free(self->world);
  ws_clock_free(self->clock);
  ws_connection_free(self->connection);
  g_ptr_array_unref(self->log);
  g_ptr_array_unref(self->frames);
  g_ptr_array_unref(self->events);
  g_free(self);
}

void
rig_run(Rig *self, const char *statement)
{
  g_autoptr(GError) error = NULL;
  ws_sim_world_run(self->world, statement, &error);
  g_assert_no_error(error);
}

void
rig_advance(Rig *self, GTimeSpan span)
{
  ws_clock_advance(self->clock, span);
  self->seen = self->events->len;
}

void
rig_unplug(Rig *self)
{
  g_autoptr(GError) error = g_error_new(WS_ERROR, WS_ERROR_LINK_LOST, "Unplugged.");
  self->unplugged = TRUE;
  ws_line_emit_lost(self->line, error);
}

void
rig_connect(Rig *self, const char *name)
{
  g_autoptr(WsSite) site = ws_site_new(name);
  ws_station_connect(self->station, site, self->connection, WS_CONNECT_ADOPT);
}

Rig *
rig_new_watching(const char *scenario)
{
  Rig *self = rig_new(scenario);
  rig_connect(self, "EastWing");
  rig_next(self, WS_EVENT_SWEEP);
  return self;
}

static const WsEvent *
event_at(Rig *self, guint index, gint64 deadline)
{
  while (index >= self->events->len) {
    g_assert_cmpint(ws_clock_now(self->clock), <, deadline);
    ws_clock_advance(self->clock, WS_MSEC);
  }
  return self->events->pdata[index];
}

static const WsEvent *
next_before(Rig *self, WsEventKind kind, gint64 deadline)
{
  for (;;) {
    const WsEvent *event = event_at(self, self->seen++, deadline);
    if (event->kind == kind)
      return event;
  }
}

static gint64
deadline_from_now(const Rig *self)
{
  return ws_clock_now(self->clock) + PATIENCE;
}

const WsEvent *
rig_next(Rig *self, WsEventKind kind)
{
  return next_before(self, kind, deadline_from_now(self));
}

const WsEvent *
rig_next_state(Rig *self, WsSiteState state)
{
  for (gint64 deadline = deadline_from_now(self);;) {
    const WsEvent *event = next_before(self, WS_EVENT_SITE, deadline);
    if (event->state == state)
      return event;
    if (event->state == WS_SITE_IDLE)
      g_error("The connection ended: %s", event->message);
  }
}

const WsReading *
rig_next_reading(Rig *self, guint address)
{
  for (gint64 deadline = deadline_from_now(self);;) {
    const WsReading *reading = next_before(self, WS_EVENT_READING, deadline)->reading;
    if (reading->address == address)
      return reading;
  }
}

const WsReading *
rig_reading(const Rig *self, guint address)
{
  for (guint i = self->events->len; i-- > 0;) {
    const WsEvent *event = self->events->pdata[i];
    if (event->kind == WS_EVENT_READING && event->reading->address == address)
      return event->reading;
  }
  g_error("Controller %u has not been read", address);
}

const WsReading *
rig_await(Rig *self, guint address, const char *point, const char *text)
{
  for (gint64 deadline = deadline_from_now(self);;) {
    const WsReading *reading = next_before(self, WS_EVENT_READING, deadline)->reading;
    if (reading->address == address && ws_reading_is_live(reading) &&
        g_strcmp0(ws_reading_get_text(reading, point), text) == 0)
      return reading;
  }
}

guint
rig_order(Rig *self, guint address, const char *command)
{
  ws_station_command(self->station, ++self->last_id,
                     &(WsOrder){ "EastWing", address, command, .confirmed = TRUE });
  return self->last_id;
}

const WsEvent *
rig_outcome(Rig *self, guint id)
{
  gint64 deadline = deadline_from_now(self);
  for (guint i = 0;; i++) {
    const WsEvent *event = event_at(self, i, deadline);
    if (event->command_id == id && event->kind != WS_EVENT_ORDER)
      return event;
  }
}

const WsEvent *
rig_command(Rig *self, guint address, const char *command)
{
  return rig_outcome(self, rig_order(self, address, command));
}

guint
rig_count(const Rig *self, const char *hex)
{
  guint count = 0;
  for (guint i = 0; i < self->frames->len; i++)
    count += g_str_has_prefix(((const Frame *) self->frames->pdata[i])->hex, hex) ? 1 : 0;
  return count;
}

guint
rig_count_text(const Rig *self, const char *text)
{
  g_autofree char *hex = to_hex((const guint8 *) text, strlen(text));
  return rig_count(self, hex);
}

guint
rig_count_logged(const Rig *self, const char *text)
{
  guint count = 0;
  for (guint i = 0; i < self->log->len; i++)
    count += strstr(self->log->pdata[i], text) != NULL ? 1 : 0;
  return count;
}
