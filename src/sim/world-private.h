/* The inside of a world, for the files of src/sim. */
#pragma once

#include "sim/modem.h"
#include "sim/world.h"

typedef struct WsSimStatement WsSimStatement;

struct WsSimWorld {
  WsClock *clock;
  WsSimWire *wire;
  WsSimPhone *phone;
  WsSimModem *modem; /* NULL on a direct line */
  gboolean port_closed;
  WsSimLog log;
  void (*output)(const guint8 *bytes, gsize length, gpointer data);
  gpointer output_data;
  guint early_requests;

  GPtrArray *sites; /* WsSimSite; the first one's port settings are a direct line's */
  WsSimSite *site;  /* the one that statements are about */

  double speed;
  GTimeSpan plant_time;
  GTimeSpan owed; /* plant time that has passed, but is short of a step */
  gint64 caught_up_at;
  WsTimer *tick;
  GSequence *timeline; /* WsSimStatement, soonest first */
};

/* Puts a modem in the place of the direct line, if there is none yet. */
void ws_sim_world_add_modem(WsSimWorld *self);

/* Takes the statement, and carries it out after `delay` of plant time. */
void ws_sim_world_schedule(WsSimWorld *self, WsSimStatement *statement, GTimeSpan delay);
