#include "cli/watch-log.h"

#include "cli/json-lines.h"
#include "cli/output.h"
#include "cli/reading-text.h"
#include "cli/table.h"
#include "devices/catalog.h"
#include "model/text.h"

#include <glib/gi18n.h>

enum {
  COLUMN_TIME,
  COLUMN_SITE,
  COLUMN_ADDRESS,
  COLUMN_TYPE,
  COLUMN_STATE,
};

struct WsWatchLog {
  WsTable *table; /* NULL for JSON */
};

static char *
format_time(gint64 utc)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  return g_date_time_format(time, "%F %T");
}

static WsTable *
new_table(void)
{
  WsTable *table = ws_table_new();
  ws_table_add_row(table, _("Time"), _("Site"), _("Address"), _("Type"), _("State"), _("Details"),
                   NULL);
  g_autofree char *time = format_time(g_get_real_time());
  ws_table_reserve(table, COLUMN_TIME, time);
  for (guint i = 0; ws_device_type_nth(i) != NULL; i++)
    ws_table_reserve(table, COLUMN_TYPE, ws_device_type_nth(i)->label);
  for (WsState state = WS_STATE_NORMAL; state <= WS_STATE_SHUTDOWN; state++)
    ws_table_reserve(table, COLUMN_STATE, ws_state_label(state));
  return table;
}

WsWatchLog *
ws_watch_log_new(gboolean json)
{
  WsWatchLog *self = g_new(WsWatchLog, 1);
  self->table = json ? NULL : new_table();
  return self;
}

void
ws_watch_log_free(WsWatchLog *self)
{
  g_clear_pointer(&self->table, ws_table_free);
  g_free(self);
}

void
ws_watch_log_expect_site(WsWatchLog *self, const char *site)
{
  if (self->table != NULL)
    ws_table_reserve(self->table, COLUMN_SITE, site);
}

static void
append_detail(GString *details, const char *detail)
{
  if (*detail != '\0')
    g_string_append_printf(details, "%s%s", details->len > 0 ? " · " : "", detail);
}

static char *
summarise(const WsReading *reading)
{
  static const char *const headline_points[] = { "mode", "status" };
  if (!ws_reading_is_live(reading))
    return g_strdup(reading->problem != NULL ? reading->problem : "");

  GString *details = g_string_new(NULL);
  for (guint i = 0; i < G_N_ELEMENTS(headline_points); i++) {
    const WsPoint *point = ws_reading_find(reading, headline_points[i]);
    g_autofree char *value = ws_cli_format_point(reading, point);
    if (point != NULL)
      append_detail(details, value);
  }
  g_autofree char *alarms = ws_reading_list_alarms(reading);
  append_detail(details, alarms);
  return g_string_free(details, FALSE);
}

void
ws_watch_log_reading(WsWatchLog *self, const WsEvent *event)
{
  const WsReading *reading = event->reading;
  if (self->table == NULL) {
    ws_output_json(ws_json_new_reading(event->site, reading));
    return;
  }
  g_autofree char *time = format_time(reading->time);
  g_autofree char *address = g_strdup_printf("%u", reading->address);
  g_autofree char *details = summarise(reading);
  ws_table_add_row(self->table, time, event->site, address, ws_device_type_label(reading->type),
                   ws_state_label(reading->state), details, NULL);
  ws_table_print(self->table);
}

void
ws_watch_log_callout(WsWatchLog *self, const WsCallout *callout)
{
  if (self->table == NULL) {
    ws_output_json(ws_json_new_callout(callout));
    return;
  }
  g_autofree char *time = format_time(callout->time);
  g_autofree char *caller = ws_callout_describe_caller(callout);
  g_autofree char *details = ws_callout_describe(callout);
  ws_table_add_row(self->table, time, caller, "", _("Call"),
                   ws_state_label(ws_callout_get_state(callout)), details, NULL);
  ws_table_print(self->table);
}

void
ws_watch_log_alarm(WsWatchLog *self, const WsEvent *event)
{
  if (self->table == NULL)
    ws_output_json(ws_json_new_alarm(event->time, event->site, event->address, &event->fault));
}

void
ws_watch_log_rest(WsWatchLog *self, const WsEvent *event)
{
  gint64 due = g_get_real_time() + MAX(event->call_at - g_get_monotonic_time(), 0);
  g_autofree char *local = format_time(due);
  g_autofree char *message = g_strdup_printf(_("The next call is due at %s."), local);
  if (self->table != NULL) {
    ws_watch_log_event(self, event, "resting", message);
    return;
  }
  json_object *object = ws_json_new_event(event->time, "resting", event->site);
  g_autofree char *utc = ws_format_timestamp(due);
  ws_json_add_text(object, "message", message);
  ws_json_add_text(object, "next_call", utc);
  ws_output_json(object);
}

void
ws_watch_log_event(WsWatchLog *self, const WsEvent *event, const char *id, const char *message)
{
  if (self->table == NULL) {
    json_object *object = ws_json_new_event(event->time, id, event->site);
    ws_json_add_text(object, "message", message);
    ws_output_json(object);
    return;
  }
  g_autofree char *time = format_time(event->time);
  ws_table_add_row(self->table, time, event->site != NULL ? event->site : "", "", "", "", message,
                   NULL);
  ws_table_print(self->table);
}
