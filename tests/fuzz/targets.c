#include "targets.h"

#include <sys/mman.h>
#include <unistd.h>

#include "../engine/memory-line.h"
#include "app/history/local-time.h"
#include "cli/times.h"
#include "devices/thomson/cim-registers.h"
#include "forward/settings.h"
#include "line/hayes.h"
#include "line/modem.h"
#include "protocol/modbus-rtu.h"
#include "protocol/modbus-tcp.h"
#include "protocol/queue.h"
#include "records/block.h"
#include "records/callout-log.h"
#include "sim/scenario.h"
#include "sites/format.h"
#include "sites/import.h"
#include "sites/json-text.h"
#include "sites/password-file.h"

const char *
fuzz_write_file(const guint8 *bytes, gsize length)
{
  static int fd = -1;
  static char path[32];
  if (fd < 0) {
    fd = memfd_create("input", MFD_CLOEXEC);
    g_snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
  }
  g_assert_no_errno(ftruncate(fd, 0));
  g_assert_cmpint(pwrite(fd, bytes, length, 0), ==, (gssize) length);
  return path;
}

static void
assert_plain(const char *text)
{
  g_assert_true(g_utf8_validate(text, -1, NULL));
  for (; *text != '\0'; text = g_utf8_next_char(text))
    g_assert_false(g_unichar_iscntrl(g_utf8_get_char(text)));
}

/* A parser gives a result or an error that can be shown, never both or neither. */
static gboolean
judge(gconstpointer result, const GError *error)
{
  g_assert_true((result == NULL) != (error == NULL));
  g_assert_true(error == NULL || g_utf8_validate(error->message, -1, NULL));
  return result != NULL;
}

static void
ignore_bytes(const guint8 *bytes, gsize length, gpointer data)
{
}

static const MemoryLineEnd nowhere = { ignore_bytes };

static void
count_reply(const WsReply *reply, gpointer data)
{
  *(guint *) data += reply->status == WS_REPLY_DONE ? 1 : 0;
}

static void
check_traffic(const WsTraffic *traffic, gpointer data)
{
  g_autofree char *text = ws_traffic_format(traffic);
  assert_plain(text);
}

/* The first byte picks the size of the pieces and the time between them. */
static gboolean
run_codec(const WsCodec *codec, const guint8 *bytes, gsize length)
{
  static const WsRequest requests[] = {
    { WS_READ_REGISTERS, 1, 0x0C, 1 },
    { WS_WRITE_REGISTERS, 1, 0x200, 1, { 0x0801 } },
    { WS_WRITE_REGISTER, 1, 1, 1, { 3 } },
    { WS_READ_REGISTERS, 0, 0, WS_MAX_READ_REGISTERS },
  };
  g_autoptr(WsClock) clock = ws_clock_new_manual(0);
  g_autoptr(WsLine) line = memory_line_new(&nowhere, NULL);
  g_autoptr(WsQueue) queue = ws_queue_new(clock);
  guint replies = 0;
  ws_queue_set_trace(queue, check_traffic, NULL);
  ws_queue_attach(queue, line, codec, &(WsQueueTiming){ ws_default_port_settings, 0, WS_SEC });
  for (gsize i = 0; i < G_N_ELEMENTS(requests); i++)
    ws_queue_submit(queue, &requests[i], count_reply, &replies);

  for (gsize at = 1; at < length; at += 1 + bytes[0] % 16) {
    ws_clock_advance(clock, (GTimeSpan) (bytes[0] / 16) * 50 * WS_MSEC);
    ws_queue_receive(queue, bytes + at, MIN(length - at, 1U + bytes[0] % 16));
  }
  ws_clock_advance(clock, 60 * WS_SEC);
  g_assert_cmpuint(ws_queue_get_counts(queue)->requests, ==, G_N_ELEMENTS(requests));
  return replies > 0;
}

static gboolean
run_modbus_rtu(const guint8 *bytes, gsize length)
{
  return run_codec(&ws_modbus_rtu, bytes, length);
}

static gboolean
run_modbus_tcp(const guint8 *bytes, gsize length)
{
  return run_codec(&ws_modbus_tcp, bytes, length);
}

/* Block by block, for as long as the input lasts. */
static WsRegisters *
fill(const WsRegisterMap *map, const guint8 *bytes, gsize length)
{
  WsRegisters *registers = ws_registers_new(map);
  for (const WsBlock *block = map->blocks; block->count > 0; block++) {
    guint16 values[WS_MAX_READ_REGISTERS];
    gsize size = block->count * sizeof *values;
    if (length < size)
      break;
    memcpy(values, bytes, size);
    ws_registers_store(registers, block->address, block->count, values);
    bytes += size;
    length -= size;
  }
  return registers;
}

static void
decode_model(const WsThomsonModel *model, const guint8 *bytes, gsize length)
{
  g_autoptr(WsRegisters) live = fill(model->live, bytes, length);
  g_autoptr(WsRegisters) settings = fill(ws_mec20.settings, bytes, length);
  g_autoptr(WsReading) reading = ws_reading_new(1, model->driver.type.id, 0);
  ws_fields_decode(model->live->fields, live, reading);
  model->complete(reading, live, settings);
  for (guint i = 0; i < reading->points->len; i++) {
    g_autofree char *text = ws_point_format(&g_array_index(reading->points, WsPoint, i));
    assert_plain(text);
  }
  g_autofree char *alarms = ws_reading_list_alarms(reading);
  assert_plain(alarms);
}

static gboolean
run_registers(const guint8 *bytes, gsize length)
{
  decode_model(&ws_mec20, bytes, length);
  decode_model(&ws_tsc800, bytes, length);
  g_autoptr(WsRegisters) registers = fill(&ws_cim_settings_map, bytes, length);
  g_autoptr(GVariant) settings = ws_cim_settings_decode(registers);
  ws_cim_settings_check(settings, NULL, NULL, NULL);
  return g_variant_n_children(settings) > 0;
}

static void
ignore_event(gpointer data)
{
}

static void
ignore_text(char direction, const char *text, gpointer data)
{
}

static void
note_done(const GError *error, gpointer data)
{
  *(gint *) data = error == NULL ? 1 : -1;
}

/* It gives up or succeeds at each job in turn, whatever the modem says. */
static gboolean
run_modem(const guint8 *bytes, gsize length)
{
  static const WsModemListener listener = { ignore_event, ignore_event, ignore_text };
  g_autoptr(WsClock) clock = ws_clock_new_manual(0);
  g_autoptr(WsLine) line = memory_line_new(&nowhere, NULL);
  WsModem *modem = ws_modem_new(line, "port", clock, &listener, NULL);
  gint results[4] = { 0 };
  gsize at = 0;
  for (guint job = 0; job < G_N_ELEMENTS(results); job++) {
    if (job == 0)
      ws_modem_set_up(modem, "ATE0", WS_MODEM_RESET, note_done, &results[job]);
    else if (job == 1)
      ws_modem_dial(modem, "1", FALSE, note_done, &results[job]);
    else if (job == 2)
      ws_modem_hang_up(modem, note_done, &results[job]);
    else
      ws_modem_answer(modem, note_done, &results[job]);

    for (; results[job] == 0 && at < length; at++) {
      ws_clock_advance(clock, bytes[at] == '~' ? WS_SEC : WS_MSEC);
      if (bytes[at] != '~')
        ws_modem_receive(modem, bytes + at, 1);
    }
    ws_clock_advance(clock, 300 * WS_SEC);
    g_assert_cmpint(results[job], !=, 0);
  }
  ws_modem_free(modem);
  return results[1] > 0;
}

static gboolean
run_phone(const guint8 *bytes, gsize length)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *phone = g_strndup((const char *) bytes, length);
  g_autofree char *dialled = ws_hayes_dial_string(phone, &error);
  g_assert_true(dialled == NULL || strspn(dialled, "0123456789*#,W!@") == strlen(dialled));
  g_assert_true(!ws_hayes_check_init(phone, NULL) || strpbrk(phone, "\r\n\b") == NULL);
  return judge(dialled, error);
}

static GBytes *
format_list(const WsSiteList *list)
{
  g_autoptr(json_object) root = ws_format_write_list(list);
  const char *text = ws_json_format_indented(root);
  return g_bytes_new(text, strlen(text));
}

/* What can be opened can be saved, and opens the same. */
static void
assert_survives(const WsSiteList *list)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) saved = format_list(list);
  g_autoptr(WsSiteList) again = ws_site_list_parse(saved, "saved", &error);
  g_assert_no_error(error);
  g_autoptr(GBytes) saved_again = format_list(again);
  g_assert_true(g_bytes_equal(saved, saved_again));
}

static gboolean
run_site_list(const guint8 *bytes, gsize length)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) contents = g_bytes_new(bytes, length);
  g_autoptr(WsSiteList) list = ws_site_list_parse(contents, "input", &error);
  if (list != NULL)
    assert_survives(list);
  return judge(list, error);
}

static gboolean
run_csv(const guint8 *bytes, gsize length)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) contents = g_bytes_new(bytes, length);
  g_autoptr(WsSiteList) list = ws_site_list_new();
  list->connection = ws_connection_new();
  g_free(list->connection->port);
  list->connection->port = g_strdup("port");
  g_autoptr(WsImport) import = ws_import_parse(contents, "input", list, &error);
  if (import != NULL && ws_import_apply(import, list, NULL))
    assert_survives(list);
  return judge(import, error);
}

static gboolean
run_cim_settings(const guint8 *bytes, gsize length)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GVariant) values = ws_cim_settings_load(fuzz_write_file(bytes, length), &error);
  g_assert_true(values == NULL || ws_cim_settings_check(values, NULL, NULL, NULL));
  return judge(values, error);
}

static gboolean
run_passwords(const guint8 *bytes, gsize length)
{
  g_autoptr(GError) error = NULL;
  const WsPasswords places = { fuzz_write_file(bytes, length), "/nonexistent/passwords" };
  g_autoptr(WsPasswordFile) file = ws_password_file_load(&places, &error);
  g_assert_true(file == NULL || !ws_password_file_lacks_master(file));
  return judge(file, error);
}

static gboolean
run_callout_log(const guint8 *bytes, gsize length)
{
  g_autoptr(GPtrArray) entries = ws_callout_log_read(fuzz_write_file(bytes, length), 4);
  g_assert_cmpuint(entries->len, <=, 4);
  for (guint i = 0; i < entries->len; i++) {
    const WsCalloutLogEntry *entry = entries->pdata[i];
    assert_plain(entry->caller);
    assert_plain(entry->description);
  }
  return entries->len > 0;
}

/* What is understood can be saved, and reads back the same. */
static gboolean
run_record_settings(const guint8 *bytes, gsize length)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) contents = g_bytes_new(bytes, length);
  g_autoptr(WsRecordSettings) settings = ws_record_settings_parse(contents, "input", &error);
  if (!judge(settings, error))
    return FALSE;

  g_autofree char *text = ws_record_settings_format(settings);
  g_autoptr(GBytes) saved = g_bytes_new(text, strlen(text));
  g_autoptr(WsRecordSettings) again = ws_record_settings_parse(saved, "saved", &error);
  g_assert_no_error(error);
  g_autofree char *changes = ws_record_settings_list_changes(settings, again);
  g_assert_cmpstr(changes, ==, "");
  return TRUE;
}

static gboolean
run_samples(const guint8 *bytes, gsize length)
{
  g_autoptr(GArray) first = ws_tallies_new();
  if (!ws_block_unpack(bytes, length, 0, first) || first->len == 0)
    return FALSE;
  g_autoptr(GByteArray) packed = ws_block_pack(first);
  g_autoptr(GArray) second = ws_tallies_new();
  if (ws_block_unpack(packed->data, packed->len, 0, second))
    g_assert_cmpmem(first->data, first->len * sizeof(WsTally), second->data,
                    second->len * sizeof(WsTally));
  else /* series that were empty have left too wide a step between the others */
    g_assert_cmpint(g_array_index(first, WsTally, first->len - 1).series, >, G_MAXINT32);
  return TRUE;
}

static gboolean
run_scenario(const guint8 *bytes, gsize length)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsClock) clock = ws_clock_new_manual(0);
  g_autofree char *text = ws_sim_scenario_decode((const char *) bytes, length, &error);
  g_autoptr(WsSimWorld) world = text != NULL ? ws_sim_world_new(clock, text, &error) : NULL;
  if (world != NULL) {
    ws_sim_world_set_output(world, ignore_bytes, NULL);
    ws_sim_world_receive(world, bytes, MIN(length, 300));
    ws_clock_advance(clock, 2 * WS_SEC);
  }
  return judge(world, error);
}

/* As typed on the command line, and in the window. */
static gboolean
run_times(const guint8 *bytes, gsize length)
{
  g_autofree char *text =
      g_utf8_make_valid(length > 0 ? (const char *) bytes : "", (gssize) length);
  static const WsOption options[] = { WS_OPTION_FROM, WS_OPTION_TO, WS_OPTION_MONTH };
  const gint64 now = G_GINT64_CONSTANT(1800000000) * WS_SEC;
  WsPeriod period = { 0 };
  for (gsize i = 0; i < G_N_ELEMENTS(options); i++) {
    WsArguments arguments = { 0 };
    arguments.given[options[i]] = TRUE;
    arguments.text[options[i]] = text;
    if (ws_arguments_get_period(&arguments, now, &period, NULL))
      g_assert_true(period.from >= 0 && period.to >= 0 && period.from + period.to > 0);
  }

  g_autoptr(GTimeZone) zone = g_time_zone_new_identifier("EST5EDT,M3.2.0,M11.1.0");
  if (!ws_time_parse(zone, text, &period.from, &period.to, NULL))
    return FALSE;
  g_assert_cmpint(period.from, <, period.to);
  return TRUE;
}

const FuzzTarget fuzz_targets[] = {
  { "callout-log", run_callout_log },
  { "cim-settings", run_cim_settings },
  { "csv", run_csv },
  { "modbus-rtu", run_modbus_rtu },
  { "modbus-tcp", run_modbus_tcp },
  { "modem", run_modem },
  { "passwords", run_passwords },
  { "phone", run_phone },
  { "record-settings", run_record_settings },
  { "registers", run_registers },
  { "samples", run_samples },
  { "scenario", run_scenario },
  { "site-list", run_site_list },
  { "times", run_times },
  { NULL },
};
