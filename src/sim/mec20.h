/* A MEC 20 and its engine. mec20.c is how it behaves, mec20-face.c what it reports. */
#pragma once

#include "sim/controller.h"

#define WS_SIM_MEC20_FAULTS 29
#define WS_SIM_MEC20_RATED_RPM 1800.0

/* Modes, statuses and faults have the manual's numbers. */
typedef enum {
  WS_SIM_MEC20_MODE_MANUAL,
  WS_SIM_MEC20_MODE_OFF,
  WS_SIM_MEC20_MODE_AUTO,
  WS_SIM_MEC20_MODE_TEST,
} WsSimMec20Mode;

typedef enum {
  WS_SIM_MEC20_OFF,
  WS_SIM_MEC20_NOT_IN_AUTO,
  WS_SIM_MEC20_READY,
  WS_SIM_MEC20_START_DELAY,
  WS_SIM_MEC20_CRANK,
  WS_SIM_MEC20_REST,
  WS_SIM_MEC20_BYPASS_DELAY,
  WS_SIM_MEC20_RUNNING,
  WS_SIM_MEC20_COOLDOWN,
  WS_SIM_MEC20_SHUTDOWN,
} WsSimMec20Status;

typedef enum {
  WS_SIM_MEC20_EMERGENCY_STOP = 0,
  WS_SIM_MEC20_OVERCRANK = 1,
  WS_SIM_MEC20_WEAK_BATTERY = 9,
  WS_SIM_MEC20_LOW_BATTERY = 10,
  WS_SIM_MEC20_HIGH_BATTERY = 11,
  WS_SIM_MEC20_LOW_TEMPERATURE = 12,
  WS_SIM_MEC20_HIGH_TEMPERATURE_1 = 13,
  WS_SIM_MEC20_HIGH_TEMPERATURE_2 = 14,
  WS_SIM_MEC20_LOW_OIL_1 = 15,
  WS_SIM_MEC20_DIGITAL_1 = 17,
} WsSimMec20Fault;

typedef struct {
  WsSimController base;

  WsSimMec20Mode mode;
  WsSimMec20Status status;
  GTimeSpan timer;
  GTimeSpan cranked; /* in this attempt */
  guint attempts;
  guint32 latched; /* shutdowns that wait for RESET */
  gboolean horn;

  guint32 shutdown_mask;
  char labels[WS_SIM_MEC20_FAULTS][WS_SIM_LCD_COLUMNS + 1];
  gboolean us_units;

  double rpm;
  double celsius;
  GTimeSpan run_time;
  gboolean no_start;
  gboolean start_contact; /* closed by hand, beside those of the transfer switches */
  gboolean temperature_sender_failed;
  gboolean oil_sender_failed;

  /* From the plant. */
  gboolean remote_start;
  double amps;
} WsSimMec20;

extern const WsSimControllerType ws_sim_mec20_type;

/* NULL for another type of controller. */
WsSimMec20 *ws_sim_as_mec20(WsSimController *controller);

void ws_sim_mec20_set_mode(WsSimMec20 *self, WsSimMec20Mode mode);
void ws_sim_mec20_set_label(WsSimMec20 *self, guint fault, const char *label);
void ws_sim_mec20_set_class(WsSimMec20 *self, guint fault, gboolean shutdown);

guint32 ws_sim_mec20_get_faults(const WsSimMec20 *self);

/* Of rated voltage and frequency: 0 to 1. */
double ws_sim_mec20_get_output(const WsSimMec20 *self);

/* Between its two files. */

#define WS_SIM_MEC20_PAGES 7
#define WS_SIM_MEC20_READINGS 16

extern const WsSimReading ws_sim_mec20_readings[WS_SIM_MEC20_READINGS];

void ws_sim_mec20_encode(const WsSimController *controller, guint16 *image);
void ws_sim_mec20_draw_page(const WsSimController *controller, guint page, WsSimLcd *lcd);
