#include "cli/reading-text.h"

#include "cli/output.h"
#include "cli/table.h"
#include "devices/catalog.h"
#include "model/text.h"

#include <glib/gi18n.h>

#define AGE_WORTH_SAYING (15 * G_TIME_SPAN_SECOND)

char *
ws_cli_format_point(const WsReading *reading, const WsPoint *point)
{
  g_autofree char *value = ws_point_format(point);
  if (point == NULL || point->quality != WS_QUALITY_STALE)
    return g_steal_pointer(&value);
  g_autofree char *age = ws_format_age(reading->time - point->time);
  return g_strdup_printf(_("%s (stale, %s old)"), value, age);
}

static void
print_heading(const WsSite *site, const WsReading *reading)
{
  const WsController *listed = ws_controllers_find(site->controllers, reading->address);
  const char *type = ws_device_type_label(reading->type);
  const char *state = ws_state_label(reading->state);
  if (listed != NULL && *listed->description != '\0')
    /* Translators: a site, a type of controller, its address, its description and its state. */
    ws_output_line(_("%s, %s at address %u (%s): %s"), site->name, type, reading->address,
                   listed->description, state);
  else
    ws_output_line(_("%s, %s at address %u: %s"), site->name, type, reading->address, state);
  if (reading->problem != NULL)
    ws_output_line("  %s", reading->problem);

  GTimeSpan age = g_get_monotonic_time() - reading->read_at;
  g_autofree char *words = ws_format_age(age);
  if (ws_reading_is_live(reading) && age >= AGE_WORTH_SAYING)
    ws_output_line(_("  Read %s ago."), words);
}

static void
add_alarms(WsTable *table, const WsReading *reading, WsSeverity severity)
{
  for (guint i = 0; i < reading->faults->len; i++) {
    const WsFault *fault = &g_array_index(reading->faults, WsFault, i);
    if (!fault->active || fault->severity != severity)
      continue;
    g_autofree char *label = ws_reading_is_live(reading)
                                 ? g_strdup(fault->label)
                                 : g_strdup_printf(_("%s (last known)"), fault->label);
    ws_table_add_row(table, "", ws_severity_label(severity), label, fault->name, NULL);
  }
}

void
ws_cli_print_reading(const WsSite *site, const WsReading *reading)
{
  print_heading(site, reading);
  g_autoptr(WsTable) table = ws_table_new();
  add_alarms(table, reading, WS_SEVERITY_SHUTDOWN);
  add_alarms(table, reading, WS_SEVERITY_ALARM);
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    g_autofree char *value = ws_cli_format_point(reading, point);
    ws_table_add_row(table, "", point->label, value, point->name, NULL);
  }
  ws_table_print(table);
}
