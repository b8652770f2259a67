/* A Hayes modem on a line. It does one thing at a time: each call drops the work of the one before,
 * and ends by calling `done` from the main loop. It needs no carrier-detect pin. */
#pragma once

#include "line/line.h"
#include "model/clock.h"

typedef struct WsModem WsModem;

/* None of these may free the modem. */
typedef struct {
  void (*rang)(gpointer data); /* also when the modem has picked up by itself */
  void (*dropped)(gpointer data);
  void (*trace)(char direction, const char *text, gpointer data);
} WsModemListener;

typedef void (*WsModemDoneFunc)(const GError *error, gpointer data);

typedef enum {
  WS_MODEM_RESET = 1 << 0,
  WS_MODEM_FOR_ANSWERING = 1 << 1, /* report rings and caller ID, and leave picking up to us */
} WsModemSetup;

/* The caller listens to `line`, and passes all that it receives to ws_modem_receive(). */
WsModem *ws_modem_new(WsLine *line, const char *port, WsClock *clock,
                      const WsModemListener *listener, gpointer data);
void ws_modem_free(WsModem *self);
void ws_modem_receive(WsModem *self, const guint8 *bytes, gsize length);

/* `init` has passed ws_hayes_check_init(). A reset also ends a call that was left up. It fails
 * with WS_ERROR_INVALID if the modem is there but refuses a command. */
void ws_modem_set_up(WsModem *self, const char *init, WsModemSetup setup, WsModemDoneFunc done,
                     gpointer data);

/* `number` comes from ws_hayes_dial_string(). After these two, the line carries the far end's
 * bytes. WS_ERROR_CALL_FAILED means that another try may work. */
void ws_modem_dial(WsModem *self, const char *number, gboolean pulse, WsModemDoneFunc done,
                   gpointer data);
void ws_modem_answer(WsModem *self, WsModemDoneFunc done, gpointer data);

/* Ends a call, or the attempt at one: by DTR, then by +++, until the modem confirms it. */
void ws_modem_hang_up(WsModem *self, WsModemDoneFunc done, gpointer data);

/* Drops the work in hand without calling back. */
void ws_modem_cancel(WsModem *self);

/* TRUE from the moment it picks up until it is known to have hung up. */
gboolean ws_modem_is_off_hook(const WsModem *self);

/* How often the present caller has rung, or 0 if nobody is calling. G_MAXUINT once the modem has
 * picked up by itself. */
guint ws_modem_get_rings(const WsModem *self);

/* The last caller's number, or NULL if there was no caller ID. */
const char *ws_modem_get_caller(const WsModem *self);

/* A ring that is this long in coming means that the caller has given up. */
#define WS_LONGEST_RING_GAP (8 * WS_SEC)
