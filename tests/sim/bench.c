#include "bench.h"

#include <string.h>

#define MONDAY_AFTERNOON (G_GINT64_CONSTANT(1767621802) * WS_SEC)
#define PATIENCE (2 * WS_SEC)

static void
on_output(const guint8 *bytes, gsize length, gpointer data)
{
  Bench *self = data;
  GTimeSpan since = ws_clock_now(self->clock) - self->sent_at;
  g_byte_array_append(self->reply, bytes, length);
  g_array_append_val(self->arrivals, since);
}

static void
on_log(const char *line, gpointer data)
{
  g_string_append_printf(data, "%s\n", strchr(line, ',') + 1); /* without the time */
}

Bench *
bench_new(const char *scenario)
{
  g_autoptr(GError) error = NULL;
  Bench *self = g_new0(Bench, 1);
  self->clock = ws_clock_new_manual(MONDAY_AFTERNOON);
  self->world = ws_sim_world_new(self->clock, scenario, &error);
  g_assert_no_error(error);
  self->reply = g_byte_array_new();
  self->arrivals = g_array_new(FALSE, FALSE, sizeof(GTimeSpan));
  self->log = g_string_new(NULL);
  ws_sim_world_set_output(self->world, on_output, self);
  ws_sim_world_set_log(self->world, on_log, self->log);
  return self;
}

Bench *
bench_new_open(const char *scenario)
{
  Bench *self = bench_new(scenario);
  bench_run(self, "pacing off");
  g_assert_cmpint(bench_login(self, 1, 1, "user"), ==, DONE);
  return self;
}

void
bench_free(Bench *self)
{
  ws_sim_world_free(self->world);
  ws_clock_free(self->clock);
  g_byte_array_unref(self->reply);
  g_array_unref(self->arrivals);
  g_string_free(self->log, TRUE);
  g_free(self);
}

void
bench_run(Bench *self, const char *statement)
{
  g_autoptr(GError) error = NULL;
  ws_sim_world_run(self->world, statement, &error);
  g_assert_no_error(error);
}

void
bench_wait(Bench *self, double seconds)
{
  ws_clock_advance(self->clock, (GTimeSpan) (seconds * 1000) * WS_MSEC);
}

static void
send_bytes(Bench *self, const guint8 *bytes, gsize length)
{
  g_byte_array_set_size(self->reply, 0);
  g_array_set_size(self->arrivals, 0);
  self->sent_at = ws_clock_now(self->clock);
  ws_sim_world_receive(self->world, bytes, length);
}

void
bench_send(Bench *self, const char *hex)
{
  guint8 bytes[256];
  gsize length = (strlen(hex) + 1) / 3;
  for (gsize i = 0; i < length; i++)
    bytes[i] = g_ascii_xdigit_value(hex[3 * i]) * 16 + g_ascii_xdigit_value(hex[3 * i + 1]);
  send_bytes(self, bytes, length);
}

const char *
bench_exchange(Bench *self, const char *hex)
{
  bench_send(self, hex);
  return bench_listen(self, 1);
}

const char *
bench_listen(Bench *self, double seconds)
{
  bench_wait(self, seconds);
  self->text[0] = '\0';
  for (gsize i = 0; i < self->reply->len && 3 * i < sizeof self->text; i++)
    g_snprintf(self->text + 3 * i, sizeof self->text - 3 * i, "%02X ", self->reply->data[i]);
  return g_strchomp(self->text);
}

const char *
bench_say(Bench *self, const char *text, double seconds)
{
  send_bytes(self, (const guint8 *) text, strlen(text));
  bench_wait(self, seconds);
  g_assert_cmpuint(self->reply->len, <, sizeof self->text);
  for (guint i = 0; i < self->reply->len; i++)
    self->text[i] = (char) self->reply->data[i];
  self->text[self->reply->len] = '\0';
  return self->text;
}

guint
bench_count_logged(const Bench *self, const char *text)
{
  guint count = 0;
  for (const char *at = self->log->str; (at = strstr(at, text)) != NULL; at++)
    count++;
  return count;
}

/* A bit at a time, as the manual defines it. Over a whole frame it comes to zero. */
static guint
checksum(const guint8 *bytes, gsize length)
{
  guint sum = 0xFFFF;
  for (gsize bit = 0; bit < 8 * length; bit++)
    sum = sum >> 1 ^ ((sum ^ bytes[bit / 8] >> bit % 8) & 1) * 0xA001;
  return sum;
}

static gboolean
is_whole(const GByteArray *reply, gsize length)
{
  return reply->len >= length || (reply->len == 5 && reply->data[1] >= 0x80);
}

static int
transact(Bench *self, guint8 *frame, gsize length, gsize reply_length)
{
  guint sum = checksum(frame, length);
  frame[length] = sum & 0xFF;
  frame[length + 1] = sum >> 8;
  send_bytes(self, frame, length + 2);

  ws_clock_advance(self->clock, 0);
  while (!is_whole(self->reply, reply_length)) {
    if (ws_clock_now(self->clock) - self->sent_at >= PATIENCE)
      return self->reply->len == 0 ? SILENCE : GARBLED;
    ws_clock_advance(self->clock, 10);
  }
  if (checksum(self->reply->data, self->reply->len) != 0)
    return GARBLED;
  return self->reply->data[1] >= 0x80 ? self->reply->data[2] : DONE;
}

int
bench_read(Bench *self, guint unit, guint start, guint count)
{
  guint8 frame[8] = { unit, 3, start >> 8, start & 0xFF, 0, count };
  int result = transact(self, frame, 6, 5 + 2 * count);
  for (guint i = 0; result == DONE && i < count; i++)
    self->values[i] = self->reply->data[3 + 2 * i] << 8 | self->reply->data[4 + 2 * i];
  return result;
}

int
bench_write(Bench *self, guint unit, guint start, guint count, const guint16 *values)
{
  guint8 frame[256] = { unit, 16, start >> 8, start & 0xFF, 0, count, 2 * count };
  for (guint i = 0; i < count; i++) {
    frame[7 + 2 * i] = values[i] >> 8;
    frame[8 + 2 * i] = values[i] & 0xFF;
  }
  return transact(self, frame, 7 + 2 * count, 8);
}

int
bench_put(Bench *self, guint unit, guint address, guint16 value)
{
  return bench_write(self, unit, address, 1, &value);
}

int
bench_login(Bench *self, guint unit, guint16 link, const char *password)
{
  guint16 values[11] = { link, 1 };
  for (gsize i = 0; password[i] != '\0'; i++)
    values[2 + i / 2] |= (guint8) password[i] << (i % 2 == 0 ? 8 : 0);
  return bench_write(self, unit, 0x180, G_N_ELEMENTS(values), values);
}

guint
bench_get(Bench *self, guint unit, guint address)
{
  g_assert_cmpint(bench_read(self, unit, address, 1), ==, DONE);
  return self->values[0];
}

const char *
bench_get_text(Bench *self, guint unit, guint start, guint count)
{
  gsize length = 2 * (gsize) count;
  g_assert_cmpint(bench_read(self, unit, start, count), ==, DONE);
  memcpy(self->text, self->reply->data + 3, length);
  self->text[length] = '\0';
  return self->text;
}

void
bench_press(Bench *self, guint unit, guint address, guint key)
{
  g_assert_cmpint(bench_put(self, unit, address, key << 8 | 1), ==, DONE);
  bench_wait(self, 0.1);
}

const char *
bench_follow(Bench *self, guint unit, guint address, double seconds)
{
  g_autoptr(GString) seen = g_string_new(NULL);
  guint last = G_MAXUINT;
  for (int step = 0; step < (int) (seconds * 10); step++) {
    guint value = bench_get(self, unit, address) & 0xFF;
    if (value != last)
      g_string_append_printf(seen, "%u ", value);
    last = value;
    bench_wait(self, 0.1);
  }
  g_strlcpy(self->text, g_strchomp(seen->str), sizeof self->text);
  return self->text;
}
