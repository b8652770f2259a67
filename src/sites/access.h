/* What an operator is allowed to do. */
#pragma once

#include <glib.h>

typedef enum {
  WS_ACCESS_READ_ONLY,
  WS_ACCESS_READ_WRITE,
  WS_ACCESS_MASTER,
} WsAccess;

#define WS_N_ACCESS_LEVELS 3

const char *ws_access_label(WsAccess access);

/* "read-only", "read-write" or "master": never translated. */
const char *ws_access_id(WsAccess access);
