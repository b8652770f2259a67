#include "sim/port.h"

#include "sim/statement.h"

#include <glib/gi18n.h>

static gboolean
check_kind(WsSimPortKind kind, guint required, GError **error)
{
  guint unmet = required & ~(1U << kind);
  if ((unmet & 1U << WS_SIM_PORT_TCP) != 0)
    return ws_sim_refuse(error, _("“tcp” needs a TCP port. Start the simulator with --tcp."));
  return unmet == 0 || ws_sim_refuse(error, _("“unplug” and “plug” need a link. Start the "
                                              "simulator with --link."));
}

gboolean
ws_sim_port_require(WsSimPort *self, WsSimPortKind kind, GError **error)
{
  if (self->kind != WS_SIM_PORT_NONE)
    return check_kind(self->kind, 1U << kind, error);
  self->required |= 1U << kind;
  return TRUE;
}

gboolean
ws_sim_port_set_kind(WsSimPort *self, WsSimPortKind kind, GError **error)
{
  if (!check_kind(kind, self->required, error))
    return FALSE;
  self->kind = kind;
  return TRUE;
}

void
ws_sim_port_notify(const WsSimPort *self, WsSimPortEvent event)
{
  if (self->func != NULL)
    self->func(event, self->data);
}
