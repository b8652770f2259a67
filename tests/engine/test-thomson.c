/* What the Thomson registers mean. The expected values are the manual's. */
#include "rig.h"

static const WsReading *
read_with(Rig *rig, guint address, guint reg, guint value)
{
  g_autofree char *statement = g_strdup_printf("register %u 0x%X %u", address, reg, value);
  rig_run(rig, statement);
  rig_next(rig, WS_EVENT_SWEEP);
  return rig_reading(rig, address);
}

static const WsFault *
find_fault(const WsReading *reading, const char *name)
{
  for (guint i = 0; i < reading->faults->len; i++) {
    if (g_str_equal(g_array_index(reading->faults, WsFault, i).name, name))
      return &g_array_index(reading->faults, WsFault, i);
  }
  return NULL;
}

static void
test_mec20_statuses(void)
{
  static const char *const statuses[] = { "off",      "not-in-auto", "ready",        "start-delay",
                                          "crank",    "rest",        "bypass-delay", "running",
                                          "cooldown", "shutdown",    "unknown-10" };
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  for (guint code = 0; code < G_N_ELEMENTS(statuses); code++)
    g_assert_cmpstr(ws_reading_get_text(read_with(rig, 1, 0x206, code), "status"), ==,
                    statuses[code]);
  g_assert_cmpstr(ws_reading_get_text(read_with(rig, 1, 0x206, 0xFF00), "mode"), ==, "unknown-255");
}

static void
test_tsc800_statuses(void)
{
  static const struct {
    guint code;
    const char *status;
  } rows[] = {
    { 0, "source1-start-delay" },
    { 3, "source2-warmup" },
    { 7, "transferring" },
    { 10, "source1-return-delay" },
    { 13, "source2-cooling" },
    { 14, "source1-auto-source2-auto" },
    { 29, "source1-failed-source2-running" },
    { 36, "source1-normal-source2-onload-test" },
    { 49, "source1-offload-test-source2-switch-off" },
    { 66, "source1-ready-source2-starting" },
    { 94, "source1-switch-off-source2-switch-off" },
    { 95, "unknown-95" },
  };
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    const WsReading *reading = read_with(rig, 3, 0x406, rows[i].code);
    g_assert_cmpstr(ws_reading_get_text(reading, "status"), ==, rows[i].status);
    g_assert_cmpint(ws_reading_find(reading, "source1.status") != NULL, ==,
                    rows[i].code >= 14 && rows[i].code <= 94);
  }
  g_assert_cmpint(read_with(rig, 3, 0x406, 8)->state, ==, WS_STATE_SHUTDOWN);
}

static void
test_labels_follow_the_write_count(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "label 1 digital.8 Fuel\n");
  rig_advance(rig, 10 * WS_SEC);
  g_assert_cmpuint(rig_count(rig, "01 03 02 2B"), ==, 1);
  g_assert_cmpstr(find_fault(rig_reading(rig, 1), "digital.8")->label, ==, "Fuel");

  rig_run(rig, "label 1 digital.8 Leak");
  rig_run(rig, "class 1 digital.8 shutdown");
  rig_advance(rig, 10 * WS_SEC);
  const WsFault *fault = find_fault(rig_reading(rig, 1), "digital.8");
  g_assert_cmpstr(fault->label, ==, "Leak");
  g_assert_cmpint(fault->severity, ==, WS_SEVERITY_SHUTDOWN);
  g_assert_cmpuint(rig_count(rig, "01 03 02 2B"), ==, 2);
}

static void
test_blank_label(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "label 1 digital.1 \"\"\n");
  g_assert_null(find_fault(rig_reading(rig, 1), "digital.1"));
  const WsFault *fault = find_fault(read_with(rig, 1, 0x208, 1 << (17 - 16)), "digital.1");
  g_assert_true(fault->active);
  g_assert_cmpstr(fault->label, ==, "Digital fault 1");
}

static gboolean
drop_label_reads(Rig *rig, const guint8 *bytes, gsize length)
{
  guint address = (guint) bytes[2] << 8 | bytes[3];
  return address < 0x22B || address >= 0x400;
}

static void
test_alarm_without_labels(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING "fault 1 overspeed\n");
  rig->filter = drop_label_reads;
  rig_connect(rig, "EastWing");
  const WsReading *reading = rig_next_reading(rig, 1);
  g_assert_cmpint(reading->state, ==, WS_STATE_SHUTDOWN);
  g_assert_true(find_fault(reading, "overspeed")->active);
}

static void
test_outage(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  g_assert_true(ws_reading_get_flag(rig_reading(rig, 3), "source1.available"));
  g_assert_false(ws_reading_get_flag(rig_reading(rig, 3), "source2.available"));
  g_assert_cmpint(rig_reading(rig, 3)->state, ==, WS_STATE_NORMAL);

  rig_run(rig, "utility fail");
  const WsReading *reading = rig_await(rig, 3, "load.source", "source2");
  g_assert_cmpint(reading->state, ==, WS_STATE_ALARM);
  g_assert_false(ws_reading_get_flag(reading, "source1.available"));
  g_assert_true(ws_reading_get_flag(reading, "source2.available"));
  g_assert_true(find_fault(reading, "source1.voltage.low")->active);
  g_assert_true(ws_reading_get_flag(rig_await(rig, 1, "status", "running"), "remote-start"));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/thomson/mec20-statuses", test_mec20_statuses);
  g_test_add_func("/thomson/tsc800-statuses", test_tsc800_statuses);
  g_test_add_func("/thomson/labels-follow-the-write-count", test_labels_follow_the_write_count);
  g_test_add_func("/thomson/blank-label", test_blank_label);
  g_test_add_func("/thomson/alarm-without-labels", test_alarm_without_labels);
  g_test_add_func("/thomson/outage", test_outage);
  return g_test_run();
}
