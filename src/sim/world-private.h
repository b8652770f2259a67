/* The inside of a world, for the files of src/sim. */
#pragma once

#include "sim/faults.h"
#include "sim/gateway.h"
#include "sim/modem.h"
#include "sim/port.h"
#include "sim/world.h"

typedef struct WsSimStatement WsSimStatement;

struct WsSimWorld {
  WsClock *clock;
  WsSimWire *wire;
  WsSimPhone *phone;
  WsSimModem *modem;     /* NULL on a direct line */
  WsSimGateway *gateway; /* NULL unless the host speaks Modbus TCP */
  WsSimFaults *faults;
  WsSimPort port;
  gboolean port_closed;
  gboolean matches_speed;
  guint host_baud;
  char host_parity;
  guint copy; /* from 1, or 0 if it is not a copy */
  guint copies;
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
  gboolean catching_up;
  WsTimer *tick;
  GSequence *timeline; /* WsSimStatement, soonest first */
};

/* Gives the world to a port. Fails if the scenario needs another kind. */
gboolean ws_sim_world_attach(WsSimWorld *self, WsSimPortKind kind, WsSimFaultsOutput output,
                             WsSimPortFunc func, gpointer data, GError **error);
void ws_sim_world_detach(WsSimWorld *self);

/* Puts a modem in the place of the direct line, if there is none yet. */
void ws_sim_world_add_modem(WsSimWorld *self);

/* Takes the statement, and carries it out after `delay` of plant time. */
void ws_sim_world_schedule(WsSimWorld *self, WsSimStatement *statement, GTimeSpan delay);
