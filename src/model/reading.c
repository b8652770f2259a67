#include "model/reading.h"

#include <glib/gi18n.h>

static void
clear_point(gpointer data)
{
  WsPoint *point = data;
  g_free(point->text);
  g_free(point->text_label);
}

static void
clear_fault(gpointer data)
{
  g_free(((WsFault *) data)->label);
}

static void
clear_reading(gpointer data)
{
  WsReading *self = data;
  g_free(self->problem);
  g_array_unref(self->points);
  g_array_unref(self->faults);
}

WsReading *
ws_reading_new(guint address, const char *type, gint64 utc)
{
  WsReading *self = g_atomic_rc_box_new0(WsReading);
  self->address = address;
  self->type = type;
  self->time = utc;
  self->points = g_array_new(FALSE, FALSE, sizeof(WsPoint));
  self->faults = g_array_new(FALSE, FALSE, sizeof(WsFault));
  g_array_set_clear_func(self->points, clear_point);
  g_array_set_clear_func(self->faults, clear_fault);
  return self;
}

WsReading *
ws_reading_ref(WsReading *self)
{
  return g_atomic_rc_box_acquire(self);
}

void
ws_reading_unref(WsReading *self)
{
  g_atomic_rc_box_release_full(self, clear_reading);
}

void
ws_reading_add_point(WsReading *self, const WsPoint *point)
{
  WsPoint copy = *point;
  copy.text = g_strdup(point->text);
  copy.text_label = g_strdup(point->text_label);
  g_array_append_val(self->points, copy);
}

void
ws_reading_add_fault(WsReading *self, const char *name, const char *label, WsSeverity severity,
                     gboolean active)
{
  WsFault fault = { name, g_strdup(label), severity, active };
  g_array_append_val(self->faults, fault);
}

WsReading *
ws_reading_copy_stale(const WsReading *self, gint64 utc, const char *problem)
{
  WsReading *copy = ws_reading_new(self->address, self->type, utc);
  copy->read_at = self->read_at;
  copy->state = WS_STATE_OFFLINE;
  copy->problem = g_strdup(problem);
  for (guint i = 0; i < self->points->len; i++) {
    WsPoint point = g_array_index(self->points, WsPoint, i);
    if (point.quality == WS_QUALITY_GOOD)
      point.quality = WS_QUALITY_STALE;
    ws_reading_add_point(copy, &point);
  }
  for (guint i = 0; i < self->faults->len; i++) {
    const WsFault *fault = &g_array_index(self->faults, WsFault, i);
    ws_reading_add_fault(copy, fault->name, fault->label, fault->severity, fault->active);
  }
  return copy;
}

gboolean
ws_reading_is_live(const WsReading *self)
{
  return self != NULL && self->state != WS_STATE_OFFLINE;
}

const WsPoint *
ws_reading_find(const WsReading *self, const char *name)
{
  for (guint i = 0; self != NULL && i < self->points->len; i++) {
    const WsPoint *point = &g_array_index(self->points, WsPoint, i);
    if (g_str_equal(point->name, name))
      return point;
  }
  return NULL;
}

gboolean
ws_reading_get_flag(const WsReading *self, const char *name)
{
  const WsPoint *point = ws_reading_find(self, name);
  return point != NULL && point->quality != WS_QUALITY_INVALID && point->number != 0;
}

const char *
ws_reading_get_text(const WsReading *self, const char *name)
{
  const WsPoint *point = ws_reading_find(self, name);
  return point != NULL && point->quality != WS_QUALITY_INVALID ? point->text : NULL;
}

static void
append_alarms(GString *list, const WsReading *self, WsSeverity severity)
{
  for (guint i = 0; self != NULL && i < self->faults->len; i++) {
    const WsFault *fault = &g_array_index(self->faults, WsFault, i);
    if (fault->active && fault->severity == severity)
      g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "", fault->label);
  }
}

char *
ws_reading_list_alarms(const WsReading *self)
{
  GString *list = g_string_new(NULL);
  append_alarms(list, self, WS_SEVERITY_SHUTDOWN);
  append_alarms(list, self, WS_SEVERITY_ALARM);
  return g_string_free(list, FALSE);
}

const char *
ws_state_id(WsState state)
{
  static const char *const ids[] = { "normal", "offline", "alarm", "shutdown" };
  return ids[state];
}

const char *
ws_state_label(WsState state)
{
  static const char *const labels[] = { N_("Normal"), N_("No answer"), N_("Alarm"),
                                        N_("Shutdown") };
  return _(labels[state]);
}

static WsState
state_of(WsSeverity severity)
{
  return severity == WS_SEVERITY_SHUTDOWN ? WS_STATE_SHUTDOWN : WS_STATE_ALARM;
}

const char *
ws_severity_id(WsSeverity severity)
{
  return ws_state_id(state_of(severity));
}

const char *
ws_severity_label(WsSeverity severity)
{
  return ws_state_label(state_of(severity));
}
