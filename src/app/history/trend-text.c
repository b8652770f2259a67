#include "app/history/trend-text.h"

#include <glib/gi18n.h>

#include "app/history/entry-text.h"
#include "app/history/local-time.h"
#include "app/history/samples.h"
#include "app/history/time-axis.h"

#define MOST_MARKS_TOLD 6

static char *
dup_place(const char *site, const char *controller)
{
  return ws_alarm_describe_place(
      &(WsAlarm){ .site = site != NULL ? (char *) site : "",
                  .controller = controller != NULL ? (char *) controller : "" });
}

char *
ws_trace_dup_place(const WsTrace *trace)
{
  return dup_place(trace->site, trace->controller);
}

static char *
format(const WsTrace *trace, double value, const char *unit)
{
  return ws_point_format(
      &(WsPoint){ .number = value, .decimals = trace->series->decimals, .unit = unit });
}

char *
ws_trace_format(const WsTrace *trace, double value)
{
  return format(trace, value, *trace->series->unit != '\0' ? trace->series->unit : NULL);
}

static char *
format_range(const WsTrace *trace, double low, double high)
{
  if (low == high)
    return ws_trace_format(trace, low);
  g_autofree char *first = format(trace, low, NULL);
  g_autofree char *second = ws_trace_format(trace, high);
  /* Translators: the lowest and the highest value, such as "26.9 to 27.4 V". */
  return g_strdup_printf(_("%s to %s"), first, second);
}

/* Why there is no value for `period`. */
static char *
dup_lack(const WsTrace *trace, WsPeriod period)
{
  if (trace->missing)
    return g_strdup(_("not in the journal"));
  gboolean read = trace->read.from <= period.from && period.to <= trace->read.to;
  return g_strdup(read ? _("no data") : _("reading…"));
}

char *
ws_trace_dup_value_at(const WsTrace *trace, gint64 time)
{
  const WsSample *sample = ws_samples_find(trace->samples, time);
  if (sample == NULL)
    return dup_lack(trace, (WsPeriod){ time, time });
  return format_range(trace, sample->low, sample->high);
}

static void
add_line(GString *text, char *taken)
{
  g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", taken);
  g_free(taken);
}

static guint
count_marks(const WsTrend *trend, WsPeriod period)
{
  guint count = 0;
  for (guint i = 0; i < trend->marks->len; i++)
    count += ws_view_holds(period, ((const WsEntry *) trend->marks->pdata[i])->time) ? 1 : 0;
  return count;
}

static char *
describe_mark(const WsEntry *mark, GTimeZone *zone)
{
  g_autofree char *time = ws_time_format(zone, mark->time);
  g_autofree char *place = dup_place(mark->site, mark->controller);
  /* Translators: "Alarm" or "Shutdown", which one, the site and controller, and the time. */
  return g_strdup_printf(_("%s: %s (%s), %s"), ws_entry_get_word(mark), ws_entry_get_label(mark),
                         place, time);
}

char *
ws_trend_describe_marks(const WsTrend *trend, WsPeriod period, GTimeZone *zone)
{
  GString *text = g_string_new(NULL);
  guint told = 0;
  for (guint i = 0; i < trend->marks->len && told < MOST_MARKS_TOLD; i++) {
    const WsEntry *mark = trend->marks->pdata[i];
    if (ws_view_holds(period, mark->time)) {
      add_line(text, describe_mark(mark, zone));
      told++;
    }
  }
  guint more = count_marks(trend, period) - told;
  if (more > 0)
    add_line(text, g_strdup_printf(ngettext("and %u more", "and %u more", more), more));
  return g_string_free(text, told == 0);
}

static char *
describe_course(const WsTrace *trace, WsPeriod view)
{
  double low = 0;
  double high = 0;
  if (!ws_samples_get_range(trace->samples, view, &low, &high))
    return dup_lack(trace, view);
  g_autofree char *range = format_range(trace, low, high);
  g_autoptr(GArray) segments = ws_samples_list_segments(trace->samples, view);
  guint gaps = segments->len - 1;
  if (gaps == 0)
    return g_steal_pointer(&range);
  /* Translators: %s is a range of values. */
  return g_strdup_printf(ngettext("%s, with %u gap", "%s, with %u gaps", gaps), range, gaps);
}

static void
add_trace_line(GString *text, const WsTrace *trace, char *taken)
{
  g_autofree char *place = ws_trace_dup_place(trace);
  /* Translators: a point, its site and controller, and its value. */
  add_line(text, g_strdup_printf(_("%s (%s): %s."), trace->series->label, place, taken));
  g_free(taken);
}

char *
ws_trend_describe(const WsTrend *trend, WsPeriod view, GTimeZone *zone)
{
  GString *text = g_string_new(NULL);
  g_autofree char *from = ws_time_format(zone, view.from);
  g_autofree char *to = ws_time_format(zone, view.to);
  add_line(text, g_strdup_printf(_("From %s to %s."), from, to));
  for (guint i = 0; i < trend->traces->len; i++)
    add_trace_line(text, trend->traces->pdata[i], describe_course(trend->traces->pdata[i], view));
  guint marks = count_marks(trend, view);
  if (marks > 0)
    add_line(text, g_strdup_printf(ngettext("%u alarm is marked.", "%u alarms are marked.", marks),
                                   marks));
  return g_string_free(text, FALSE);
}

char *
ws_trend_describe_cursor(const WsTrend *trend, gint64 time, WsPeriod near, GTimeZone *zone)
{
  GString *text = g_string_new(NULL);
  g_autofree char *when = ws_time_format(zone, time);
  add_line(text, g_strdup_printf(_("Cursor at %s."), when));
  for (guint i = 0; i < trend->traces->len; i++) {
    const WsTrace *trace = trend->traces->pdata[i];
    add_trace_line(text, trace, ws_trace_dup_value_at(trace, time));
  }
  char *marks = ws_trend_describe_marks(trend, near, zone);
  if (marks != NULL)
    add_line(text, marks);
  return g_string_free(text, FALSE);
}
