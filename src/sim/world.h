/* Simulated sites on one line, with no I/O of their own: bytes go in and come out, and the clock
 * is the caller's. A world belongs to its clock's thread. docs/simulator.md gives the language. */
#pragma once

#include "model/clock.h"

typedef struct WsSimWorld WsSimWorld;

/* `scenario` is UTF-8 text; "demo" gives the demo site. Fails with WS_ERROR_INVALID, naming the
 * line. Free the world before its clock. */
WsSimWorld *ws_sim_world_new(WsClock *clock, const char *scenario, GError **error);

/* Number `copy`, from 1, of `copies`. Its sites' names end in that number, and it passes over the
 * statements for other copies. */
WsSimWorld *ws_sim_world_new_copy(WsClock *clock, const char *scenario, guint copy, guint copies,
                                  GError **error);
void ws_sim_world_free(WsSimWorld *self);

/* `func` gets each piece of a reply when its last byte would have arrived, always from a timer. */
void ws_sim_world_set_output(WsSimWorld *self,
                             void (*func)(const guint8 *bytes, gsize length, gpointer data),
                             gpointer data);

/* `func` gets a JSON object, on one line, for each event that docs/simulator.md lists. */
void ws_sim_world_set_log(WsSimWorld *self, void (*func)(const char *line, gpointer data),
                          gpointer data);

/* Bytes as the host wrote them, at once. The world adds their time on the wire. */
void ws_sim_world_receive(WsSimWorld *self, const guint8 *bytes, gsize length);

/* The host has closed the port. What it sent takes effect, and is not answered. DTR is down
 * until the host sends again, or raises it. */
void ws_sim_world_hang_up(WsSimWorld *self);

/* It starts up. Only a modem heeds it. */
void ws_sim_world_set_dtr(WsSimWorld *self, gboolean on);

/* The host's port settings, which count after `line match-speed on`. `parity` is 'N', 'E', 'O',
 * 'M' or 'S'. Either may be 0 for not known, which matches any. */
void ws_sim_world_set_host_port(WsSimWorld *self, guint baud, char parity);

/* Carries out one statement. One that fails changes nothing. */
gboolean ws_sim_world_run(WsSimWorld *self, const char *statement, GError **error);

/* How many requests have come sooner after a reply than the manual's pre-transmit delay. */
guint ws_sim_world_get_early_requests(const WsSimWorld *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSimWorld, ws_sim_world_free)
