/* A site's power wiring: the utility, and which generators each transfer switch starts and loads.
 */
#pragma once

#include "sim/controller.h"

typedef struct {
  GPtrArray *controllers; /* WsSimController; a controller's slot is its place here */
  double utility;         /* of the rated voltage */
} WsSimPlant;

void ws_sim_plant_init(WsSimPlant *self);
void ws_sim_plant_clear(WsSimPlant *self);

WsSimController *ws_sim_plant_find(const WsSimPlant *self, guint address);

/* A transfer switch uses every generator of the site until it is wired to particular ones. */
void ws_sim_plant_wire(WsSimPlant *self, WsSimController *transfer_switch,
                       WsSimController *generator);

/* Moves on by WS_SIM_STEP. */
void ws_sim_plant_step(WsSimPlant *self);
