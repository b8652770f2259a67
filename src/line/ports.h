/* The serial ports of this machine. */
#pragma once

#include <glib.h>

typedef struct {
  char *device;      /* /dev/ttyUSB0 */
  char *stable_name; /* what a site list should hold: a /dev/serial link, or else `device` */
  char *description;
} WsPortInfo;

/* An array of WsPortInfo that frees its items. It opens no port, but waits for sysfs. */
GPtrArray *ws_ports_list(GError **error);
