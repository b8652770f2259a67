#include "devices/thomson/controller.h"

#include <glib/gi18n.h>

#include "devices/register-reader.h"
#include "devices/thomson/key-press.h"
#include "model/error.h"

enum {
  DATA_VALID = 1 << 0,
  DISPLAY_VALID = 1 << 1,
  SETTINGS_UNREAD = -1,
};

/* Labels that cannot be read must not slow every sweep. */
#define SETTINGS_RETRY (30 * WS_SEC)

typedef struct {
  WsDevice base;
  const WsThomsonModel *model;
  WsClock *clock;

  WsRegisterReader *live;
  gint64 read_at;
  gint64 read_utc;
  gint64 display_utc;       /* when the display was last valid */
  gboolean display_skipped; /* by the latest read */
  gboolean has_display;     /* the latest read left text that is worth keeping */

  WsRegisterReader *settings;
  gint settings_count;
  gint64 settings_retry_at;

  WsKeyPress *press;
} Controller;

static guint16
valid_bits(const Controller *self)
{
  return ws_registers_get(ws_register_reader_get(self->live), self->model->key_register + 1);
}

static gboolean
has_valid_data(const Controller *self)
{
  const WsBlock *summary = &self->model->summary;
  return (valid_bits(self) & DATA_VALID) != 0 &&
         ws_registers_are_known(ws_register_reader_get(self->live), summary->address,
                                summary->count);
}

static void
invalidate(WsReading *reading)
{
  reading->state = WS_STATE_OFFLINE;
  reading->problem =
      g_strdup(_("The site answers, but has no valid data from the controller. Check "
                 "the controller’s power and its cable."));
  for (guint i = 0; i < reading->points->len; i++)
    g_array_index(reading->points, WsPoint, i).quality = WS_QUALITY_INVALID;
}

static void
mark_display(Controller *self, WsReading *reading)
{
  gboolean valid = (valid_bits(self) & DISPLAY_VALID) != 0 && !self->display_skipped;
  if (valid || self->display_utc == 0)
    self->display_utc = reading->time;
  for (guint i = 0; !valid && i < reading->points->len; i++) {
    WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    if (g_str_has_prefix(point->name, "display.line") && point->quality == WS_QUALITY_GOOD) {
      point->quality = WS_QUALITY_STALE;
      point->time = self->display_utc;
    }
  }
}

static WsReading *
decode(Controller *self)
{
  const WsRegisters *live = ws_register_reader_get(self->live);
  WsReading *reading =
      ws_reading_new(self->base.address, self->model->driver.type.id, self->read_utc);
  ws_fields_decode(self->model->live->fields, live, reading);
  if (!has_valid_data(self)) {
    invalidate(reading);
    return reading;
  }
  reading->read_at = self->read_at;
  mark_display(self, reading);
  self->model->complete(reading, live,
                        self->settings != NULL ? ws_register_reader_get(self->settings) : NULL);
  return reading;
}

static void
deliver(Controller *self, const GError *error)
{
  const WsDevice *base = &self->base;
  g_autoptr(WsReading) reading = error == NULL ? decode(self) : NULL;
  if (reading != NULL)
    base->listener->read(reading, base->listener_data);
  if (ws_key_press_is_busy(self->press))
    ws_key_press_judge(self->press, reading);
  else
    base->listener->polled(error, base->listener_data);
}

static gint
live_settings_count(const Controller *self)
{
  return ws_registers_get(ws_register_reader_get(self->live), self->model->settings_count) & 0xFF;
}

static void
on_settings_read(const GError *error, gpointer data)
{
  Controller *self = data;
  if (error == NULL || ws_error_is(error, WS_ERROR_REFUSED))
    self->settings_count = live_settings_count(self);
  else
    self->settings_retry_at = ws_clock_now(self->clock) + SETTINGS_RETRY;

  /* An alarm under its stock name is better than none. */
  deliver(self, NULL);
}

static gboolean
needs_settings(const Controller *self)
{
  return self->settings != NULL && has_valid_data(self) &&
         live_settings_count(self) != self->settings_count &&
         ws_clock_now(self->clock) >= self->settings_retry_at;
}

static void
on_live_read(const GError *error, gpointer data)
{
  Controller *self = data;
  self->read_at = ws_clock_now(self->clock);
  self->read_utc = ws_clock_utc(self->clock);
  self->has_display = error == NULL && has_valid_data(self);

  /* A controller that has been away may have been swapped for another. */
  if (error == NULL && !has_valid_data(self))
    self->settings_count = SETTINGS_UNREAD;

  if (error == NULL && needs_settings(self) && !ws_key_press_is_busy(self->press))
    ws_register_reader_start(self->settings, WS_READ_PERSIST);
  else
    deliver(self, error);
}

static void
read_live(Controller *self, WsReadFlags flags, WsScope scope)
{
  self->display_skipped =
      scope == WS_SCOPE_NO_DISPLAY && self->has_display && self->display_utc != 0;
  ws_register_reader_start(self->live, self->display_skipped ? flags | WS_READ_SHORT : flags);
}

static void
read_back(gpointer data)
{
  read_live(data, WS_READ_URGENT, WS_SCOPE_ALL);
}

static void
on_pressed(const GError *error, gpointer data)
{
  const WsDevice *base = data;
  base->listener->commanded(error, base->listener_data);
}

const WsCommand *
ws_thomson_nth_command(const WsDriver *driver, guint index)
{
  const WsThomsonKey *key = ((const WsThomsonModel *) driver)->keys;
  for (; key->command.name != NULL; key++) {
    if (index-- == 0)
      return &key->command;
  }
  return NULL;
}

WsDevice *
ws_thomson_create(const WsDevice *base)
{
  static const WsKeyPressListener listener = { read_back, on_pressed };
  const WsThomsonModel *model = (const WsThomsonModel *) base->driver;
  Controller *self = g_new(Controller, 1);
  *self = (Controller){ *base, model, ws_queue_get_clock(base->queue),
                        .settings_count = SETTINGS_UNREAD };
  self->live = ws_register_reader_new(model->live, base->queue, base->address, on_live_read, self);
  if (model->settings != NULL)
    self->settings =
        ws_register_reader_new(model->settings, base->queue, base->address, on_settings_read, self);
  self->press = ws_key_press_new(base->queue, base->address, model->key_register, &listener, self);
  return &self->base;
}

void
ws_thomson_free(WsDevice *device)
{
  Controller *self = (Controller *) device;
  ws_key_press_free(self->press);
  ws_register_reader_free(self->live);
  g_clear_pointer(&self->settings, ws_register_reader_free);
  g_free(self);
}

void
ws_thomson_poll(WsDevice *device, WsEffort effort, WsScope scope)
{
  static const WsReadFlags flags[] = {
    [WS_EFFORT_BRIEF] = WS_READ_BRIEF,
    [WS_EFFORT_ONCE] = WS_READ_DEFAULT,
    [WS_EFFORT_TWICE] = WS_READ_PERSIST,
  };
  read_live((Controller *) device, flags[effort], scope);
}

void
ws_thomson_command(WsDevice *device, const WsCommand *command)
{
  ws_key_press_start(((Controller *) device)->press, (const WsThomsonKey *) command);
}

gboolean
ws_thomson_abandon(WsDevice *device)
{
  Controller *self = (Controller *) device;
  ws_register_reader_stop(self->live);
  if (self->settings != NULL)
    ws_register_reader_stop(self->settings);
  return ws_key_press_abandon(self->press);
}

void
ws_thomson_add_phases(WsReading *reading, const WsRegisters *live, const WsCondition *three_phase)
{
  if (!ws_registers_are_known(live, three_phase->address, 1))
    return;
  gboolean three = (ws_registers_get(live, three_phase->address) & three_phase->mask) != 0;
  WsPoint point = { "phases", _("Phases"), .time = reading->time, .number = three ? 3 : 1 };
  ws_reading_add_point(reading, &point);
}
