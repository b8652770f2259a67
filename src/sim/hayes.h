/* The AT language of ITU-T V.250: a modem's settings, its commands and the form of its answers. */
#pragma once

#include <glib.h>

/* With the values of their numeric forms, but for VOICE, which has no agreed one. */
typedef enum {
  WS_SIM_RESULT_OK = 0,
  WS_SIM_RESULT_CONNECT = 1,
  WS_SIM_RESULT_RING = 2,
  WS_SIM_RESULT_NO_CARRIER = 3,
  WS_SIM_RESULT_ERROR = 4,
  WS_SIM_RESULT_NO_DIALTONE = 6,
  WS_SIM_RESULT_BUSY = 7,
  WS_SIM_RESULT_NO_ANSWER = 8,
  WS_SIM_RESULT_VOICE,
} WsSimResult;

typedef enum {
  WS_SIM_S_ANSWER_RINGS = 0,
  WS_SIM_S_RINGS = 1,
  WS_SIM_S_ESCAPE = 2,
  WS_SIM_S_RETURN = 3,
  WS_SIM_S_LINE_FEED = 4,
  WS_SIM_S_BACKSPACE = 5,
  WS_SIM_S_CARRIER_WAIT = 7, /* seconds */
  WS_SIM_S_COMMA = 8,        /* seconds */
  WS_SIM_S_GUARD = 12,       /* fiftieths of a second */
  WS_SIM_S_COUNT = 100,
} WsSimSRegister;

/* The values of &D. */
typedef enum {
  WS_SIM_DTR_IGNORE,
  WS_SIM_DTR_ESCAPE,
  WS_SIM_DTR_HANG_UP,
  WS_SIM_DTR_RESET,
} WsSimDtrAction;

typedef struct {
  guint8 echo;
  guint8 verbose;
  guint8 quiet;
  guint8 result_set; /* X */
  guint8 on_dtr;     /* WsSimDtrAction */
  guint8 caller_id;
  guint8 s[WS_SIM_S_COUNT];
} WsSimHayes;

/* What a command leaves for the modem to do. */
typedef enum {
  WS_SIM_AT_NOTHING,
  WS_SIM_AT_ERROR,
  WS_SIM_AT_INFORM, /* send the text */
  WS_SIM_AT_DIAL,   /* the text is the dial string */
  WS_SIM_AT_DIAL_AND_RETURN,
  WS_SIM_AT_ANSWER,
  WS_SIM_AT_HANG_UP,
  WS_SIM_AT_PICK_UP,
  WS_SIM_AT_GO_ONLINE,
  WS_SIM_AT_RESET,
} WsSimAtAction;

/* To the factory settings. */
void ws_sim_hayes_reset(WsSimHayes *self);

/* Carries out the command at `*line`, which is in capitals and has no spaces, and moves past it. */
WsSimAtAction ws_sim_hayes_run(WsSimHayes *self, const char **line, GString *text);

/* These append to `out`. `speed` follows CONNECT, and may be empty. */
void ws_sim_hayes_put_text(const WsSimHayes *self, const char *text, GString *out);
void ws_sim_hayes_put_result(const WsSimHayes *self, WsSimResult result, const char *speed,
                             GString *out);
