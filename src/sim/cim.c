#include "sim/cim.h"

#include <string.h>

enum {
  PORT2_BITRATE = 0x100,
  PORT2_DATA_BITS = 0x101,
  PORT2_STOP_BITS = 0x102,
  PORT2_PARITY = 0x103,
  PORT2_RECEIVE_TIMEOUT = 0x104,
  CIM_ID = 0x140,
  RESPONSE_DELAY = 0x141,
  POLL_BOUNDS = 0x142,
  CALLOUT_ENABLE = 0x143,
  CALLOUT_MODE = 0x144,
  SITE_NAME = 0x150,
  THS_PASSWORD = 0x159,
  MODBUS_PASSWORD = 0x162,
  LINK_PROTOCOL = 0x180,
  LINE_PROTOCOL = 0x181,
  LOGIN_PASSWORD = 0x182,
  ABOUT = 0x1A0,
  CALLOUT_REQUESTED = 0x1A3,
  CALLOUT_REASON = 0x500,
  RTU_LIST = 0x501,
  PHONE_NUMBERS = 0x600,
  REGISTERS_END = 0x636,
};

#define TEXT_REGISTERS (WS_SIM_CIM_TEXT_BYTES / 2)
#define LOGIN_REGISTERS (2 + TEXT_REGISTERS)
#define PHONE_REGISTERS (WS_SIM_CIM_PHONE_BYTES / 2)
#define PARITY_NONE 2
#define ANY 0xFFFF

typedef enum {
  LINK_THS,
  LINK_MODBUS,
  LINK_FIXED_MODBUS,
} Link;

enum {
  LINE_LOGOFF = 0,
  LINE_MODEM = 4,
};

typedef enum {
  WRITABLE = 1 << 0,
  BEFORE_LOGIN = 1 << 1, /* readable by anyone */
} Access;

typedef struct {
  guint first;
  guint count;
  guint access;
  guint16 min;
  guint16 max;
  guint16 factory;
} Field;

static const Field fields[] = {
  { PORT2_BITRATE, 1, WRITABLE, 0, 7, 4 },
  { PORT2_DATA_BITS, 1, WRITABLE, 7, 8, 8 },
  { PORT2_STOP_BITS, 1, WRITABLE, 1, 2, 1 },
  { PORT2_PARITY, 1, WRITABLE, 0, 4, PARITY_NONE },
  { PORT2_RECEIVE_TIMEOUT, 1, WRITABLE, 0, ANY, 20 },
  { 0x105, 1, WRITABLE, 0, 3, 3 }, /* line protocol */
  { 0x120, 1, WRITABLE, 0, 7, 5 }, /* port 3, in the same order */
  { 0x121, 1, WRITABLE, 7, 8, 8 },
  { 0x122, 1, WRITABLE, 1, 2, 1 },
  { 0x123, 1, WRITABLE, 0, 4, PARITY_NONE },
  { 0x124, 1, WRITABLE, 0, ANY, 40 },
  { 0x125, 1, WRITABLE, 0, 2, 1 },
  { CIM_ID, 1, WRITABLE, 0, 255, 1 },
  { RESPONSE_DELAY, 1, WRITABLE, 0, 5000, 30 },
  { POLL_BOUNDS, 1, WRITABLE, 0, ANY, 0xFF00 },
  { CALLOUT_ENABLE, 1, WRITABLE, 0, ANY, 0 },
  { CALLOUT_MODE, 1, WRITABLE, 0, 1, 0 },
  { SITE_NAME, TEXT_REGISTERS, WRITABLE | BEFORE_LOGIN, 0, ANY },
  { THS_PASSWORD, TEXT_REGISTERS, WRITABLE, 0, ANY },
  { MODBUS_PASSWORD, TEXT_REGISTERS, WRITABLE, 0, ANY },
  { LINK_PROTOCOL, 1, BEFORE_LOGIN },
  { LINE_PROTOCOL, 1 },
  { LOGIN_PASSWORD, TEXT_REGISTERS },
  { ABOUT, 16, BEFORE_LOGIN },
  { CALLOUT_REASON, 1 },
  { RTU_LIST, WS_SIM_CIM_SLOTS },
  { PHONE_NUMBERS, 17, WRITABLE, 0, ANY }, /* three phone numbers, each with its attempts */
  { 0x611, 1, WRITABLE, 0, 9, 3 },
  { 0x612, 17, WRITABLE, 0, ANY },
  { 0x623, 1, WRITABLE, 0, 9, 3 },
  { 0x624, 17, WRITABLE, 0, ANY },
  { 0x635, 1, WRITABLE, 0, 9, 3 },
};

/* The maker's mark, "CIM3", the callout request, a serial number, then four versions. */
static const guint16 about[] = { 0xC53A, 0x4349, 0x4D33, 0, 0, 0, 0x0001, 0xE240,
                                 3,      0,      3,      0, 3, 0, 1,      0 };

/* In the order of the bitrate codes. The manual gives no pre-transmit delay above 19200 baud. */
static const struct {
  guint baud;
  guint turnaround_ms;
} rates[] = {
  { 57600, 30 }, { 38400, 30 }, { 19200, 30 }, { 14400, 30 },
  { 9600, 30 },  { 4800, 40 },  { 2400, 80 },  { 1200, 130 },
};

struct WsSimCim {
  guint16 registers[REGISTERS_END];
  WsSimLineSpeed speed;
  WsSimWrongPassword wrong_password;
  guint id;
  gboolean id_waits;
  gboolean name_is_secret;
};

static void
open_port(WsSimCim *self)
{
  const guint16 *r = self->registers;
  self->speed = (WsSimLineSpeed){
    .baud = rates[r[PORT2_BITRATE]].baud,
    .parity = "OENMS"[r[PORT2_PARITY]],
    .character_bits =
        1 + r[PORT2_DATA_BITS] + (r[PORT2_PARITY] != PARITY_NONE) + r[PORT2_STOP_BITS],
    .receive_timeout = r[PORT2_RECEIVE_TIMEOUT] * WS_MSEC,
    .turnaround = rates[r[PORT2_BITRATE]].turnaround_ms * WS_MSEC,
  };
}

WsSimCim *
ws_sim_cim_new(void)
{
  WsSimCim *self = g_new0(WsSimCim, 1);
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
    self->registers[fields[i].first] = fields[i].factory;
  memcpy(&self->registers[ABOUT], about, sizeof about);
  ws_sim_cim_set_name(self, "site");
  ws_sim_cim_set_password(self, "user");
  ws_sim_cim_power_cycle(self);
  return self;
}

void
ws_sim_cim_free(WsSimCim *self)
{
  g_free(self);
}

char *
ws_sim_cim_dup_name(const WsSimCim *self)
{
  return ws_sim_get_text(&self->registers[SITE_NAME], TEXT_REGISTERS);
}

char *
ws_sim_cim_dup_password(const WsSimCim *self)
{
  return ws_sim_get_text(&self->registers[MODBUS_PASSWORD], TEXT_REGISTERS);
}

guint
ws_sim_cim_get_id(const WsSimCim *self)
{
  return self->id;
}

GTimeSpan
ws_sim_cim_get_response_delay(const WsSimCim *self)
{
  return self->registers[RESPONSE_DELAY] * WS_MSEC;
}

WsSimLineSpeed
ws_sim_cim_get_speed(const WsSimCim *self)
{
  return self->speed;
}

void
ws_sim_cim_set_name(WsSimCim *self, const char *name)
{
  ws_sim_put_text(&self->registers[SITE_NAME], TEXT_REGISTERS, name, '\0');
}

void
ws_sim_cim_set_password(WsSimCim *self, const char *password)
{
  ws_sim_put_text(&self->registers[THS_PASSWORD], TEXT_REGISTERS, password, '\0');
  ws_sim_put_text(&self->registers[MODBUS_PASSWORD], TEXT_REGISTERS, password, '\0');
}

void
ws_sim_cim_set_id(WsSimCim *self, guint id)
{
  self->registers[CIM_ID] = (guint16) id;
  self->id = id;
}

void
ws_sim_cim_set_id_waits(WsSimCim *self, gboolean waits)
{
  self->id_waits = waits;
}

void
ws_sim_cim_set_name_is_secret(WsSimCim *self, gboolean secret)
{
  self->name_is_secret = secret;
}

void
ws_sim_cim_set_response_delay(WsSimCim *self, guint milliseconds)
{
  self->registers[RESPONSE_DELAY] = (guint16) milliseconds;
}

void
ws_sim_cim_set_wrong_password(WsSimCim *self, WsSimWrongPassword reaction)
{
  self->wrong_password = reaction;
}

gboolean
ws_sim_cim_is_fixed_modbus(const WsSimCim *self)
{
  return self->registers[LINK_PROTOCOL] == LINK_FIXED_MODBUS;
}

void
ws_sim_cim_set_fixed_modbus(WsSimCim *self, gboolean fixed)
{
  self->registers[LINK_PROTOCOL] = fixed ? LINK_FIXED_MODBUS : LINK_MODBUS;
}

void
ws_sim_cim_set_baud(WsSimCim *self, guint baud)
{
  for (gsize code = 0; code < G_N_ELEMENTS(rates); code++)
    if (rates[code].baud == baud)
      self->registers[PORT2_BITRATE] = (guint16) code;
  open_port(self);
}

void
ws_sim_cim_set_controllers(WsSimCim *self, const guint16 entries[WS_SIM_CIM_SLOTS])
{
  memcpy(&self->registers[RTU_LIST], entries, WS_SIM_CIM_SLOTS * sizeof *entries);
}

/* Each number is followed by its attempts. */
static guint
locate_number(guint entry)
{
  return PHONE_NUMBERS + entry * (PHONE_REGISTERS + 1);
}

gboolean
ws_sim_cim_get_callout_enabled(const WsSimCim *self)
{
  return self->registers[CALLOUT_ENABLE] != 0;
}

gboolean
ws_sim_cim_get_call_all(const WsSimCim *self)
{
  return self->registers[CALLOUT_MODE] != 0;
}

char *
ws_sim_cim_dup_number(const WsSimCim *self, guint entry)
{
  return ws_sim_get_text(&self->registers[locate_number(entry)], PHONE_REGISTERS);
}

guint
ws_sim_cim_get_attempts(const WsSimCim *self, guint entry)
{
  return self->registers[locate_number(entry) + PHONE_REGISTERS];
}

void
ws_sim_cim_set_callout_enabled(WsSimCim *self, gboolean enabled)
{
  self->registers[CALLOUT_ENABLE] = enabled != FALSE;
}

void
ws_sim_cim_set_call_all(WsSimCim *self, gboolean all)
{
  self->registers[CALLOUT_MODE] = all != FALSE;
}

void
ws_sim_cim_set_number(WsSimCim *self, guint entry, const char *number)
{
  ws_sim_put_text(&self->registers[locate_number(entry)], PHONE_REGISTERS, number, '\0');
}

void
ws_sim_cim_set_attempts(WsSimCim *self, guint entry, guint attempts)
{
  self->registers[locate_number(entry) + PHONE_REGISTERS] = (guint16) attempts;
}

void
ws_sim_cim_set_callout_reason(WsSimCim *self, guint reason)
{
  self->registers[CALLOUT_REASON] = (guint16) reason;
}

void
ws_sim_cim_set_callout_requested(WsSimCim *self, gboolean requested)
{
  self->registers[CALLOUT_REQUESTED] = requested != FALSE;
}

gboolean
ws_sim_cim_is_logged_in(const WsSimCim *self)
{
  return self->registers[LINE_PROTOCOL] != LINE_LOGOFF;
}

void
ws_sim_cim_log_off(WsSimCim *self)
{
  self->registers[LINE_PROTOCOL] = LINE_LOGOFF;
}

void
ws_sim_cim_power_cycle(WsSimCim *self)
{
  ws_sim_cim_log_off(self);
  self->id = self->registers[CIM_ID];
  open_port(self);
}

gboolean
ws_sim_cim_polls(const WsSimCim *self, guint address)
{
  guint bounds = self->registers[POLL_BOUNDS];
  return address >= (bounds & 0xFF) && address <= bounds >> 8;
}

WsSimAnswer
ws_sim_cim_admit(const WsSimCim *self)
{
  if (ws_sim_cim_is_fixed_modbus(self) || ws_sim_cim_is_logged_in(self))
    return WS_SIM_ANSWER_DONE;
  return self->wrong_password == WS_SIM_WRONG_PASSWORD_SILENCE ? WS_SIM_ANSWER_SILENCE
                                                               : WS_SIM_ANSWER_BAD_FUNCTION;
}

gboolean
ws_sim_cim_is_login(const WsSimRequest *request)
{
  return request->function == WS_SIM_FUNCTION_WRITE &&
         ws_sim_request_is_within(request, LINK_PROTOCOL, LOGIN_REGISTERS);
}

static gboolean
is_logoff(const WsSimRequest *request)
{
  return request->start <= LINE_PROTOCOL && request->start + request->count > LINE_PROTOCOL &&
         request->values[LINE_PROTOCOL - request->start] == LINE_LOGOFF;
}

static void
log_off(WsSimCim *self, const WsSimRequest *request)
{
  ws_sim_cim_log_off(self);
  if (request->start == LINK_PROTOCOL && request->values[0] != LINK_FIXED_MODBUS)
    self->registers[LINK_PROTOCOL] = LINK_MODBUS;
}

static WsSimAnswer
refuse_password(WsSimCim *self)
{
  static const WsSimAnswer reactions[] = {
    [WS_SIM_WRONG_PASSWORD_EXCEPTION] = WS_SIM_ANSWER_BAD_VALUE,
    [WS_SIM_WRONG_PASSWORD_SILENCE] = WS_SIM_ANSWER_SILENCE,
    [WS_SIM_WRONG_PASSWORD_REPLY] = WS_SIM_ANSWER_DONE,
  };
  ws_sim_cim_log_off(self);
  return reactions[self->wrong_password];
}

WsSimAnswer
ws_sim_cim_login(WsSimCim *self, const WsSimRequest *request, WsSimLogin *outcome)
{
  if (is_logoff(request)) {
    *outcome = WS_SIM_LOGIN_ENDED;
    log_off(self, request);
    return WS_SIM_ANSWER_DONE;
  }

  /* The THS link protocol is unpublished, so a request for it is refused. */
  *outcome = WS_SIM_LOGIN_REFUSED;
  guint16 link = request->values[0];
  guint16 line = request->values[1];
  if (request->count != LOGIN_REGISTERS || link == LINK_THS || link > LINK_FIXED_MODBUS ||
      line > LINE_MODEM)
    return WS_SIM_ANSWER_BAD_VALUE;

  g_autofree char *offered = ws_sim_get_text(&request->values[2], TEXT_REGISTERS);
  g_autofree char *password = ws_sim_cim_dup_password(self);
  if (g_ascii_strcasecmp(offered, password) != 0)
    return refuse_password(self);

  *outcome = WS_SIM_LOGIN_ACCEPTED;
  self->registers[LINK_PROTOCOL] = link;
  self->registers[LINE_PROTOCOL] = line;
  return WS_SIM_ANSWER_DONE;
}

static const Field *
find_field(guint address)
{
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
    if (address >= fields[i].first && address < fields[i].first + fields[i].count)
      return &fields[i];
  return NULL;
}

WsSimAnswer
ws_sim_cim_read(const WsSimCim *self, WsSimRequest *request)
{
  WsSimAnswer admission = ws_sim_cim_admit(self);
  for (guint i = 0; i < request->count; i++) {
    const Field *field = find_field(request->start + i);
    if (field == NULL)
      return WS_SIM_ANSWER_BAD_ADDRESS;
    gboolean secret =
        (field->access & BEFORE_LOGIN) == 0 || (field->first == SITE_NAME && self->name_is_secret);
    if (secret && admission != WS_SIM_ANSWER_DONE)
      return admission;
  }
  memcpy(request->values, &self->registers[request->start], request->count * sizeof(guint16));
  return WS_SIM_ANSWER_DONE;
}

WsSimAnswer
ws_sim_cim_write(WsSimCim *self, const WsSimRequest *request)
{
  for (guint i = 0; i < request->count; i++) {
    const Field *field = find_field(request->start + i);
    if (field == NULL || (field->access & WRITABLE) == 0)
      return WS_SIM_ANSWER_BAD_ADDRESS;
    if (request->values[i] < field->min || request->values[i] > field->max)
      return WS_SIM_ANSWER_BAD_VALUE;
  }
  memcpy(&self->registers[request->start], request->values, request->count * sizeof(guint16));
  if (!self->id_waits)
    self->id = self->registers[CIM_ID];
  return WS_SIM_ANSWER_DONE;
}
