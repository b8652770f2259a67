#include "shelf.h"

#include "records/database.h"
#include "records/schema.h"

static void
add(Shelf *shelf, WsEntry entry)
{
  g_autoptr(WsBatch) batch = ws_batch_new();
  ws_batch_add_entry(batch, &entry);
  g_assert_true(ws_journal_write(shelf->journal, batch, NULL));
}

static void
test_outage(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  gint64 failed_at = ws_clock_utc(rig->clock);
  rig_run(rig, "utility fail");
  rig_advance(rig, MINUTE);
  rig_command(rig, 1, "horn.silence");
  shelf_follow(shelf, rig);

  assert_values(shelf, "source1 none source2", .kinds = WS_ENTRY_BIT(WS_ENTRY_TRANSFER));
  assert_values(shelf, "off on", .address = 2, .kinds = WS_ENTRY_BIT(WS_ENTRY_RUN));
  assert_values(shelf, "ordered confirmed", .name = "horn.silence");
  g_autoptr(GPtrArray) entries = ws_journal_read_entries(
      shelf->journal, &(WsEntryFilter){ .name = "source1.available" }, NULL);
  const WsEntry *lost = entries->pdata[0];
  g_assert_cmpstr(lost->previous, ==, "on");
  g_assert_cmpstr(lost->controller, ==, "TSC 800 at address 3");
  g_assert_cmpint(lost->since, <=, failed_at);
  g_assert_cmpint(lost->time, >, failed_at);
  g_assert_cmpint(((WsEntry *) entries->pdata[1])->since, ==, 0);
}

static void
test_two_watchers(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  g_autoptr(WsScribe) other = ws_scribe_new(NULL, NULL);
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_run(rig, "mode 1 off");
  rig_advance(rig, 5 * WS_SEC);
  for (guint i = 0; i < rig->events->len; i++) {
    ws_scribe_follow(shelf->scribe, rig->events->pdata[i]);
    shelf_write(shelf);
    ws_scribe_follow(other, rig->events->pdata[i]);
    g_autoptr(WsBatch) batch = ws_scribe_take(other, TRUE);
    g_assert_true(ws_journal_write(shelf->journal, batch, NULL));
  }
  assert_values(shelf, "auto off", .address = 1, .name = "mode");
  assert_values(shelf, "raised", .name = WS_ALARM_NOT_IN_AUTO);
}

static void
test_clock_set_back(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  WsEntry entry = { .kind = WS_ENTRY_ALARM, .site = "A", .address = 1, .name = "x" };
  const gint64 minutes[] = { 0, 30, 10 };
  for (guint i = 0; i < G_N_ELEMENTS(minutes); i++) {
    entry.time = MONDAY + minutes[i] * MINUTE;
    entry.value = i == 1 ? WS_ALARM_CLEARED : WS_ALARM_RAISED;
    add(shelf, entry);
  }
  assert_values(shelf, "raised raised cleared", 0);
}

static void
test_filters(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  add(shelf, (WsEntry){ 0, MONDAY, 0, WS_ENTRY_LINK, "Насосная", .value = "a", .text = "100%" });
  add(shelf, (WsEntry){ 0, MONDAY + 1, 0, WS_ENTRY_COMMAND, "B", 2, .value = "b", .text = "Été" });
  add(shelf, (WsEntry){ 0, MONDAY + 2, 0, WS_ENTRY_LOGON, .value = "c", .text = "a\x1b[2Jb" });
  assert_values(shelf, "a", .text = "насос");
  assert_values(shelf, "a", .text = "%");
  assert_values(shelf, "b", .text = "éTÉ");
  assert_values(shelf, "", .text = "\x1b");
  assert_values(shelf, "", .text = "\xff\xfe");
  assert_values(shelf, "b", .site = "b", .address = 2);
  assert_values(shelf, "", .site = "nowhere");
  assert_values(shelf, "a c", .kinds = WS_ENTRY_BIT(WS_ENTRY_LINK) | WS_ENTRY_BIT(WS_ENTRY_LOGON));
  assert_values(shelf, "b", .from = MONDAY + 1, .to = MONDAY + 2);
}

static void
test_pages(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  for (guint i = 0; i < 10; i++)
    add(shelf, (WsEntry){ .time = MONDAY + i / 4, .kind = WS_ENTRY_LOGON });

  for (gboolean oldest_first = FALSE; oldest_first <= TRUE; oldest_first++) {
    g_autoptr(WsEntry) last = NULL;
    for (gint64 count = 0; count < 10;) {
      WsEntryFilter filter = { .oldest_first = oldest_first, .after = last, .most = 3 };
      g_autoptr(GPtrArray) page = ws_journal_read_entries(shelf->journal, &filter, NULL);
      g_assert_cmpint(page->len, ==, MIN(3, 10 - count));
      for (guint i = 0; i < page->len; i++, count++)
        g_assert_cmpint(((WsEntry *) page->pdata[i])->id, ==,
                        oldest_first ? count + 1 : 10 - count);
      g_clear_pointer(&last, ws_entry_free);
      last = ws_entry_copy(page->pdata[page->len - 1]);
    }
  }
}

static void
test_migration(void)
{
  const char *const good[] = { "the first is not run again", "CREATE TABLE later (x)" };
  const char *const bad[] = { "", "DELETE FROM entries", "nonsense" };
  g_autoptr(Shelf) shelf = shelf_new();
  add(shelf, (WsEntry){ .time = MONDAY, .kind = WS_ENTRY_LOGON, .value = "kept" });

  g_assert_false(ws_schema_migrate(shelf->journal, bad, G_N_ELEMENTS(bad), NULL));
  g_assert_cmpint(ws_database_run(shelf->journal, "PRAGMA user_version", NULL), ==, 1);
  g_assert_true(ws_schema_migrate(shelf->journal, good, G_N_ELEMENTS(good), NULL));
  g_assert_cmpint(ws_database_run(shelf->journal, "SELECT count(*) + 1 FROM later", NULL), ==, 1);
  assert_values(shelf, "kept", 0);

  g_autoptr(GError) error = NULL;
  g_assert_null(ws_journal_open(shelf->path, &error));
  g_assert_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/entries/outage", test_outage);
  g_test_add_func("/entries/two-watchers-record-once", test_two_watchers);
  g_test_add_func("/entries/a-clock-set-back-loses-nothing", test_clock_set_back);
  g_test_add_func("/entries/filters", test_filters);
  g_test_add_func("/entries/pages", test_pages);
  g_test_add_func("/entries/migration", test_migration);
  return g_test_run();
}
