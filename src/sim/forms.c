/* The statements about sites, their controllers and the line, and what each does. */
#include "sim/callout.h"
#include "sim/mec20.h"
#include "sim/scenario.h"
#include "sim/statement.h"
#include "sim/tsc800.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_SITES G_MAXUINT8
#define DEMO_SITE "EastWing"

static const char *const demo[] = {
  ("site " DEMO_SITE),
  "mec20 1",
  "mec20 2",
  "tsc800 3",
  "delay 1 cooldown 10",
  "delay 2 cooldown 10",
  "delay 3 return 10",
  "delay 3 cooling 5",
};

static WsSimMec20 *
mec20(const WsSimStatement *s)
{
  return ws_sim_as_mec20(s->controller);
}

static WsSimTsc800 *
tsc800(const WsSimStatement *s)
{
  return ws_sim_as_tsc800(s->controller);
}

/* Sites and controllers */

static char *
name_in_copy(const WsSimWorld *world, const char *name)
{
  return world->copy != 0 ? g_strdup_printf("%s-%u", name, world->copy) : g_strdup(name);
}

/* `name` is as the scenario has it, without the number of a copy. */
static WsSimSite *
find_site(const WsSimWorld *world, const char *name)
{
  g_autofree char *wanted = name_in_copy(world, name);
  for (guint i = 0; i < world->sites->len; i++) {
    WsSimSite *site = world->sites->pdata[i];
    g_autofree char *own = ws_sim_cim_dup_name(site->cim);
    if (g_ascii_strcasecmp(own, wanted) == 0)
      return site;
  }
  return NULL;
}

static WsSimSite *
find_cim(const WsSimWorld *world, guint id)
{
  for (guint i = 0; i < world->sites->len; i++) {
    WsSimSite *site = world->sites->pdata[i];
    if (ws_sim_cim_get_id(site->cim) == id)
      return site;
  }
  return NULL;
}

static gboolean
check_room_for_site(const WsSimWorld *world, GError **error)
{
  return world->sites->len < MAX_SITES ||
         ws_sim_refuse(error, _("A line has no more CIM IDs. Put this site in another scenario."));
}

static gboolean
check_site(const WsSimStatement *s, GError **error)
{
  g_autofree char *name = name_in_copy(s->world, s->text);
  if (strlen(name) > WS_SIM_CIM_TEXT_BYTES)
    return ws_sim_refuse(error, _("The copy “%s” does not fit in %d bytes. Shorten the name."),
                         name, WS_SIM_CIM_TEXT_BYTES);
  return find_site(s->world, s->text) != NULL || check_room_for_site(s->world, error);
}

static void
choose_site(const WsSimStatement *s)
{
  WsSimWorld *world = s->world;
  world->site = find_site(world, s->text);
  if (world->site != NULL)
    return;

  guint id = 1;
  while (find_cim(world, id) != NULL)
    id++;
  world->site = ws_sim_site_new(&world->log, world->phone);
  g_autofree char *name = name_in_copy(world, s->text);
  ws_sim_cim_set_name(world->site->cim, name);
  ws_sim_cim_set_id(world->site->cim, id);
  if (s->site != NULL)
    ws_sim_cim_set_baud(world->site->cim, ws_sim_cim_get_speed(s->site->cim).baud);
  g_ptr_array_add(world->sites, world->site);
}

static gboolean
check_demo(const WsSimStatement *s, GError **error)
{
  if (find_site(s->world, DEMO_SITE) != NULL)
    return ws_sim_refuse(error, _("There is a site “%s” already. Leave out “demo”."), DEMO_SITE);
  return check_room_for_site(s->world, error);
}

static void
add_demo(const WsSimStatement *s)
{
  for (gsize i = 0; i < G_N_ELEMENTS(demo); i++)
    ws_sim_scenario_run_line(s->world, demo[i], NULL);
}

static gboolean
check_new_controller(const WsSimStatement *s, GError **error)
{
  if (ws_sim_plant_find(&s->site->plant, (guint) s->number) != NULL)
    return ws_sim_refuse(error, _("Address %.0f is taken. Choose another."), s->number);
  return s->site->plant.controllers->len < WS_SIM_CIM_SLOTS ||
         ws_sim_refuse(error, _("A CIM takes ten controllers at most. Start another site."));
}

static void
add_mec20(const WsSimStatement *s)
{
  g_ptr_array_add(s->site->plant.controllers,
                  ws_sim_controller_new(&ws_sim_mec20_type, (guint) s->number));
}

static void
add_tsc800(const WsSimStatement *s)
{
  WsSimController *controller = ws_sim_controller_new(&ws_sim_tsc800_type, (guint) s->number);
  g_autoptr(GDateTime) now =
      g_date_time_new_from_unix_local(ws_clock_utc(s->world->clock) / WS_SEC);
  gint64 minutes = g_date_time_get_hour(now) * 60 + g_date_time_get_minute(now);
  ws_sim_tsc800_set_clock(ws_sim_as_tsc800(controller), g_date_time_get_day_of_week(now) % 7,
                          (minutes * 60 + g_date_time_get_second(now)) * WS_SEC);
  g_ptr_array_add(s->site->plant.controllers, controller);
}

/* The line */

static void
set_speed(const WsSimStatement *s)
{
  s->world->speed = s->number;
}

static void
set_pacing(const WsSimStatement *s)
{
  ws_sim_wire_get_options(s->world->wire)->unpaced = !ws_sim_statement_is_on(s);
}

static void
set_strict(const WsSimStatement *s)
{
  ws_sim_wire_get_options(s->world->wire)->strict = ws_sim_statement_is_on(s);
}

static void
set_gap(const WsSimStatement *s)
{
  ws_sim_wire_get_options(s->world->wire)->piece_gap = (GTimeSpan) s->number * WS_MSEC;
}

static void
set_baud(const WsSimStatement *s)
{
  static const guint rates[] = { 1200, 2400, 4800, 9600, 14400, 19200 };
  for (guint i = 0; i < s->world->sites->len; i++)
    ws_sim_cim_set_baud(((WsSimSite *) s->world->sites->pdata[i])->cim, rates[s->choice]);
}

/* The CIM */

static void
set_password(const WsSimStatement *s)
{
  ws_sim_cim_set_password(s->site->cim, s->text);
}

static gboolean
check_cim_id(const WsSimStatement *s, GError **error)
{
  const WsSimSite *holder = find_cim(s->world, (guint) s->number);
  return holder == NULL || holder == s->site || s->world->modem != NULL ||
         ws_sim_refuse(error, _("Another site has CIM ID %.0f. Choose another."), s->number);
}

static void
set_cim_id(const WsSimStatement *s)
{
  ws_sim_cim_set_id(s->site->cim, (guint) s->number);
}

static void
set_cim_id_change(const WsSimStatement *s)
{
  ws_sim_cim_set_id_waits(s->site->cim, s->choice == 1);
}

static void
set_name_before_login(const WsSimStatement *s)
{
  ws_sim_cim_set_name_is_secret(s->site->cim, !ws_sim_statement_is_on(s));
}

static void
set_response_delay(const WsSimStatement *s)
{
  ws_sim_cim_set_response_delay(s->site->cim, (guint) s->number);
}

static void
set_fixed_modbus(const WsSimStatement *s)
{
  ws_sim_cim_set_fixed_modbus(s->site->cim, ws_sim_statement_is_on(s));
}

static void
set_wrong_password(const WsSimStatement *s)
{
  ws_sim_cim_set_wrong_password(s->site->cim, (WsSimWrongPassword) s->choice);
}

static void
set_across_blocks(const WsSimStatement *s)
{
  s->site->single_blocks = !ws_sim_statement_is_on(s);
}

static void
set_address_zero(const WsSimStatement *s)
{
  s->site->reveals_address = s->choice == 1;
}

static void
set_bypass(const WsSimStatement *s)
{
  s->site->bypass = ws_sim_statement_is_on(s);
}

static void
set_next_write(const WsSimStatement *s)
{
  s->site->next_write = (WsSimWriteFate) s->choice;
}

static void
silence_site(const WsSimStatement *s)
{
  s->site->silent = ws_sim_statement_is_on(s);
}

static void
power_cycle(const WsSimStatement *s)
{
  ws_sim_callout_power_cycle(s->site->callout);
  ws_sim_cim_power_cycle(s->site->cim);
}

/* The plant */

static void
switch_utility(const WsSimStatement *s)
{
  s->site->plant.utility = s->choice;
}

static void
set_utility(const WsSimStatement *s)
{
  s->site->plant.utility = s->number / 100;
}

static void
wire(const WsSimStatement *s)
{
  ws_sim_plant_wire(&s->site->plant, s->controller, s->generator);
}

/* Any controller */

static void
raise_fault(const WsSimStatement *s)
{
  ws_sim_controller_set_causes(s->controller, s->controller->causes | 1U << s->item);
}

static void
clear_fault(const WsSimStatement *s)
{
  ws_sim_controller_set_causes(s->controller, s->controller->causes & ~(1U << s->item));
}

static gboolean
check_flip(const WsSimStatement *s, GError **error)
{
  return s->number * WS_SEC >= WS_SIM_STEP ||
         ws_sim_refuse(error, _("The plant moves in tenths of a second. Give 0.1 or more."));
}

/* Each change schedules the next. */
static void
flip_fault(const WsSimStatement *s)
{
  if (s->round % 2 == 0)
    raise_fault(s);
  else
    clear_fault(s);
  if (s->round + 1 == 2 * s->times)
    return;
  WsSimStatement *next = g_memdup2(s, sizeof *s);
  next->round++;
  ws_sim_world_schedule(s->world, next, (GTimeSpan) (s->number * WS_SEC));
}

static void
clear_all(const WsSimStatement *s)
{
  for (guint slot = 0; slot < s->site->plant.controllers->len; slot++)
    ws_sim_controller_set_causes(s->site->plant.controllers->pdata[slot], 0);
}

static void
silence_controller(const WsSimStatement *s)
{
  s->controller->silent = ws_sim_statement_is_on(s);
}

static void
set_dead(const WsSimStatement *s)
{
  ws_sim_controller_set_dead(s->controller, ws_sim_statement_is_on(s),
                             ws_clock_now(s->world->clock));
}

static void
set_phases(const WsSimStatement *s)
{
  s->controller->one_phase = s->choice == 0;
  s->controller->eeprom_writes++;
}

static void
set_steady(const WsSimStatement *s)
{
  s->controller->steady = ws_sim_statement_is_on(s);
}

static void
set_delay(const WsSimStatement *s)
{
  ws_sim_controller_set_delay(s->controller, s->item, (guint) s->number);
}

static void
set_key_delay(const WsSimStatement *s)
{
  s->controller->key_delay = (GTimeSpan) s->number * WS_MSEC;
}

static void
pin_point(const WsSimStatement *s)
{
  s->controller->pinned[s->item] = s->number;
}

static void
release_point(const WsSimStatement *s)
{
  s->controller->pinned[s->item] = NAN;
}

static void
force_register(const WsSimStatement *s)
{
  s->controller->forced[s->item] = (int) s->number;
}

static void
release_register(const WsSimStatement *s)
{
  s->controller->forced[s->item] = -1;
}

static void
set_missing(const WsSimStatement *s)
{
  s->controller->missing[s->item] = ws_sim_statement_is_on(s);
}

/* The MEC 20 */

static void
set_mode(const WsSimStatement *s)
{
  ws_sim_mec20_set_mode(mec20(s), (WsSimMec20Mode) s->choice);
}

static void
set_remote_start(const WsSimStatement *s)
{
  mec20(s)->start_contact = ws_sim_statement_is_on(s);
}

static void
set_no_start(const WsSimStatement *s)
{
  mec20(s)->no_start = ws_sim_statement_is_on(s);
}

static void
set_units(const WsSimStatement *s)
{
  mec20(s)->us_units = s->choice == 1;
  s->controller->eeprom_writes++;
}

static void
set_temperature_sender(const WsSimStatement *s)
{
  mec20(s)->temperature_sender_failed = s->choice == 1;
}

static void
set_oil_sender(const WsSimStatement *s)
{
  mec20(s)->oil_sender_failed = s->choice == 1;
}

static void
set_label(const WsSimStatement *s)
{
  ws_sim_mec20_set_label(mec20(s), s->item, s->text);
}

static void
set_class(const WsSimStatement *s)
{
  ws_sim_mec20_set_class(mec20(s), s->item, s->choice == 1);
}

/* The TSC 800 */

static void
set_load(const WsSimStatement *s)
{
  tsc800(s)->load_amps = s->number;
}

static void
set_selector(const WsSimStatement *s)
{
  tsc800(s)->selector = (WsSimTest) s->choice;
}

static void
set_dual_prime(const WsSimStatement *s)
{
  ws_sim_tsc800_set_prime(tsc800(s), (WsSimSourceId) s->choice);
}

static void
set_clock(const WsSimStatement *s)
{
  ws_sim_tsc800_set_clock(tsc800(s), s->choice, (GTimeSpan) s->number * WS_SEC);
}

#define MEC20 (&ws_sim_mec20_type)
#define TSC800 (&ws_sim_tsc800_type)
#define NO_SITE WS_SIM_FORM_NO_SITE
#define UNTIMED WS_SIM_FORM_UNTIMED

/* The first form of the right shape is taken. Choices are in the order of the enums they set. */
const WsSimForm ws_sim_site_forms[] = {
  { "demo", add_demo, .flags = NO_SITE | UNTIMED, .check = check_demo },
  { "site TEXT", choose_site, 1, WS_SIM_CIM_TEXT_BYTES, .flags = NO_SITE | UNTIMED,
    .check = check_site },
  { "mec20 N", add_mec20, 1, 255, .flags = UNTIMED, .check = check_new_controller },
  { "tsc800 N", add_tsc800, 1, 255, .flags = UNTIMED, .check = check_new_controller },

  { "speed NUMBER", set_speed, 0, 1000, .flags = NO_SITE },
  { "pacing on|off", set_pacing, .flags = NO_SITE },
  { "strict on|off", set_strict, .flags = NO_SITE },
  { "gap N", set_gap, 0, 1000, .flags = NO_SITE },
  { "baud 1200|2400|4800|9600|14400|19200", set_baud },

  { "password TEXT", set_password, 0, WS_SIM_CIM_TEXT_BYTES },
  { "cim-id N", set_cim_id, 0, 255, .flags = UNTIMED, .check = check_cim_id },
  { "cim-id-change at-once|power-cycle", set_cim_id_change },
  { "name-before-login on|off", set_name_before_login },
  { "response-delay N", set_response_delay, 0, 5000 },
  { "fixed-modbus on|off", set_fixed_modbus },
  { "wrong-password exception|silence|reply", set_wrong_password },
  { "across-blocks on|off", set_across_blocks },
  { "address-zero echo|own", set_address_zero },
  { "bypass on|off", set_bypass },
  { "next-write normal|drop-reply|ignore|lose", set_next_write },
  { "silent site on|off", silence_site },
  { "power-cycle", power_cycle },

  { "utility fail|restore", switch_utility },
  { "utility percent NUMBER", set_utility, 0, 150 },
  { "wire ADDRESS GENERATOR", wire, .type = TSC800 },

  { "fault ADDRESS FAULT", raise_fault },
  { "clear ADDRESS FAULT", clear_fault },
  { "flip ADDRESS FAULT TIMES NUMBER", flip_fault, 0, 86400, .check = check_flip },
  { "clear all", clear_all },
  { "silent ADDRESS on|off", silence_controller },
  { "dead ADDRESS on|off", set_dead },
  { "phases ADDRESS 1|3", set_phases },
  { "steady ADDRESS on|off", set_steady },
  { "delay ADDRESS DELAY N", set_delay, 0, WS_SIM_MAX_DELAY },
  { "key-delay ADDRESS N", set_key_delay, 0, 60000 },
  { "set ADDRESS POINT auto", release_point },
  { "set ADDRESS POINT VALUE", pin_point },
  { "register ADDRESS REGISTER auto", release_register },
  { "register ADDRESS REGISTER N", force_register, 0, G_MAXUINT16 },
  { "missing ADDRESS REGISTER on|off", set_missing },

  { "mode ADDRESS manual|off|auto|test", set_mode, .type = MEC20 },
  { "remote-start ADDRESS on|off", set_remote_start, .type = MEC20 },
  { "no-start ADDRESS on|off", set_no_start, .type = MEC20 },
  { "units ADDRESS metric|us", set_units, .type = MEC20 },
  { "sender ADDRESS temperature ok|failed", set_temperature_sender, .type = MEC20 },
  { "sender ADDRESS oil-pressure ok|failed", set_oil_sender, .type = MEC20 },
  { "label ADDRESS FAULT LABEL", set_label, 0, WS_SIM_LCD_COLUMNS, .type = MEC20 },
  { "class ADDRESS FAULT alarm|shutdown", set_class, .type = MEC20 },

  { "load ADDRESS N", set_load, 0, 10000, .type = TSC800 },
  { "selector ADDRESS auto|offload|onload|off", set_selector, .type = TSC800 },
  { "dual-prime ADDRESS source1|source2|off", set_dual_prime, .type = TSC800 },
  { "clock ADDRESS sunday|monday|tuesday|wednesday|thursday|friday|saturday TIME", set_clock,
    .type = TSC800 },
  { NULL },
};
