/* What a front end can ask of the engine. */
#pragma once

#include <glib.h>

typedef enum {
  WS_CONNECT_DEFAULT = 0,
  WS_CONNECT_ADOPT = 1 << 0,       /* a site with no controllers gets those that are discovered */
  WS_CONNECT_KEEP_TRYING = 1 << 1, /* even if the first attempt does not reach the site */

  /* By modem: read the site once, hang up, and call again after the connection's `round_seconds`,
   * for good. Such a call never displaces another, and leaves the modem time to answer. */
  WS_CONNECT_ROUNDS = 1 << 2,
} WsConnectFlags;

typedef enum {
  WS_ANSWER_DEFAULT = 0,
  WS_ANSWER_NO_LOG = 1 << 0, /* for the demo, which leaves no record */
} WsAnswerFlags;

typedef enum {
  WS_RECORD_DEFAULT = 0,
  WS_RECORD_PRIVATE = 1 << 0, /* for the demo: nothing is forwarded, and no sample expires */
  WS_RECORD_BRIEFLY = 1 << 1, /* for a program that ends at once: see ws_forwarder_set_brief() */
} WsRecordFlags;

/* The `command` of an event about a change to a gateway's settings. */
#define WS_ORDER_WRITE_SETTINGS "settings.write"

typedef struct {
  const char *site;
  guint address;
  const char *command;
  const char *value;  /* NULL for a command that takes none */
  gboolean confirmed; /* the operator has been shown the effect and has agreed */
} WsOrder;
