/* A CIM 3.0's own registers: its settings, its login and its list of controllers. */
#pragma once

#include "sim/modbus.h"
#include "sim/wire.h"

#define WS_SIM_CIM_SLOTS 10
#define WS_SIM_CIM_TEXT_BYTES 18
#define WS_SIM_CIM_NUMBERS 3
#define WS_SIM_CIM_PHONE_BYTES 34

typedef struct WsSimCim WsSimCim;

/* The manual does not say which of these a wrong password brings. */
typedef enum {
  WS_SIM_WRONG_PASSWORD_EXCEPTION,
  WS_SIM_WRONG_PASSWORD_SILENCE,
  WS_SIM_WRONG_PASSWORD_REPLY,
} WsSimWrongPassword;

typedef enum {
  WS_SIM_LOGIN_ACCEPTED,
  WS_SIM_LOGIN_REFUSED,
  WS_SIM_LOGIN_ENDED,
} WsSimLogin;

/* With the factory settings. */
WsSimCim *ws_sim_cim_new(void);
void ws_sim_cim_free(WsSimCim *self);

/* The strings are the caller's to free. */
char *ws_sim_cim_dup_name(const WsSimCim *self);
char *ws_sim_cim_dup_password(const WsSimCim *self);
guint ws_sim_cim_get_id(const WsSimCim *self); /* the one it answers to */
gboolean ws_sim_cim_is_fixed_modbus(const WsSimCim *self);
GTimeSpan ws_sim_cim_get_response_delay(const WsSimCim *self);

/* Of port 2, as it was at the last power-up. */
WsSimLineSpeed ws_sim_cim_get_speed(const WsSimCim *self);

void ws_sim_cim_set_name(WsSimCim *self, const char *name);
void ws_sim_cim_set_password(WsSimCim *self, const char *password);
void ws_sim_cim_set_id(WsSimCim *self, guint id);
void ws_sim_cim_set_response_delay(WsSimCim *self, guint milliseconds);
void ws_sim_cim_set_wrong_password(WsSimCim *self, WsSimWrongPassword reaction);
void ws_sim_cim_set_fixed_modbus(WsSimCim *self, gboolean fixed);
void ws_sim_cim_set_name_is_secret(WsSimCim *self, gboolean secret);

/* Whether an ID that a host writes waits for the next power-up. */
void ws_sim_cim_set_id_waits(WsSimCim *self, gboolean waits);

/* The callout registers. `entry` counts from 0. */
gboolean ws_sim_cim_get_callout_enabled(const WsSimCim *self);
gboolean ws_sim_cim_get_call_all(const WsSimCim *self);
char *ws_sim_cim_dup_number(const WsSimCim *self, guint entry);
guint ws_sim_cim_get_attempts(const WsSimCim *self, guint entry);
void ws_sim_cim_set_callout_enabled(WsSimCim *self, gboolean enabled);
void ws_sim_cim_set_call_all(WsSimCim *self, gboolean all);
void ws_sim_cim_set_number(WsSimCim *self, guint entry, const char *number);
void ws_sim_cim_set_attempts(WsSimCim *self, guint entry, guint attempts);
void ws_sim_cim_set_callout_reason(WsSimCim *self, guint reason);
void ws_sim_cim_set_callout_requested(WsSimCim *self, gboolean requested);

/* Takes effect at once. `baud` is one of the manual's rates. */
void ws_sim_cim_set_baud(WsSimCim *self, guint baud);

/* `entries` are the RTU list's registers, unused ones zero. */
void ws_sim_cim_set_controllers(WsSimCim *self, const guint16 entries[WS_SIM_CIM_SLOTS]);

void ws_sim_cim_power_cycle(WsSimCim *self);

/* Whether the address is within the poll bounds. */
gboolean ws_sim_cim_polls(const WsSimCim *self, guint address);

/* WS_SIM_ANSWER_DONE if a request that needs the login may go on, else the refusal. */
WsSimAnswer ws_sim_cim_admit(const WsSimCim *self);

gboolean ws_sim_cim_is_logged_in(const WsSimCim *self);
void ws_sim_cim_log_off(WsSimCim *self);

gboolean ws_sim_cim_is_login(const WsSimRequest *request);
WsSimAnswer ws_sim_cim_login(WsSimCim *self, const WsSimRequest *request, WsSimLogin *outcome);

WsSimAnswer ws_sim_cim_read(const WsSimCim *self, WsSimRequest *request);

/* For a request that has been admitted. Writes all the registers or none. */
WsSimAnswer ws_sim_cim_write(WsSimCim *self, const WsSimRequest *request);
