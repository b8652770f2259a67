/* A TSC 800 and its switch. tsc800.c is how it behaves, tsc800-face.c what it reports. */
#pragma once

#include "sim/controller.h"

typedef enum {
  WS_SIM_SOURCE_1,
  WS_SIM_SOURCE_2,
  WS_SIM_SOURCE_NONE,
} WsSimSourceId;

/* With the manual's numbers. */
typedef enum {
  WS_SIM_TEST_NONE,
  WS_SIM_TEST_SWITCH_OFFLOAD,
  WS_SIM_TEST_SWITCH_ONLOAD,
  WS_SIM_TEST_SWITCH_OFF,
  WS_SIM_TEST_MANUAL_OFFLOAD,
  WS_SIM_TEST_MANUAL_ONLOAD,
} WsSimTest;

/* The manual's status codes. Where there is one for each source, this is source 1's. */
typedef enum {
  WS_SIM_TSC800_START_DELAY = 0,
  WS_SIM_TSC800_WARMUP = 2,
  WS_SIM_TSC800_PRETRANSFER = 4,
  WS_SIM_TSC800_FINDING_NEUTRAL = 5,
  WS_SIM_TSC800_NEUTRAL = 6,
  WS_SIM_TSC800_TRANSFERRING = 7,
  WS_SIM_TSC800_FAILED = 8,
  WS_SIM_TSC800_POSTTRANSFER = 9,
  WS_SIM_TSC800_RETURN_DELAY = 10,
  WS_SIM_TSC800_COOLING = 12,
  WS_SIM_TSC800_STEADY = 14,
} WsSimTsc800Phase;

/* Voltages and frequencies are fractions of the rated ones. */
typedef struct {
  double supply_volts; /* from the plant */
  double supply_hertz;
  double volts; /* as sensed, with the scenario's faults */
  double hertz;
  guint faults; /* its four bits of the fault bitmap */
  gboolean start;
  GTimeSpan started_for;
  gboolean came_up; /* since the start output closed */
} WsSimSource;

typedef struct {
  WsSimController base;

  WsSimSource sources[2];
  WsSimSourceId position;
  WsSimTsc800Phase phase;
  WsSimSourceId subject; /* the source that the phase is about */
  GTimeSpan timer;
  gboolean after_outage; /* a test, unlike an outage, ends without the return delay */

  WsSimTest selector;
  WsSimTest manual_test;
  gboolean remote_test; /* from the plant: a generator is in LOAD TEST */

  gboolean dual_prime;
  WsSimSourceId prime;
  GTimeSpan clock_offset; /* the time since Sunday 00:00, less `age` */

  double load_amps;
  guint generators; /* a bit for each slot of the plant; 0 for every generator */
} WsSimTsc800;

extern const WsSimControllerType ws_sim_tsc800_type;

/* NULL for another type of controller. */
WsSimTsc800 *ws_sim_as_tsc800(WsSimController *controller);

/* WS_SIM_SOURCE_NONE ends dual prime mode. */
void ws_sim_tsc800_set_prime(WsSimTsc800 *self, WsSimSourceId prime);

/* `day` 0 is Sunday. */
void ws_sim_tsc800_set_clock(WsSimTsc800 *self, guint day, GTimeSpan time_of_day);

/* Between its two files. */

#define WS_SIM_TSC800_PAGES 5
#define WS_SIM_TSC800_READINGS 14

extern const WsSimReading ws_sim_tsc800_readings[WS_SIM_TSC800_READINGS];

WsSimTest ws_sim_tsc800_get_test(const WsSimTsc800 *self);
gboolean ws_sim_test_is_onload(WsSimTest test);
gboolean ws_sim_test_is_offload(WsSimTest test);
gboolean ws_sim_tsc800_is_generator(const WsSimTsc800 *self, WsSimSourceId source);

/* Whether the source ought to be live by now, so that its faults mean something. */
gboolean ws_sim_tsc800_expects(const WsSimTsc800 *self, WsSimSourceId source);

void ws_sim_tsc800_encode(const WsSimController *controller, guint16 *image);
void ws_sim_tsc800_draw_page(const WsSimController *controller, guint page, WsSimLcd *lcd);
