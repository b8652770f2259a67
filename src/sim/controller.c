#include "sim/controller.h"

#include <math.h>
#include <string.h>

#define KEY_DELAY (50 * WS_MSEC)
#define LAMP_TEST_TIME (2 * WS_SEC)
#define LINE_REGISTERS (WS_SIM_LCD_COLUMNS / 2)

/* Offsets from the key register. */
enum {
  VALID = 1,
  VERSION_TYPE,
  VERSION_FORMAT,
  VERSION_SOFTWARE,
};

WsSimController *
ws_sim_controller_new(const WsSimControllerType *type, guint address)
{
  WsSimController *self = g_malloc0(type->size);
  self->type = type;
  self->address = address;
  self->key_delay = KEY_DELAY;
  for (guint i = 0; i < type->n_delays; i++)
    self->delays[i] = type->delays[i].seconds;
  for (guint i = 0; i < WS_SIM_MAX_READINGS; i++)
    self->pinned[i] = NAN;
  for (guint i = 0; i < WS_SIM_MAX_IMAGE; i++)
    self->forced[i] = -1;
  type->init(self);
  return self;
}

void
ws_sim_controller_step(WsSimController *self)
{
  self->age += WS_SIM_STEP;
  self->type->step(self);
}

void
ws_sim_controller_set_causes(WsSimController *self, guint32 causes)
{
  guint32 raised = causes & ~self->causes;
  self->causes = causes;
  self->type->causes_changed(self, raised);
}

void
ws_sim_controller_set_delay(WsSimController *self, guint delay, guint seconds)
{
  if (self->delays[delay] != seconds)
    self->eeprom_writes++;
  self->delays[delay] = seconds;
}

static void
refresh_display(WsSimController *self)
{
  guint16 *display = &self->image[self->type->display_register - self->type->key_register];
  WsSimLcd lcd = { 0 };
  ws_sim_menu_draw(self, &lcd);
  ws_sim_put_text(display, LINE_REGISTERS, lcd.lines[0], ' ');
  ws_sim_put_text(display + LINE_REGISTERS, LINE_REGISTERS, lcd.lines[1], ' ');
}

static void
refresh_image(WsSimController *self, gint64 now)
{
  gboolean display_valid = !self->dead && now >= self->display_valid_at;
  self->image[VALID] = ws_sim_encode_bit(0, !self->dead) | ws_sim_encode_bit(1, display_valid);
  if (self->dead)
    return;
  self->image[VERSION_TYPE] = ws_sim_pack(0, self->type->version_code);
  self->image[VERSION_FORMAT] = ws_sim_pack(1, 0);
  self->image[VERSION_SOFTWARE] = ws_sim_pack(1, 4);
  self->type->encode(self, self->image);
  if (display_valid)
    refresh_display(self);
}

void
ws_sim_controller_set_dead(WsSimController *self, gboolean dead, gint64 now)
{
  refresh_image(self, now);
  self->dead = dead;
}

/* The first register of the block that holds `address`, or 0. */
static guint
find_block(const WsSimControllerType *type, guint address)
{
  for (guint i = 0; i < type->n_blocks; i++) {
    const WsSimBlock *block = &type->blocks[i];
    if (address >= block->first && address < block->first + block->count * block->repeat)
      return address - (address - block->first) % block->count;
  }
  return 0;
}

gboolean
ws_sim_controller_has_register(const WsSimController *self, guint address)
{
  return find_block(self->type, address) != 0;
}

WsSimAnswer
ws_sim_controller_read(WsSimController *self, WsSimRequest *request, gboolean across_blocks,
                       gint64 now)
{
  guint first_block = find_block(self->type, request->start);
  for (guint i = 0; i < request->count; i++) {
    guint block = find_block(self->type, request->start + i);
    if (block == 0 || (block != first_block && !across_blocks) ||
        self->missing[request->start + i - self->type->key_register])
      return WS_SIM_ANSWER_BAD_ADDRESS;
  }

  refresh_image(self, now);
  for (guint i = 0; i < request->count; i++) {
    guint offset = request->start + i - self->type->key_register;
    request->values[i] =
        self->forced[offset] >= 0 ? (guint16) self->forced[offset] : self->image[offset];
  }
  return WS_SIM_ANSWER_DONE;
}

void
ws_sim_controller_lose_key(WsSimController *self, gint64 now)
{
  refresh_image(self, now);
  self->display_valid_at = G_MAXINT64;
}

gboolean
ws_sim_controller_press(WsSimController *self, guint key, guint times, gint64 now)
{
  if (self->dead)
    return FALSE;
  refresh_image(self, now);
  self->display_valid_at = now + self->key_delay;
  for (guint i = 0; i < times; i++)
    self->type->press(self, key);
  return TRUE;
}

void
ws_sim_controller_start_lamp_test(WsSimController *self)
{
  self->lamp_test_until = self->age + LAMP_TEST_TIME;
}

GTimeSpan
ws_sim_controller_get_delay(const WsSimController *self, guint delay)
{
  return self->delays[delay] * WS_SEC;
}

double
ws_sim_controller_rated_volts(const WsSimController *self)
{
  return self->one_phase ? 240 : 480;
}

/* Two sines that never line up look like noise, yet every run gives the same numbers. */
double
ws_sim_controller_measure(const WsSimController *self, guint reading, double value, double wander)
{
  if (!isnan(self->pinned[reading]))
    return self->pinned[reading];
  if (self->steady)
    return value;
  double seconds = floor((double) self->age / WS_SEC);
  double phase = 1.7 * reading + 2.3 * self->address;
  return value * (1 + wander * (sin(0.61 * seconds + phase) + sin(0.23 * seconds - phase)) / 2);
}

guint16
ws_sim_encode_number(double value)
{
  return (guint16) lround(CLAMP(value, G_MININT16, G_MAXUINT16));
}

guint16
ws_sim_encode_timer(GTimeSpan left)
{
  return (guint16) ((MAX(left, 0) + WS_SEC - 1) / WS_SEC);
}

guint16
ws_sim_encode_bit(guint bit, gboolean set)
{
  return set ? (guint16) (1U << bit) : 0;
}
