/* Stands in for the engine: makes the forwarder's calls as JSON lines on standard input say, and
 * prints each trouble, and the end of each call, as a JSON line. */
#include "forward/forwarder.h"
#include "sites/json-text.h"

#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>

static void
print_trouble(const char *what, const char *problem, gpointer data)
{
  g_autoptr(json_object) line = json_object_new_object();
  json_object_object_add(line, what, problem != NULL ? json_object_new_string(problem) : NULL);
  g_print("%s\n", ws_json_format_line(line));
}

static char *
get_text(json_object *object, const char *key)
{
  return (char *) json_object_get_string(json_object_object_get(object, key));
}

static int
get_number(json_object *object, const char *key)
{
  return json_object_get_int(json_object_object_get(object, key));
}

static void
configure(WsForwarder *forwarder)
{
  g_autofree char *path = ws_record_settings_dup_default_path();
  g_autoptr(GError) error = NULL;
  g_autoptr(WsRecordSettings) settings = ws_record_settings_load(path, &error);
  g_assert_no_error(error);
  ws_forwarder_configure(forwarder, settings);
}

static void
pass_alarm(WsForwarder *forwarder, json_object *call)
{
  g_autoptr(WsAlarm) alarm = ws_alarm_new(&(WsAlarm){
      .site = get_text(call, "site"),
      .address = 1,
      .controller = "Generator 1",
      .name = get_text(call, "name"),
      .label = get_text(call, "label"),
      .severity = get_number(call, "shutdown") ? WS_SEVERITY_SHUTDOWN : WS_SEVERITY_ALARM,
      .active = get_number(call, "active"),
      .acknowledged = get_number(call, "acknowledged"),
      .count = 1,
  });
  const WsAlarmChange change = { alarm, g_intern_string(get_text(call, "what")),
                                 get_number(call, "announce"), get_number(call, "elsewhere") };
  ws_forwarder_alarm(forwarder, get_number(call, "time") * G_TIME_SPAN_SECOND, &change);
}

static void
pass_reading(WsForwarder *forwarder, json_object *call)
{
  gint64 now = g_get_real_time();
  gint64 time = now - get_number(call, "age") * G_TIME_SPAN_SECOND;
  g_autoptr(WsReading) reading = ws_reading_new(1, "mec20", time);
  reading->state = WS_STATE_NORMAL;
  reading->read_at = g_get_monotonic_time();
  struct json_object_iter it;
  json_object_object_foreachC(json_object_object_get(call, "volts"), it)
  {
    WsQuality quality = it.val != NULL ? WS_QUALITY_GOOD : WS_QUALITY_INVALID;
    ws_reading_add_point(reading, &(WsPoint){ g_intern_string(it.key), "", "V", WS_POINT_NUMBER,
                                              quality, time, json_object_get_double(it.val), 1 });
  }
  g_autoptr(WsReading) stale = ws_reading_copy_stale(reading, now, "No answer.");
  ws_forwarder_reading(forwarder, get_text(call, "site"),
                       get_number(call, "stale") ? stale : reading);
}

int
main(void)
{
  (void) setlocale(LC_ALL, "C.UTF-8");

  /* What the real programs have, and the operator's program must not inherit. */
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &blocked, NULL);
  g_assert_cmpint(fcntl(0, F_DUPFD, 50), ==, 50);

  WsForwarder *forwarder = ws_forwarder_new(print_trouble, NULL);
  char line[4096];
  while (fgets(line, sizeof line, stdin) != NULL) {
    g_autoptr(json_object) call = json_tokener_parse(line);
    const char *name = get_text(call, "call");
    if (g_str_equal(name, "configure"))
      configure(forwarder);
    else if (g_str_equal(name, "suspend"))
      ws_forwarder_configure(forwarder, NULL);
    else if (g_str_equal(name, "alarm"))
      pass_alarm(forwarder, call);
    else if (g_str_equal(name, "reading"))
      pass_reading(forwarder, call);
    else
      g_print("{\"done\": %d}\n", get_number(call, "number"));
  }
  ws_forwarder_free(forwarder);
  return 0;
}
