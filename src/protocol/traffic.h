/* What passes on a line, for people who are looking for a fault. Passwords are masked. */
#pragma once

#include <glib.h>

typedef enum {
  WS_TRAFFIC_REQUEST,
  WS_TRAFFIC_REPLY,
  WS_TRAFFIC_REFUSAL,
  WS_TRAFFIC_ECHO,
  WS_TRAFFIC_LATE,
  WS_TRAFFIC_BAD_CHECK,
  WS_TRAFFIC_NOISE,
  WS_TRAFFIC_TIMEOUT,
  WS_TRAFFIC_TO_MODEM,
  WS_TRAFFIC_FROM_MODEM,
} WsTrafficKind;

/* Since the line was first used. */
typedef struct {
  guint64 requests;
  guint64 replies; /* with the refusals */
  guint64 refusals;
  guint64 timeouts;
  guint64 bad_checks;
  guint64 noise_bytes;
  guint64 echoes;
  guint64 late_replies;
  guint64 retries;

  /* From the sending of a request to the end of its reply. */
  GTimeSpan total_reply_time;
  GTimeSpan longest_reply_time;
} WsTrafficCounts;

typedef struct {
  WsTrafficKind kind;
  char *hex;            /* empty for a timeout and for a modem's text */
  char *meaning;        /* translated; or the modem's text */
  GTimeSpan reply_time; /* of a reply or a refusal */
  WsTrafficCounts counts;
} WsTraffic;

/* A reply or a refusal, which has a `reply_time`. */
gboolean ws_traffic_is_answer(const WsTraffic *self);

/* '>' for what was sent, '<' for what was received, '!' for a timeout. */
char ws_traffic_direction(const WsTraffic *self);

/* "< 01 83 02 C0 F1  (exception 2, no such register, 58 ms)" */
char *ws_traffic_format(const WsTraffic *self);

WsTraffic *ws_traffic_copy(const WsTraffic *self);
void ws_traffic_free(WsTraffic *self);
