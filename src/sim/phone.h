/* The phone network, seen from the host's line: who is calling, and what becomes of each call. */
#pragma once

#include "sim/hayes.h"
#include "sim/site.h"

typedef enum {
  WS_SIM_PARTY_VOICE,
  WS_SIM_PARTY_MISSED, /* gives up after one ring */
  WS_SIM_PARTY_MODEM,  /* connects, and never speaks */
  WS_SIM_PARTY_CIM,
} WsSimParty;

typedef enum {
  WS_SIM_HANGUP_DTR,
  WS_SIM_HANGUP_COMMAND,
  WS_SIM_HANGUP_REMOTE,
  WS_SIM_HANGUP_POWER,
} WsSimHangup;

typedef struct {
  char host_number[WS_SIM_CIM_PHONE_BYTES + 1];
  GTimeSpan connect_time;
  GTimeSpan ring_time; /* from one ring to the next */
  gboolean dial_tone;
  gboolean caller_id;
} WsSimPhoneOptions;

typedef struct {
  /* A ring, the end of a call's set-up, or the loss of the carrier. */
  void (*report)(WsSimResult result, gpointer data);
  /* `digits` is empty if the number is withheld. */
  void (*identify)(const char *digits, gpointer data);
} WsSimPhoneFuncs;

/* `sites` holds WsSimSite. `wire` carries the data of a call. */
WsSimPhone *ws_sim_phone_new(const WsSimLog *log, const GPtrArray *sites, WsSimWire *wire);
void ws_sim_phone_free(WsSimPhone *self);

WsSimPhoneOptions *ws_sim_phone_get_options(WsSimPhone *self);

/* The site whose number has the same digits, or NULL. */
WsSimSite *ws_sim_phone_find_site(const WsSimPhone *self, const char *number);

/* For the host's modem. `patience` is how long it waits for a carrier. */

void ws_sim_phone_plug_in(WsSimPhone *self, const WsSimPhoneFuncs *funcs, gpointer data);
guint ws_sim_phone_get_rings(const WsSimPhone *self);
gboolean ws_sim_phone_is_connected(const WsSimPhone *self);

/* Takes the line, and dials the beginning of a number, which may be empty. */
void ws_sim_phone_pick_up(WsSimPhone *self, const char *number);
void ws_sim_phone_dial(WsSimPhone *self, const char *number, GTimeSpan pauses, GTimeSpan patience);
void ws_sim_phone_answer(WsSimPhone *self, GTimeSpan patience);

/* Reports nothing. A call that is still ringing goes on. */
void ws_sim_phone_hang_up(WsSimPhone *self, WsSimHangup how);

/* For the far end. */

/* Rings the host; FALSE if its line is busy. `site` is NULL unless the party is a CIM, which is
 * told through its callout how the call goes. */
gboolean ws_sim_phone_call_host(WsSimPhone *self, WsSimParty party, const char *number,
                                WsSimSite *site);
gboolean ws_sim_phone_reaches_host(const WsSimPhone *self, const char *number);

/* How long a caller lets a number ring. */
GTimeSpan ws_sim_phone_get_ring_limit(const WsSimPhone *self);

/* The site that the host is connected to, or NULL. */
WsSimSite *ws_sim_phone_get_site(const WsSimPhone *self);

/* Ends the call, at whatever stage it is. */
void ws_sim_phone_drop(WsSimPhone *self);

/* Faults on the line. */

void ws_sim_phone_fail_next_dial(WsSimPhone *self, WsSimResult result);

/* The line drops at the end of the reply to the last of so many requests, or half way through. */
void ws_sim_phone_drop_after(WsSimPhone *self, guint requests, gboolean half_way);

/* Sends the reply to a request, which may be empty. `delay` is as for ws_sim_wire_reply(). */
void ws_sim_phone_reply(WsSimPhone *self, const WsSimReply *reply);
