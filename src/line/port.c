#include "line/port.h"

#include <libserialport.h>

#include "line/port-lock.h"
#include "line/serial-port.h"
#include "line/virtual-port.h"

WsLine *
ws_port_open(const char *path, const WsPortSettings *settings, WsClock *clock, GError **error)
{
  g_autofree char *device = NULL;
  int locked = ws_port_lock(path, &device, error);
  if (locked < 0)
    return NULL;

  struct sp_port *port = NULL;
  if (sp_get_port_by_name(device, &port) == SP_OK)
    return ws_serial_port_new(port, locked, path, settings, clock, error);
  return ws_virtual_port_new(locked, path, settings, error);
}
