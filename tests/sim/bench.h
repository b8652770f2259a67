/* A world on a manual clock, and the least of a Modbus master to question it with. */
#pragma once

#include "sim/world.h"

/* What a request came to, where it is not an exception code. */
enum {
  DONE = 0,
  SILENCE = -1,
  GARBLED = -2,
};

typedef struct {
  WsClock *clock;
  WsSimWorld *world;
  GByteArray *reply;
  GArray *arrivals; /* GTimeSpan from the request to each piece of the reply */
  gint64 sent_at;
  GString *log;
  guint16 values[125]; /* of the last read */
  char text[251];
} Bench;

/* The clock starts on Monday 5 January 2026 at 14:03:22 UTC. */
Bench *bench_new(const char *scenario);

/* Logged in, and unpaced, so that requests take no time. */
Bench *bench_new_open(const char *scenario);

void bench_free(Bench *self);

void bench_run(Bench *self, const char *statement);
void bench_wait(Bench *self, double seconds);

/* Bytes in hex, CRC and all. No time passes. */
void bench_send(Bench *self, const char *hex);

/* Sends, and waits a second. Returns the reply in hex. */
const char *bench_exchange(Bench *self, const char *hex);

/* Waits. Returns in hex all that has come since the last request. */
const char *bench_listen(Bench *self, double seconds);

/* Sends text, which may be empty, and waits. Returns what came meanwhile. */
const char *bench_say(Bench *self, const char *text, double seconds);

guint bench_count_logged(const Bench *self, const char *text);

/* These return when the reply is whole. */
int bench_read(Bench *self, guint unit, guint start, guint count);
int bench_write(Bench *self, guint unit, guint start, guint count, const guint16 *values);
int bench_put(Bench *self, guint unit, guint address, guint16 value);
int bench_login(Bench *self, guint unit, guint16 link, const char *password);

/* These must succeed. */
guint bench_get(Bench *self, guint unit, guint address);
const char *bench_get_text(Bench *self, guint unit, guint start, guint count);

/* Presses once, and waits a tenth of a second. `address` is 0x200 or 0x400. */
void bench_press(Bench *self, guint unit, guint address, guint key);

/* The low byte of a register each time it changes, from now on: "2 3 4". */
const char *bench_follow(Bench *self, guint unit, guint address, double seconds);

#define assert_says(bench, text, seconds, answer)                                                  \
  g_assert_cmpstr(bench_say(bench, text, seconds), ==, answer)

#define assert_logged(bench, text, times)                                                          \
  g_assert_cmpuint(bench_count_logged(bench, text), ==, times)

#define assert_register(bench, unit, address, value)                                               \
  g_assert_cmphex(bench_get(bench, unit, address), ==, value)

#define assert_registers(bench, unit, start, ...)                                                  \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const guint16 wanted[] = { __VA_ARGS__ };                                                      \
    g_assert_cmpint(bench_read(bench, unit, start, G_N_ELEMENTS(wanted)), ==, DONE);               \
    for (gsize each = 0; each < G_N_ELEMENTS(wanted); each++)                                      \
      g_assert_cmphex((bench)->values[each], ==, wanted[each]);                                    \
  }                                                                                                \
  G_STMT_END

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)
