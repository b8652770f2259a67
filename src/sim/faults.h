/* What a bad line does to requests and replies. */
#pragma once

#include "sim/log.h"
#include "sim/wire.h"

typedef struct WsSimFaults WsSimFaults;
typedef void (*WsSimFaultsOutput)(const guint8 *bytes, gsize length, gpointer data);

/* What `line random` has in store for one request. */
typedef enum {
  WS_SIM_MISHAP_NONE,
  WS_SIM_MISHAP_FLIPPED_BIT,
  WS_SIM_MISHAP_TRUNCATED,
  WS_SIM_MISHAP_NOISE,
  WS_SIM_MISHAP_LOST_REQUEST,
  WS_SIM_MISHAP_LOST_REPLY,
  WS_SIM_MISHAP_LATE,
  WS_SIM_MISHAP_DOUBLED,
  WS_SIM_N_MISHAPS,
} WsSimMishap;

typedef struct {
  gboolean stray_before;
  gboolean stray_after;
  GTimeSpan late; /* of the next reply */
  GTimeSpan slow;
  GTimeSpan split_gap;
} WsSimFaultOptions;

WsSimFaults *ws_sim_faults_new(const WsSimLog *log, WsSimFaultsOutput output, gpointer data);
void ws_sim_faults_free(WsSimFaults *self);

WsSimFaultOptions *ws_sim_faults_get_options(WsSimFaults *self);
void ws_sim_faults_set_random(WsSimFaults *self, double percent, guint32 seed);

/* Once for each request. A mishap is logged. */
WsSimMishap ws_sim_faults_draw(WsSimFaults *self);

/* Returns whether the mishap is one that changes the frame. */
gboolean ws_sim_faults_damage(WsSimFaults *self, WsSimMishap mishap, GByteArray *frame);

void ws_sim_faults_add_strays(const WsSimFaults *self, GByteArray *frame);

/* Doubles, delays and cuts a reply. */
void ws_sim_faults_disturb(WsSimFaults *self, WsSimMishap mishap, WsSimReply *reply);

/* Holds what is passed from now until `span` is over. */
void ws_sim_faults_stall(WsSimFaults *self, GTimeSpan span);

/* Hands bytes to the output: at once, or when the stall ends. */
void ws_sim_faults_pass(WsSimFaults *self, const guint8 *bytes, gsize length);
void ws_sim_faults_discard_held(WsSimFaults *self);
