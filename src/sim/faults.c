#include "sim/faults.h"

#define MAX_NOISE_BYTES 8
#define MIN_LATE_MS 100
#define MAX_LATE_MS 1500
#define MAX_HELD_BYTES 65536

static const char *const mishap_names[WS_SIM_N_MISHAPS] = {
  [WS_SIM_MISHAP_FLIPPED_BIT] = "flipped-bit",
  [WS_SIM_MISHAP_TRUNCATED] = "truncated",
  [WS_SIM_MISHAP_NOISE] = "noise",
  [WS_SIM_MISHAP_LOST_REQUEST] = "lost-request",
  [WS_SIM_MISHAP_LOST_REPLY] = "lost-reply",
  [WS_SIM_MISHAP_LATE] = "late",
  [WS_SIM_MISHAP_DOUBLED] = "doubled",
};

struct WsSimFaults {
  const WsSimLog *log;
  WsSimFaultsOutput output;
  gpointer data;
  WsSimFaultOptions options;
  guint splits;

  double percent;
  GRand *random; /* NULL until there is a percentage */

  GByteArray *held;
  WsTimer *stall_timer;
};

static void
release(gpointer data)
{
  WsSimFaults *self = data;
  g_autoptr(GByteArray) held = self->held;
  self->held = g_byte_array_new();
  if (held->len > 0)
    self->output(held->data, held->len, self->data);
}

WsSimFaults *
ws_sim_faults_new(const WsSimLog *log, WsSimFaultsOutput output, gpointer data)
{
  WsSimFaults *self = g_new(WsSimFaults, 1);
  *self = (WsSimFaults){
    .log = log,
    .output = output,
    .data = data,
    .held = g_byte_array_new(),
    .stall_timer = ws_timer_new(log->clock, release, self),
  };
  return self;
}

void
ws_sim_faults_free(WsSimFaults *self)
{
  ws_timer_free(self->stall_timer);
  g_byte_array_unref(self->held);
  g_clear_pointer(&self->random, g_rand_free);
  g_free(self);
}

WsSimFaultOptions *
ws_sim_faults_get_options(WsSimFaults *self)
{
  return &self->options;
}

void
ws_sim_faults_set_random(WsSimFaults *self, double percent, guint32 seed)
{
  g_clear_pointer(&self->random, g_rand_free);
  self->random = g_rand_new_with_seed(seed);
  self->percent = percent;
}

/* Both ends are included. */
static guint
pick(WsSimFaults *self, guint least, guint most)
{
  return (guint) g_rand_int_range(self->random, (gint32) least, (gint32) most + 1);
}

WsSimMishap
ws_sim_faults_draw(WsSimFaults *self)
{
  if (self->random == NULL || g_rand_double_range(self->random, 0, 100) >= self->percent)
    return WS_SIM_MISHAP_NONE;
  WsSimMishap mishap = (WsSimMishap) pick(self, WS_SIM_MISHAP_NONE + 1, WS_SIM_N_MISHAPS - 1);
  ws_sim_log_commit(self->log,
                    ws_sim_log_begin(self->log, "line-fault", NULL, mishap_names[mishap]));
  return mishap;
}

static void
add_noise(WsSimFaults *self, GByteArray *frame)
{
  guint8 noise[MAX_NOISE_BYTES];
  for (gsize i = 0; i < sizeof noise; i++)
    noise[i] = (guint8) pick(self, 0, G_MAXUINT8);
  guint length = pick(self, 1, sizeof noise);
  if (g_rand_boolean(self->random))
    g_byte_array_prepend(frame, noise, length);
  else
    g_byte_array_append(frame, noise, length);
}

static void
flip_bit(WsSimFaults *self, GByteArray *frame)
{
  guint bit = pick(self, 0, 8 * frame->len - 1);
  frame->data[bit / 8] ^= 1U << bit % 8;
}

gboolean
ws_sim_faults_damage(WsSimFaults *self, WsSimMishap mishap, GByteArray *frame)
{
  if (frame->len == 0)
    return FALSE;
  if (mishap == WS_SIM_MISHAP_FLIPPED_BIT)
    flip_bit(self, frame);
  else if (mishap == WS_SIM_MISHAP_TRUNCATED)
    g_byte_array_set_size(frame, pick(self, 1, frame->len - 1));
  else if (mishap == WS_SIM_MISHAP_NOISE)
    add_noise(self, frame);
  else if (mishap == WS_SIM_MISHAP_LOST_REPLY)
    g_byte_array_set_size(frame, 0);
  else
    return FALSE;
  return TRUE;
}

void
ws_sim_faults_add_strays(const WsSimFaults *self, GByteArray *frame)
{
  static const guint8 zero = 0;
  if (frame->len > 0 && self->options.stray_before)
    g_byte_array_prepend(frame, &zero, 1);
  if (frame->len > 0 && self->options.stray_after)
    g_byte_array_append(frame, &zero, 1);
}

void
ws_sim_faults_disturb(WsSimFaults *self, WsSimMishap mishap, WsSimReply *reply)
{
  GByteArray *bytes = reply->bytes;
  if (bytes->len == 0)
    return;
  if (mishap == WS_SIM_MISHAP_DOUBLED) {
    g_autofree guint8 *again = g_memdup2(bytes->data, bytes->len);
    g_byte_array_append(bytes, again, bytes->len);
    reply->serial_length *= 2;
  }

  reply->lateness = self->options.slow + self->options.late;
  self->options.late = 0;
  if (mishap == WS_SIM_MISHAP_LATE)
    reply->lateness += pick(self, MIN_LATE_MS, MAX_LATE_MS) * WS_MSEC;

  if (self->options.split_gap > 0 && bytes->len > 1) {
    reply->cut = 1 + self->splits++ % (bytes->len - 1);
    reply->cut_gap = self->options.split_gap;
  }
}

void
ws_sim_faults_stall(WsSimFaults *self, GTimeSpan span)
{
  ws_timer_start(self->stall_timer, span);
}

void
ws_sim_faults_pass(WsSimFaults *self, const guint8 *bytes, gsize length)
{
  if (!ws_timer_is_running(self->stall_timer))
    self->output(bytes, length, self->data);
  else if (self->held->len + length <= MAX_HELD_BYTES)
    g_byte_array_append(self->held, bytes, (guint) length);
}

void
ws_sim_faults_discard_held(WsSimFaults *self)
{
  g_byte_array_set_size(self->held, 0);
}
