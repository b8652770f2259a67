/* What every controller behind a CIM has, and the CIM's copy of its registers. */
#pragma once

#include "model/clock.h"
#include "sim/menu.h"
#include "sim/modbus.h"

/* Plant time moves in steps of this length. */
#define WS_SIM_STEP (100 * WS_MSEC)

#define WS_SIM_MAX_DELAY 3600
#define WS_SIM_MAX_DELAYS 8
#define WS_SIM_MAX_READINGS 16
#define WS_SIM_MAX_IMAGE 0x188

#define WS_SIM_RATED_HERTZ 60.0

typedef struct {
  const char *name;
  const char *caption; /* in the program menu */
  guint seconds;
} WsSimDelay;

typedef struct {
  const char *name;
  double min;
  double max;
} WsSimReading;

/* `repeat` blocks of `count` registers each, as the manual's table lists them. */
typedef struct {
  guint first;
  guint count;
  guint repeat;
} WsSimBlock;

typedef struct {
  const char *name; /* "mec20" */
  const char *title;
  gsize size;
  guint list_code;    /* in the CIM's RTU list */
  guint version_code; /* in the version block */
  guint key_register; /* its first register; the valid bits and the version follow */
  guint display_register;
  const WsSimBlock *blocks;
  guint n_blocks;
  const WsSimDelay *delays;
  guint n_delays;
  const WsSimReading *readings;
  guint n_readings;
  guint n_keys;
  guint n_pages;

  void (*init)(WsSimController *self);
  void (*step)(WsSimController *self);
  void (*press)(WsSimController *self, guint key);
  /* The fault's number, or -1. */
  int (*find_fault)(const char *name);
  /* Follows a change of `causes`. */
  void (*causes_changed)(WsSimController *self, guint32 raised);
  gboolean (*needs_callout)(const WsSimController *self);
  /* All but the valid bits, the version and the display. `image` starts at `key_register`. */
  void (*encode)(const WsSimController *self, guint16 *image);
  void (*draw_page)(const WsSimController *self, guint page, WsSimLcd *lcd);
} WsSimControllerType;

struct WsSimController {
  const WsSimControllerType *type;
  guint address;

  GTimeSpan age; /* plant time since power-up */
  GTimeSpan lamp_test_until;
  WsSimMenu menu;
  guint delays[WS_SIM_MAX_DELAYS]; /* seconds */
  guint8 eeprom_writes;

  gboolean one_phase;
  gboolean steady; /* readings do not wander */
  gboolean silent;
  guint32 causes;                     /* of faults, a bit for each number */
  double pinned[WS_SIM_MAX_READINGS]; /* NAN where the plant decides */
  int forced[WS_SIM_MAX_IMAGE];       /* -1 where the controller decides */

  guint8 missing[WS_SIM_MAX_IMAGE]; /* true where a read is refused */

  gboolean dead;
  GTimeSpan key_delay;
  gint64 display_valid_at; /* by the line's clock, which `speed` does not hurry */
  guint16 image[WS_SIM_MAX_IMAGE];
};

/* Free it with g_free(). */
WsSimController *ws_sim_controller_new(const WsSimControllerType *type, guint address);

void ws_sim_controller_step(WsSimController *self);
void ws_sim_controller_set_causes(WsSimController *self, guint32 causes);
void ws_sim_controller_set_delay(WsSimController *self, guint delay, guint seconds);

/* A dead controller no longer answers the CIM, which keeps its last registers. */
void ws_sim_controller_set_dead(WsSimController *self, gboolean dead, gint64 now);

gboolean ws_sim_controller_has_register(const WsSimController *self, guint address);

WsSimAnswer ws_sim_controller_read(WsSimController *self, WsSimRequest *request,
                                   gboolean across_blocks, gint64 now);

/* `times` may be 0. FALSE if the key never reaches the controller. */
gboolean ws_sim_controller_press(WsSimController *self, guint key, guint times, gint64 now);

/* As after a key press that the CIM could not pass on: the display stays invalid. */
void ws_sim_controller_lose_key(WsSimController *self, gint64 now);

/* For the controller types. */

void ws_sim_controller_start_lamp_test(WsSimController *self);
GTimeSpan ws_sim_controller_get_delay(const WsSimController *self, guint delay);
double ws_sim_controller_rated_volts(const WsSimController *self);

/* The reading's pinned value, else `value`, wandering by up to the fraction `wander` of itself. */
double ws_sim_controller_measure(const WsSimController *self, guint reading, double value,
                                 double wander);

/* Rounded into a register, in two's complement if it is negative. */
guint16 ws_sim_encode_number(double value);

/* Whole seconds left, as a countdown shows them. */
guint16 ws_sim_encode_timer(GTimeSpan left);

guint16 ws_sim_encode_bit(guint bit, gboolean set);
