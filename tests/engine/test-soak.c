/* Random mixes of orders and mishaps, under which the engine's promises must hold.
 * GLib prints the seed; --seed repeats a run, and -m thorough makes it longer. */
#include "rig.h"

#define SITES                                                                                      \
  "site North\ncim-id 2\nphone 5550101\npassword secret\nmec20 2\nregister 2 0x20F 0\n"            \
  "site EastWing\ncim-id 1\nphone 5550102\npassword secret\nmec20 1\ntsc800 3\n"                   \
  "register 1 0x20F 0\n"
#define PASSWORD_IN_HEX "73 65 63 72 65 74"

#define OLDEST_LIVE (15 * WS_SEC)
#define LATEST_REPLY (8 * WS_SEC)
#define LONGEST_ORDER (120 * WS_SEC)

enum {
  N_SITES = 2,
  N_ADDRESSES = 4,
  STEPS = 60,
};

/* Site n has a MEC 20 at address n + 1. */
static const char *const names[N_SITES] = { "EastWing", "North" };

/* The codes are the manual's. Only a key that sets a state may go out twice. */
static const struct {
  guint site;
  guint address;
  const char *command;
  guint code;
  guint most_sends;
} keys[] = {
  { 0, 1, "key.increment", 6, 1 }, { 0, 1, "fault.reset", 3, 1 },     { 0, 1, "mode.manual", 8, 2 },
  { 0, 1, "mode.off", 9, 2 },      { 0, 1, "stop.emergency", 12, 2 }, { 0, 3, "lamp.test", 1, 1 },
  { 0, 3, "test.onload", 8, 2 },   { 1, 2, "key.enter", 7, 1 },       { 1, 2, "mode.auto", 10, 2 },
};

#define N_KEYS G_N_ELEMENTS(keys)
#define SETTINGS N_KEYS

typedef struct {
  guint id; /* 0 once it has had its event */
  gint64 given_at;
  guint sends;
} Order;

typedef struct {
  Rig *rig;
  WsSiteList *list;
  guint checked; /* events */

  Order orders[N_KEYS + 1]; /* one of each kind at a time, so that a frame names its order */
  WsSiteState states[N_SITES];
  const WsReading *readings[N_ADDRESSES];
  guint hours[N_SITES]; /* what the MEC 20 really holds */
  gint64 hours_since[N_SITES];
  WsAnswerState answer_state;
  guint callouts;
  guint complete_callouts;
} Soak;

/* The rig's filter takes no data. */
static Soak *running;

static guint
pick(guint count)
{
  return (guint) g_test_rand_int_range(0, (gint32) count);
}

static gint64
now(const Soak *self)
{
  return ws_clock_now(self->rig->clock);
}

static gboolean
is_by_modem(const Soak *self)
{
  return self->list->connection->method == WS_METHOD_MODEM;
}

static guint
site_of(const WsEvent *event)
{
  return g_str_equal(event->site, names[0]) ? 0 : 1;
}

/* The promises */

static void
check_key_outcome(const WsEvent *event, guint sends)
{
  if (event->outcome != WS_OUTCOME_REFUSED)
    g_assert_cmpuint(sends, >, 0);
  else if (sends > 0)
    assert_contains(event->message, " the key"); /* the controller refused it or ignored it */
}

static void
check_outcome(Soak *self, const WsEvent *event)
{
  guint kind = 0;
  while (kind <= SETTINGS && self->orders[kind].id != event->command_id)
    kind++;
  g_assert_cmpuint(kind, <=, SETTINGS);
  if (kind != SETTINGS)
    check_key_outcome(event, self->orders[kind].sends);
  self->orders[kind].id = 0;
}

static void
check_reading(Soak *self, const WsEvent *event)
{
  const WsReading *reading = event->reading;
  guint site = site_of(event);
  self->readings[reading->address] = reading;
  if (!ws_reading_is_live(reading))
    return;
  g_assert_cmpint(self->states[site], ==, WS_SITE_CONNECTED);
  const WsPoint *hours = ws_reading_find(reading, "engine.hours");
  if (hours != NULL && reading->read_at > self->hours_since[site] + LATEST_REPLY)
    g_assert_cmpfloat((guint) hours->number & 0xFFFF, ==, self->hours[site]);
}

static void
check_event(Soak *self, const WsEvent *event)
{
  if (event->kind == WS_EVENT_COMMAND || event->kind == WS_EVENT_SETTINGS) {
    check_outcome(self, event);
  } else if (event->kind == WS_EVENT_READING) {
    check_reading(self, event);
  } else if (event->kind == WS_EVENT_SITE) {
    self->states[site_of(event)] = event->state;
  } else if (event->kind == WS_EVENT_ANSWER) {
    self->answer_state = event->answer_state;
  } else if (event->kind == WS_EVENT_CALLOUT) {
    self->callouts++;
    self->complete_callouts += event->callout->result == WS_CALLOUT_COMPLETE ? 1 : 0;
  } else if (event->kind == WS_EVENT_TRACE) {
    g_assert_null(strstr(event->message, PASSWORD_IN_HEX));
  }
}

static void
check_events(Soak *self)
{
  while (self->checked < self->rig->events->len)
    check_event(self, self->rig->events->pdata[self->checked++]);
}

static gboolean
check_frame(Rig *rig, const guint8 *bytes, gsize length)
{
  gboolean is_key =
      length == 11 && bytes[1] == 0x10 && (bytes[2] == 2 || bytes[2] == 4) && bytes[3] == 0;
  check_events(running);
  for (guint i = 0; is_key && i < N_KEYS; i++) {
    Order *order = &running->orders[i];
    if (keys[i].address != bytes[0] || keys[i].code != bytes[7])
      continue;
    order->sends++;
    g_assert_cmpuint(order->id, !=, 0);
    g_assert_cmpuint(order->sends, <=, keys[i].most_sends);
  }
  return TRUE;
}

static void
pass_time(Soak *self, GTimeSpan span)
{
  rig_advance(self->rig, span);
  check_events(self);
  for (guint address = 1; address < N_ADDRESSES; address++) {
    const WsReading *reading = self->readings[address];
    if (!ws_reading_is_live(reading))
      continue;
    g_assert_cmpint(self->states[address == 2 ? 1 : 0], ==, WS_SITE_CONNECTED);
    g_assert_cmpint(now(self) - reading->read_at, <=, OLDEST_LIVE);
  }
  for (guint i = 0; i <= SETTINGS; i++) {
    if (self->orders[i].id != 0)
      g_assert_cmpint(now(self) - self->orders[i].given_at, <, LONGEST_ORDER);
  }
}

/* What can happen */

/* A statement may not apply just now, like dropping a call when none is up. */
static void
try_statement(Soak *self, guint site, const char *statement)
{
  g_autofree char *choose = g_strconcat("site ", names[site], NULL);
  g_test_message("%s: %s", names[site], statement);
  rig_run(self->rig, choose);
  ws_sim_world_run(self->rig->world, statement, NULL);
}

static void
connect_site(Soak *self, guint site)
{
  ws_station_connect(self->rig->station, self->list->sites->pdata[site], self->list->connection,
                     pick(2) == 0 ? WS_CONNECT_DEFAULT : WS_CONNECT_KEEP_TRYING);
}

static void
disconnect_site(Soak *self, guint site)
{
  ws_station_disconnect(self->rig->station, names[site]);
}

static guint
open_order(Soak *self, guint kind)
{
  self->orders[kind] = (Order){ ++self->rig->last_id, now(self) };
  return self->rig->last_id;
}

static void
press_keys(Soak *self, guint site)
{
  for (guint i = 0; i < N_KEYS; i++) {
    WsOrder order = { names[site], keys[i].address, keys[i].command, .confirmed = TRUE };
    if (keys[i].site == site && self->orders[i].id == 0 && pick(3) == 0)
      ws_station_command(self->rig->station, open_order(self, i), &order);
  }
}

static void
change_setting(Soak *self, guint site)
{
  g_autoptr(GVariant) values =
      g_variant_ref_sink(g_variant_new_parsed("{'callout.2.attempts': <%u>}", pick(10)));
  if (self->orders[SETTINGS].id == 0)
    ws_station_configure(self->rig->station, open_order(self, SETTINGS), names[site],
                         &(WsSettingsOrder){ values, .confirmed = TRUE });
}

static void
change_focus(Soak *self, guint site)
{
  ws_station_set_focus(self->rig->station, names[site], pick(N_ADDRESSES));
}

static void
change_hours(Soak *self, guint site)
{
  g_autofree char *statement =
      g_strdup_printf("register %u 0x20F %u", site + 1, ++self->hours[site]);
  self->hours_since[site] = now(self);
  try_statement(self, site, statement);
}

static void
switch_answering(Soak *self, guint site)
{
  if (is_by_modem(self))
    ws_station_answer(self->rig->station, pick(4) != 0 ? self->list : NULL);
}

static void
unplug(Soak *self, guint site)
{
  if (self->rig->line == NULL)
    return;
  rig_unplug(self->rig);
  pass_time(self, (1 + pick(4000)) * WS_MSEC);
  self->rig->unplugged = FALSE;
}

static void
fall_silent(Soak *self, guint site)
{
  try_statement(self, site, "silent site on");
  pass_time(self, pick(6000) * WS_MSEC);
  try_statement(self, site, "silent site off");
}

static void
upset_site(Soak *self, guint site)
{
  static const char *const statements[] = {
    "power-cycle", "next-write drop-reply", "next-write ignore", "next-write lose", "dead 3 on",
    "dead 3 off",  "utility fail",          "utility restore",
  };
  try_statement(self, site, statements[pick(G_N_ELEMENTS(statements))]);
}

static void
upset_phone(Soak *self, guint site)
{
  static const char *const statements[] = {
    "callout now",       "callout now",          "callout now",        "modem drop",
    "modem power cycle", "modem drop-during 3",  "call voice 5550177", "call missed",
    "call modem",        "modem next-dial busy",
  };
  if (is_by_modem(self))
    try_statement(self, site, statements[pick(G_N_ELEMENTS(statements))]);
}

static void
take_step(Soak *self)
{
  static void (*const actions[])(Soak *, guint) = {
    connect_site, connect_site,   connect_site, disconnect_site, press_keys,       press_keys,
    press_keys,   change_setting, change_focus, change_hours,    switch_answering, unplug,
    fall_silent,  upset_site,     upset_phone,  upset_phone,
  };
  static const guint longest_pauses_ms[] = { 1, 200, 3000, 12000 };
  guint action = pick(G_N_ELEMENTS(actions));
  guint site = pick(3) == 0 ? 1 : 0;
  g_test_message("%" G_GINT64_FORMAT " ms: action %u at %s", now(self) / WS_MSEC, action,
                 names[site]);
  actions[action](self, site);
  pass_time(self, pick(longest_pauses_ms[pick(G_N_ELEMENTS(longest_pauses_ms))]) * WS_MSEC);
}

/* A round */

static WsSiteList *
new_list(WsMethod method)
{
  WsSiteList *list = ws_site_list_new();
  list->connection = ws_connection_new();
  list->connection->method = method;
  list->auto_answer.hold_seconds = 5;
  for (guint i = 0; i < N_SITES; i++) {
    WsSite *site = ws_site_new(names[i]);
    g_free(site->password);
    g_free(site->phone);
    site->password = g_strdup("secret");
    site->phone = g_strdup(i == 0 ? "5550102" : "5550101");
    site->cim_id = i + 1;
    g_ptr_array_add(site->controllers, ws_controller_new(i + 1, "mec20", ""));
    if (i == 0)
      g_ptr_array_add(site->controllers, ws_controller_new(3, "tsc800", ""));
    g_ptr_array_add(list->sites, site);
  }
  return list;
}

static void
check_still_answering(Soak *self)
{
  ws_station_answer(self->rig->station, self->list);
  for (guint site = 0; site < N_SITES; site++)
    disconnect_site(self, site);
  pass_time(self, 600 * WS_SEC);
  g_assert_cmpint(self->answer_state, ==, WS_ANSWER_LISTENING);

  /* A drop that was ordered earlier may still spoil one call. */
  guint before = self->complete_callouts;
  for (guint i = 0; i < 2 && self->complete_callouts == before; i++) {
    try_statement(self, 0, "callout now");
    pass_time(self, 60 * WS_SEC);
  }
  g_assert_cmpuint(self->complete_callouts, >, before);
}

static void
check_ending(Soak *self)
{
  ws_station_disconnect_all(self->rig->station);
  pass_time(self, 30 * WS_SEC);
  g_assert_true(ws_station_is_idle(self->rig->station));
  g_assert_null(self->rig->line);
  for (guint site = 0; site < N_SITES; site++)
    g_assert_cmpint(self->states[site], ==, WS_SITE_IDLE);
  for (guint i = 0; i <= SETTINGS; i++)
    g_assert_cmpuint(self->orders[i].id, ==, 0);
  g_assert_cmpuint(self->callouts, >=, rig_count_logged(self->rig, "\"direction\":\"in\""));
}

static void
run_round(WsMethod method)
{
  g_autoptr(WsSiteList) list = new_list(method);
  g_autoptr(Rig) rig = rig_new(method == WS_METHOD_MODEM ? "modem\n" SITES : SITES);
  Soak soak = { rig, list };
  running = &soak;
  rig->filter = check_frame;
  ws_station_set_trace(rig->station, TRUE);
  if (is_by_modem(&soak))
    ws_station_answer(rig->station, list);

  for (guint step = 0; step < STEPS; step++)
    take_step(&soak);
  if (is_by_modem(&soak))
    check_still_answering(&soak);
  check_ending(&soak);
  running = NULL;
}

static void
test_soak(gconstpointer method)
{
  for (guint round = 0; round < (g_test_thorough() ? 100 : 3); round++)
    run_round((WsMethod) GPOINTER_TO_UINT(method));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/soak/direct", GUINT_TO_POINTER(WS_METHOD_DIRECT), test_soak);
  g_test_add_data_func("/soak/modem", GUINT_TO_POINTER(WS_METHOD_MODEM), test_soak);
  return g_test_run();
}
