/* A CIM's calling out: when it starts, which number comes next, and when it is over. */
#pragma once

#include "sim/phone.h"

/* The values of the CIM's register. */
typedef enum {
  WS_SIM_REASON_REQUESTED,
  WS_SIM_REASON_REMOVED,
  WS_SIM_REASON_ADDED,
  WS_SIM_REASON_BAD_RESPONSE,
} WsSimReason;

typedef enum {
  WS_SIM_ATTEMPT_DONE,
  WS_SIM_ATTEMPT_BUSY,
  WS_SIM_ATTEMPT_NO_ANSWER,
  WS_SIM_ATTEMPT_NO_CARRIER,
  WS_SIM_ATTEMPT_NO_LOGIN,
} WsSimAttempt;

WsSimCallout *ws_sim_callout_new(WsSimSite *site, WsSimPhone *phone);
void ws_sim_callout_free(WsSimCallout *self);

void ws_sim_callout_set_pause(WsSimCallout *self, GTimeSpan pause);

/* Takes in what has changed at the site. The controllers of the first look are not "added". */
void ws_sim_callout_update(WsSimCallout *self);

/* Even if callouts are off, and with the host as number 1 if there is no number. */
void ws_sim_callout_force(WsSimCallout *self, WsSimReason reason);

/* Makes no further attempt, even at a forced callout. */
void ws_sim_callout_cancel(WsSimCallout *self);

/* Drops the site's call. An alarm that still stands is reported again after a moment. */
void ws_sim_callout_power_cycle(WsSimCallout *self);

/* From the first attempt to the end of the last, pauses included. */
gboolean ws_sim_callout_is_calling(const WsSimCallout *self);

/* For the phone network. `outcome` counts only if the host has not logged in. */
void ws_sim_callout_connect(WsSimCallout *self);
void ws_sim_callout_end_attempt(WsSimCallout *self, WsSimAttempt outcome);
