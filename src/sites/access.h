/* What an operator is allowed to do. */
#pragma once

#include <glib.h>

typedef enum {
  WS_ACCESS_READ_ONLY,
  WS_ACCESS_READ_WRITE,
  WS_ACCESS_MASTER,
} WsAccess;

const char *ws_access_label(WsAccess access);
