#include "sim/site.h"

#include "sim/callout.h"

#define ANY_CONTROLLER 0
#define CONTROLLER_REGISTERS 0x200
#define CONTROLLER_REGISTERS_END 0x500

WsSimSite *
ws_sim_site_new(const WsSimLog *log, WsSimPhone *phone)
{
  WsSimSite *self = g_new(WsSimSite, 1);
  *self = (WsSimSite){ .cim = ws_sim_cim_new(), .log = log };
  ws_sim_plant_init(&self->plant);
  self->callout = ws_sim_callout_new(self, phone);
  return self;
}

void
ws_sim_site_free(WsSimSite *self)
{
  ws_sim_callout_free(self->callout);
  ws_sim_plant_clear(&self->plant);
  ws_sim_cim_free(self->cim);
  g_free(self);
}

static json_object *
begin_entry(const WsSimSite *self, const char *event, const char *outcome)
{
  g_autofree char *name = ws_sim_cim_dup_name(self->cim);
  return ws_sim_log_begin(self->log, event, name, outcome);
}

static void
log_write(const WsSimSite *self, const WsSimRequest *request, const char *outcome)
{
  json_object *entry = begin_entry(self, "write", outcome);
  json_object *values = json_object_new_array();
  for (guint i = 0; i < request->count; i++)
    json_object_array_add(values, json_object_new_int(request->values[i]));
  ws_sim_json_add_number(entry, "address", request->unit);
  ws_sim_json_add_number(entry, "register", request->start);
  json_object_object_add(entry, "values", values);
  ws_sim_log_commit(self->log, entry);
}

static void
log_key(const WsSimSite *self, const WsSimController *controller, guint word, const char *outcome)
{
  json_object *entry = begin_entry(self, "key", outcome);
  ws_sim_json_add_number(entry, "address", controller->address);
  ws_sim_json_add_number(entry, "key", word >> 8);
  ws_sim_json_add_number(entry, "count", word & 0xFF);
  ws_sim_log_commit(self->log, entry);
}

static WsSimWriteFate
take_fate(WsSimSite *self)
{
  WsSimWriteFate fate = self->next_write;
  self->next_write = WS_SIM_WRITE_NORMAL;
  return fate;
}

static gboolean
takes_effect(WsSimWriteFate fate)
{
  return fate == WS_SIM_WRITE_NORMAL || fate == WS_SIM_WRITE_DROP_REPLY;
}

static WsSimAnswer
answer_by_fate(WsSimWriteFate fate, WsSimAnswer answer)
{
  return fate == WS_SIM_WRITE_NORMAL || fate == WS_SIM_WRITE_IGNORE ? answer
                                                                    : WS_SIM_ANSWER_SILENCE;
}

static WsSimAnswer
log_in(WsSimSite *self, const WsSimRequest *request)
{
  WsSimLogin login = WS_SIM_LOGIN_REFUSED;
  WsSimAnswer answer = ws_sim_cim_login(self->cim, request, &login);
  ws_sim_log_commit(self->log, begin_entry(self, login == WS_SIM_LOGIN_ENDED ? "logoff" : "login",
                                           login == WS_SIM_LOGIN_REFUSED ? "refused" : "done"));
  return answer;
}

static WsSimAnswer
write_cim(WsSimSite *self, const WsSimRequest *request)
{
  WsSimAnswer answer = ws_sim_cim_admit(self->cim);
  if (answer != WS_SIM_ANSWER_DONE) {
    log_write(self, request, "refused");
    return answer;
  }
  WsSimWriteFate fate = take_fate(self);
  const char *outcome = "ignored";
  if (takes_effect(fate)) {
    answer = ws_sim_cim_write(self->cim, request);
    outcome = answer == WS_SIM_ANSWER_DONE ? "done" : "refused";
  }
  log_write(self, request, outcome);
  return answer_by_fate(fate, answer);
}

static void
poll_controllers(WsSimSite *self)
{
  guint16 entries[WS_SIM_CIM_SLOTS] = { 0 };
  guint count = 0;
  for (guint slot = 0; slot < self->plant.controllers->len; slot++) {
    const WsSimController *controller = self->plant.controllers->pdata[slot];
    if (!ws_sim_cim_polls(self->cim, controller->address))
      continue;
    entries[count++] = ws_sim_pack(controller->type->list_code, controller->address);
  }
  ws_sim_cim_set_controllers(self->cim, entries);
}

static WsSimAnswer
check_form(const WsSimRequest *request)
{
  if (request->function != WS_SIM_FUNCTION_READ && request->function != WS_SIM_FUNCTION_WRITE)
    return WS_SIM_ANSWER_BAD_FUNCTION;
  return request->count > 0 ? WS_SIM_ANSWER_DONE : WS_SIM_ANSWER_BAD_VALUE;
}

static WsSimAnswer
ask_cim(WsSimSite *self, WsSimRequest *request)
{
  WsSimAnswer form = check_form(request);
  if (form != WS_SIM_ANSWER_DONE)
    return form;
  if (ws_sim_cim_is_login(request))
    return log_in(self, request);
  if (request->function == WS_SIM_FUNCTION_WRITE)
    return write_cim(self, request);
  poll_controllers(self);
  return ws_sim_cim_read(self->cim, request);
}

static WsSimAnswer
admit(const WsSimSite *self)
{
  return self->bypass ? WS_SIM_ANSWER_DONE : ws_sim_cim_admit(self->cim);
}

static WsSimAnswer
press_key(WsSimSite *self, WsSimController *controller, guint word, gint64 now)
{
  guint key = word >> 8;
  WsSimAnswer answer = admit(self);
  if (answer == WS_SIM_ANSWER_DONE && key >= controller->type->n_keys)
    answer = WS_SIM_ANSWER_BAD_VALUE;
  if (answer != WS_SIM_ANSWER_DONE) {
    log_key(self, controller, word, "refused");
    return answer;
  }

  WsSimWriteFate fate = take_fate(self);
  gboolean done = takes_effect(fate) && ws_sim_controller_press(controller, key, word & 0xFF, now);
  if (fate == WS_SIM_WRITE_IGNORE)
    ws_sim_controller_lose_key(controller, now);
  log_key(self, controller, word, done ? "done" : "ignored");
  return answer_by_fate(fate, answer);
}

static WsSimAnswer
ask_controller(WsSimSite *self, WsSimController *controller, WsSimRequest *request, gint64 now)
{
  WsSimAnswer answer = check_form(request);
  if (answer != WS_SIM_ANSWER_DONE)
    return answer;

  answer = admit(self);
  if (request->function == WS_SIM_FUNCTION_READ)
    return answer != WS_SIM_ANSWER_DONE
               ? answer
               : ws_sim_controller_read(controller, request, !self->single_blocks, now);
  if (ws_sim_request_is_within(request, controller->type->key_register, 1))
    return press_key(self, controller, request->values[0], now);
  log_write(self, request, "refused");
  return answer != WS_SIM_ANSWER_DONE ? answer : WS_SIM_ANSWER_BAD_ADDRESS;
}

static gboolean
is_addressed(const WsSimSite *self, const WsSimController *controller, const WsSimRequest *request)
{
  if (controller->silent || !ws_sim_cim_polls(self->cim, controller->address))
    return FALSE;
  if (request->unit == ANY_CONTROLLER)
    return ws_sim_controller_has_register(controller, request->start);
  return request->unit == controller->address;
}

static WsSimAnswer
ask_controllers(WsSimSite *self, WsSimRequest *request, gint64 now)
{
  WsSimAnswer answer = WS_SIM_ANSWER_SILENCE;
  guint sender = request->unit;
  for (guint slot = 0; slot < self->plant.controllers->len; slot++) {
    WsSimController *controller = self->plant.controllers->pdata[slot];
    if (!is_addressed(self, controller, request))
      continue;
    answer = ws_sim_answers_combine(answer, ask_controller(self, controller, request, now));
    if (self->reveals_address)
      sender = controller->address;
  }
  request->unit = sender;
  return answer;
}

/* The register, not the address, tells whether a request is for the CIM. */
WsSimAnswer
ws_sim_site_answer(WsSimSite *self, WsSimRequest *request, gint64 now)
{
  if (self->silent)
    return WS_SIM_ANSWER_SILENCE;
  gboolean for_controller =
      request->start >= CONTROLLER_REGISTERS && request->start < CONTROLLER_REGISTERS_END;
  if (!self->bypass && !for_controller && request->unit == ws_sim_cim_get_id(self->cim))
    return ask_cim(self, request);
  return ask_controllers(self, request, now);
}
