#include "sim/plant.h"

#include "sim/mec20.h"
#include "sim/tsc800.h"

#define UNWATCHED_START_TIME (3 * WS_SEC)
#define CARRIES_LOAD 0.9

void
ws_sim_plant_init(WsSimPlant *self)
{
  *self = (WsSimPlant){ .controllers = g_ptr_array_new_with_free_func(g_free), .utility = 1 };
}

void
ws_sim_plant_clear(WsSimPlant *self)
{
  g_clear_pointer(&self->controllers, g_ptr_array_unref);
}

WsSimController *
ws_sim_plant_find(const WsSimPlant *self, guint address)
{
  for (guint slot = 0; slot < self->controllers->len; slot++) {
    WsSimController *controller = self->controllers->pdata[slot];
    if (controller->address == address)
      return controller;
  }
  return NULL;
}

void
ws_sim_plant_wire(WsSimPlant *self, WsSimController *transfer_switch, WsSimController *generator)
{
  guint slot = 0;
  if (g_ptr_array_find(self->controllers, generator, &slot))
    ws_sim_as_tsc800(transfer_switch)->generators |= 1U << slot;
}

static WsSimMec20 *
get_generator(const WsSimPlant *self, const WsSimTsc800 *tsc, guint slot)
{
  if (tsc->generators != 0 && (tsc->generators >> slot & 1) == 0)
    return NULL;
  return ws_sim_as_mec20(self->controllers->pdata[slot]);
}

/* In dual prime mode source 1 is a generator, which the utility statements fail and restore. */
static void
supply_source1(const WsSimPlant *self, WsSimTsc800 *tsc)
{
  WsSimSource *source = &tsc->sources[WS_SIM_SOURCE_1];
  source->supply_volts = !tsc->dual_prime || source->start ? self->utility : 0;
  source->supply_hertz = source->supply_volts > 0 ? 1 : 0;
}

/* Returns how many generators are up to speed. */
static guint
supply_source2(const WsSimPlant *self, WsSimTsc800 *tsc)
{
  WsSimSource *source = &tsc->sources[WS_SIM_SOURCE_2];
  guint wired = 0;
  guint running = 0;
  double output = 0;

  tsc->remote_test = FALSE;
  for (guint slot = 0; slot < self->controllers->len; slot++) {
    WsSimMec20 *generator = get_generator(self, tsc, slot);
    if (generator == NULL)
      continue;
    wired++;
    running += ws_sim_mec20_get_output(generator) >= CARRIES_LOAD;
    output = MAX(output, ws_sim_mec20_get_output(generator));
    generator->remote_start |= source->start;
    tsc->remote_test |= generator->mode == WS_SIM_MEC20_MODE_TEST;
  }
  /* A site with no MEC 20 has a generator all the same, out of the CIM's sight. */
  if (wired == 0 && source->started_for >= UNWATCHED_START_TIME)
    output = 1;
  source->supply_volts = source->supply_hertz = output;
  return running;
}

static void
share_load(const WsSimPlant *self, const WsSimTsc800 *tsc, guint running)
{
  for (guint slot = 0; slot < self->controllers->len; slot++) {
    WsSimMec20 *generator = get_generator(self, tsc, slot);
    if (generator != NULL && ws_sim_mec20_get_output(generator) >= CARRIES_LOAD)
      generator->amps += tsc->load_amps / running;
  }
}

static void
connect_switch(const WsSimPlant *self, WsSimTsc800 *tsc)
{
  supply_source1(self, tsc);
  guint running = supply_source2(self, tsc);
  if (tsc->position == WS_SIM_SOURCE_2 && running > 0)
    share_load(self, tsc, running);
}

void
ws_sim_plant_step(WsSimPlant *self)
{
  for (guint slot = 0; slot < self->controllers->len; slot++) {
    WsSimMec20 *generator = ws_sim_as_mec20(self->controllers->pdata[slot]);
    if (generator != NULL) {
      generator->remote_start = generator->start_contact;
      generator->amps = 0;
    }
  }
  for (guint slot = 0; slot < self->controllers->len; slot++) {
    WsSimTsc800 *tsc = ws_sim_as_tsc800(self->controllers->pdata[slot]);
    if (tsc != NULL)
      connect_switch(self, tsc);
  }
  for (guint slot = 0; slot < self->controllers->len; slot++)
    ws_sim_controller_step(self->controllers->pdata[slot]);
}
