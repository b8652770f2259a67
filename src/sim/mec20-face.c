/* What a MEC 20 reports: its meters, its registers and its LCD. */
#include "sim/mec20.h"

#include <math.h>

#define FAILED_SENDER 9999
#define LABEL_REGISTERS (WS_SIM_LCD_COLUMNS / 2)
#define PSI_PER_KPA 0.145038
#define FAULT_SHOWN_FOR (2 * WS_SEC)

/* Offsets from 0x200. */
enum {
  SUMMARY = 0x05,
  ANALOG_GROUP_0 = 0x0B,
  ANALOG_GROUP_1 = 0x12,
  FAULT_DETAILS = 0x2B,
  DIGITAL_LABELS = 0x2D,
  STANDARD_LABELS = 0x100,
};

typedef enum {
  BATTERY,
  SPEED,
  HOURS,
  TEMPERATURE,
  OIL,
  FREQUENCY,
  VOLTS_AB,
  VOLTS_BC,
  VOLTS_CA,
  VOLTS_AN,
  VOLTS_BN,
  VOLTS_AVERAGE,
  AMPS_A,
  AMPS_B,
  AMPS_C,
  AMPS_AVERAGE,
} Reading;

const WsSimReading ws_sim_mec20_readings[WS_SIM_MEC20_READINGS] = {
  [BATTERY] = { "battery.voltage", 0, 6553.5 },
  [SPEED] = { "engine.speed", 0, G_MAXUINT16 },
  [HOURS] = { "engine.hours", 0, G_MAXUINT32 },
  [TEMPERATURE] = { "engine.temperature", G_MININT16, G_MAXINT16 },
  [OIL] = { "engine.oil-pressure", 0, G_MAXUINT16 },
  [FREQUENCY] = { "generator.frequency", 0, 6553.5 },
  [VOLTS_AB] = { "generator.voltage.ab", 0, G_MAXUINT16 },
  [VOLTS_BC] = { "generator.voltage.bc", 0, G_MAXUINT16 },
  [VOLTS_CA] = { "generator.voltage.ca", 0, G_MAXUINT16 },
  [VOLTS_AN] = { "generator.voltage.an", 0, G_MAXUINT16 },
  [VOLTS_BN] = { "generator.voltage.bn", 0, G_MAXUINT16 },
  [VOLTS_AVERAGE] = { "generator.voltage.average", 0, G_MAXUINT16 },
  [AMPS_A] = { "generator.current.a", 0, G_MAXUINT16 },
  [AMPS_B] = { "generator.current.b", 0, G_MAXUINT16 },
  [AMPS_C] = { "generator.current.c", 0, G_MAXUINT16 },
  [AMPS_AVERAGE] = { "generator.current.average", 0, G_MAXUINT16 },
};

static gboolean
has_cause(const WsSimMec20 *self, WsSimMec20Fault fault)
{
  return (self->base.causes >> fault & 1) != 0;
}

static double
battery_volts(const WsSimMec20 *self)
{
  if (has_cause(self, WS_SIM_MEC20_WEAK_BATTERY))
    return 17.6;
  if (has_cause(self, WS_SIM_MEC20_LOW_BATTERY))
    return 22.4;
  if (has_cause(self, WS_SIM_MEC20_HIGH_BATTERY))
    return 31.2;
  if (self->status == WS_SIM_MEC20_CRANK)
    return 21.5;
  return ws_sim_mec20_get_output(self) > 0 ? 28.2 : 27.4;
}

static double
temperature(const WsSimMec20 *self)
{
  double celsius = self->celsius;
  if (has_cause(self, WS_SIM_MEC20_HIGH_TEMPERATURE_2))
    celsius = 108;
  else if (has_cause(self, WS_SIM_MEC20_HIGH_TEMPERATURE_1))
    celsius = 99;
  else if (has_cause(self, WS_SIM_MEC20_LOW_TEMPERATURE))
    celsius = 8;
  return self->us_units ? celsius * 9 / 5 + 32 : celsius;
}

static double
oil_pressure(const WsSimMec20 *self)
{
  double rated = has_cause(self, WS_SIM_MEC20_LOW_OIL_1) ? 170 : 410;
  double kpa = rated * self->rpm / WS_SIM_MEC20_RATED_RPM;
  return self->us_units ? kpa * PSI_PER_KPA : kpa;
}

static void
measure_engine(const WsSimMec20 *self, double *values)
{
  const WsSimController *base = &self->base;
  double hours = floor((double) self->run_time / G_TIME_SPAN_HOUR);
  values[BATTERY] = ws_sim_controller_measure(base, BATTERY, battery_volts(self), 0.003);
  values[SPEED] = ws_sim_controller_measure(base, SPEED, self->rpm, 0.002);
  values[HOURS] = ws_sim_controller_measure(base, HOURS, hours, 0);
  values[TEMPERATURE] = ws_sim_controller_measure(base, TEMPERATURE, temperature(self), 0);
  values[OIL] = ws_sim_controller_measure(base, OIL, oil_pressure(self), 0.01);
  if (self->temperature_sender_failed)
    values[TEMPERATURE] = FAILED_SENDER;
  if (self->oil_sender_failed)
    values[OIL] = FAILED_SENDER;
}

static void
measure_generator(const WsSimMec20 *self, double *values)
{
  const WsSimController *base = &self->base;
  double output = ws_sim_mec20_get_output(self);
  double volts = output * ws_sim_controller_rated_volts(base);
  values[FREQUENCY] =
      ws_sim_controller_measure(base, FREQUENCY, output * WS_SIM_RATED_HERTZ, 0.002);
  for (guint i = VOLTS_AB; i <= VOLTS_BN; i++)
    values[i] = ws_sim_controller_measure(base, i, i >= VOLTS_AN ? volts / 2 : volts, 0.004);
  for (guint i = AMPS_A; i <= AMPS_C; i++)
    values[i] = ws_sim_controller_measure(base, i, self->amps, 0.04);

  double mean_volts = (values[VOLTS_AB] + values[VOLTS_BC] + values[VOLTS_CA]) / 3;
  double mean_amps = base->one_phase ? (values[AMPS_A] + values[AMPS_B]) / 2
                                     : (values[AMPS_A] + values[AMPS_B] + values[AMPS_C]) / 3;
  values[VOLTS_AVERAGE] = ws_sim_controller_measure(base, VOLTS_AVERAGE, mean_volts, 0);
  values[AMPS_AVERAGE] = ws_sim_controller_measure(base, AMPS_AVERAGE, mean_amps, 0);
}

static void
put_long(guint16 *registers, guint32 value)
{
  registers[0] = (guint16) (value >> 16);
  registers[1] = (guint16) (value & 0xFFFF);
}

static void
encode_summary(const WsSimMec20 *self, guint16 *summary)
{
  guint32 faults = ws_sim_mec20_get_faults(self);
  gboolean ready = self->mode == WS_SIM_MEC20_MODE_AUTO && self->latched == 0;
  summary[0] = ws_sim_encode_bit(15, faults != 0) | ws_sim_encode_bit(14, self->latched != 0) |
               ws_sim_encode_bit(13, (faults & ~self->latched) != 0) |
               ws_sim_encode_bit(12, self->rpm > 0) | ws_sim_encode_bit(11, ready) |
               ws_sim_encode_bit(10, (faults & 1U << WS_SIM_MEC20_EMERGENCY_STOP) != 0) |
               ws_sim_encode_bit(9, self->horn) | ws_sim_encode_bit(8, self->remote_start);
  summary[1] = ws_sim_pack(self->mode, self->status);
  summary[2] = ws_sim_encode_timer(self->timer);
  put_long(&summary[3], faults);
  summary[5] = ws_sim_pack(0, self->base.eeprom_writes);
}

static void
encode_engine(const WsSimMec20 *self, const double *values, guint16 *group)
{
  group[0] = ws_sim_encode_bit(15, !self->us_units) | ws_sim_encode_bit(14, !self->us_units) |
             ws_sim_encode_bit(13, !self->base.one_phase);
  group[1] = ws_sim_encode_number(values[BATTERY] * 10);
  group[2] = ws_sim_encode_number(values[SPEED]);
  put_long(&group[3], (guint32) values[HOURS]);
  group[5] = ws_sim_encode_number(values[TEMPERATURE]);
  group[6] = ws_sim_encode_number(values[OIL]);
}

static void
encode_generator(const WsSimMec20 *self, const double *values, guint16 *group)
{
  gboolean one = self->base.one_phase;
  group[0] = ws_sim_encode_number(values[VOLTS_AB]);
  group[1] = ws_sim_encode_number(values[one ? VOLTS_AN : VOLTS_BC]);
  group[2] = ws_sim_encode_number(values[one ? VOLTS_BN : VOLTS_CA]);
  group[3] = ws_sim_encode_number(values[one ? VOLTS_AB : VOLTS_AVERAGE]);
  group[4] = ws_sim_encode_number(one ? 0 : values[AMPS_A]);
  group[5] = ws_sim_encode_number(values[one ? AMPS_A : AMPS_B]);
  group[6] = ws_sim_encode_number(values[one ? AMPS_B : AMPS_C]);
  group[7] = ws_sim_encode_number(values[AMPS_AVERAGE]);
  group[8] = ws_sim_encode_number(values[FREQUENCY] * 10);
}

static void
encode_fault_details(const WsSimMec20 *self, guint16 *image)
{
  /* The low word comes first here, unlike in the summary. */
  image[FAULT_DETAILS] = (guint16) (self->shutdown_mask & 0xFFFF);
  image[FAULT_DETAILS + 1] = (guint16) (self->shutdown_mask >> 16);
  for (guint i = 0; i < WS_SIM_MEC20_FAULTS; i++) {
    guint offset = i < WS_SIM_MEC20_DIGITAL_1
                       ? STANDARD_LABELS + i * LABEL_REGISTERS
                       : DIGITAL_LABELS + (i - WS_SIM_MEC20_DIGITAL_1) * LABEL_REGISTERS;
    ws_sim_put_text(&image[offset], LABEL_REGISTERS, self->labels[i], ' ');
  }
}

void
ws_sim_mec20_encode(const WsSimController *controller, guint16 *image)
{
  const WsSimMec20 *self = (const WsSimMec20 *) controller;
  double values[WS_SIM_MEC20_READINGS];
  measure_engine(self, values);
  measure_generator(self, values);
  encode_summary(self, &image[SUMMARY]);
  encode_engine(self, values, &image[ANALOG_GROUP_0]);
  encode_generator(self, values, &image[ANALOG_GROUP_1]);
  encode_fault_details(self, image);
}

/* Several faults take turns. */
static const char *
fault_on_show(const WsSimMec20 *self, guint32 faults)
{
  const char *labels[WS_SIM_MEC20_FAULTS];
  guint count = 0;
  for (guint i = 0; i < WS_SIM_MEC20_FAULTS; i++)
    if ((faults >> i & 1) != 0)
      labels[count++] = self->labels[i];
  return count > 0 ? labels[self->base.age / FAULT_SHOWN_FOR % count] : NULL;
}

static void
draw_status(const WsSimMec20 *self, const double *values, WsSimLcd *lcd)
{
  static const char *const statuses[] = {
    "Switch in Off", "Not in Auto",  "Unit Ready",   "Start Delay", "Crank Period",
    "Rest Period",   "Bypass Delay", "Unit Running", "Cooldown",    "Unit Shutdown",
  };
  static const char *const modes[] = { "Manual", "Off", "Auto", "Load Test" };
  const char *fault = fault_on_show(self, ws_sim_mec20_get_faults(self));

  ws_sim_lcd_print(lcd, 0, "%s", statuses[self->status]);
  if (fault != NULL)
    ws_sim_lcd_print(lcd, 1, "%s", fault);
  else if (self->timer > 0)
    ws_sim_lcd_print(lcd, 1, "%u sec", ws_sim_encode_timer(self->timer));
  else if (self->status == WS_SIM_MEC20_RUNNING)
    ws_sim_lcd_print(lcd, 1, "%.0fV %.0fA %.1fHz", values[VOLTS_AB], values[AMPS_AVERAGE],
                     values[FREQUENCY]);
  else
    ws_sim_lcd_print(lcd, 1, "Mode: %s", modes[self->mode]);
}

static void
draw_voltages(const WsSimMec20 *self, const double *values, WsSimLcd *lcd)
{
  gboolean one = self->base.one_phase;
  ws_sim_lcd_print(lcd, 0, "%s", one ? "Vab   Van   Vbn" : "Vab   Vbc   Vca");
  ws_sim_lcd_print(lcd, 1, "%-5.0f %-5.0f %.0f", values[VOLTS_AB],
                   values[one ? VOLTS_AN : VOLTS_BC], values[one ? VOLTS_BN : VOLTS_CA]);
}

static void
draw_currents(const WsSimMec20 *self, const double *values, WsSimLcd *lcd)
{
  gboolean one = self->base.one_phase;
  ws_sim_lcd_print(lcd, 0, "%s", one ? "Ia    Ib    Iavg" : "Ia    Ib    Ic");
  ws_sim_lcd_print(lcd, 1, "%-5.0f %-5.0f %.0f", values[AMPS_A], values[AMPS_B],
                   values[one ? AMPS_AVERAGE : AMPS_C]);
}

static void
draw_speed(const WsSimMec20 *self, const double *values, WsSimLcd *lcd)
{
  ws_sim_lcd_print(lcd, 0, "Speed %6.0f rpm", values[SPEED]);
  ws_sim_lcd_print(lcd, 1, "Freq %7.1f Hz", values[FREQUENCY]);
}

static void
draw_senders(const WsSimMec20 *self, const double *values, WsSimLcd *lcd)
{
  ws_sim_lcd_print(lcd, 0, "Temp %7.0f %s", values[TEMPERATURE], self->us_units ? "F" : "C");
  ws_sim_lcd_print(lcd, 1, "Oil %8.0f %s", values[OIL], self->us_units ? "psi" : "kPa");
}

static void
draw_battery(const WsSimMec20 *self, const double *values, WsSimLcd *lcd)
{
  ws_sim_lcd_print(lcd, 0, "Battery Voltage");
  ws_sim_lcd_print(lcd, 1, "%.1f Vdc", values[BATTERY]);
}

static void
draw_hours(const WsSimMec20 *self, const double *values, WsSimLcd *lcd)
{
  ws_sim_lcd_print(lcd, 0, "Engine Hours");
  ws_sim_lcd_print(lcd, 1, "%.0f h", floor(values[HOURS]));
}

void
ws_sim_mec20_draw_page(const WsSimController *controller, guint page, WsSimLcd *lcd)
{
  static void (*const pages[WS_SIM_MEC20_PAGES])(const WsSimMec20 *, const double *, WsSimLcd *) = {
    draw_status, draw_voltages, draw_currents, draw_speed, draw_senders, draw_battery, draw_hours,
  };
  const WsSimMec20 *self = (const WsSimMec20 *) controller;
  double values[WS_SIM_MEC20_READINGS];
  measure_engine(self, values);
  measure_generator(self, values);
  pages[page](self, values, lcd);
}
