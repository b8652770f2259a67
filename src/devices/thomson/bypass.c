/* A lone controller with no CIM before it. There is no login: it only has to be found.
 * A real controller probably speaks the unpublished T-Net here, not this Modbus map. */
#include <glib/gi18n.h>

#include "devices/thomson/thomson.h"
#include "model/error.h"

static const WsThomsonModel *const models[] = { &ws_mec20, &ws_tsc800 };

enum {
  TRIES = 2,
  ANY_ADDRESS = 0,
  ADDRESSES_A_STEP = 16,
};

typedef struct {
  WsGateway base;
  guint model;
  guint address;
  guint tries_left;
  gboolean scanning;
} Bypass;

static void
read_valid_register(Bypass *self, WsReplyFunc next)
{
  WsRequest request = { WS_READ_REGISTERS, (guint8) self->address,
                        models[self->model]->key_register + 1, 1, .brief = self->scanning };
  ws_queue_cancel(self->base.queue, self);
  ws_queue_submit(self->base.queue, &request, next, self);
}

static void
finish(const Bypass *self, gboolean answered)
{
  g_autofree char *way = ws_connection_describe(self->base.connection);
  g_autoptr(GError) error = NULL;
  if (!answered)
    error =
        g_error_new(WS_ERROR, WS_ERROR_NO_ANSWER,
                    _("No controller answers on %s. Check its power, its address and the RS-422 "
                      "converter. The bypass is unproven on real controllers, which may speak "
                      "only Thomson’s unpublished T-Net protocol."),
                    way);
  self->base.listener->done(error, self->base.listener_data);
}

static void
announce(const Bypass *self, const char *message)
{
  self->base.listener->step(message, self->base.listener_data);
}

static void
found(Bypass *self, guint address)
{
  g_clear_pointer(&self->base.found, g_ptr_array_unref);
  self->base.found = ws_controllers_new();
  g_ptr_array_add(self->base.found,
                  ws_controller_new(address, models[self->model]->driver.type.id, ""));
  finish(self, TRUE);
}

static void
on_scanned(const WsReply *reply, gpointer owner)
{
  Bypass *self = owner;
  if (reply->status == WS_REPLY_DONE && reply->unit != ANY_ADDRESS) {
    found(self, reply->unit);
  } else if (self->address == WS_MAX_ADDRESS) {
    finish(self, FALSE);
  } else {
    if (self->address++ % ADDRESSES_A_STEP == 0) {
      g_autofree char *step = g_strdup_printf(_("Trying addresses from %u"), self->address);
      announce(self, step);
    }
    read_valid_register(self, on_scanned);
  }
}

/* The reply may carry address 0 again, and then each address has to be tried. */
static void
on_anyone(const WsReply *reply, gpointer owner)
{
  Bypass *self = owner;
  if (reply->status == WS_REPLY_DONE) {
    self->scanning = TRUE;
    on_scanned(reply, self);
  } else if (--self->tries_left > 0) {
    self->model = (self->model + 1) % G_N_ELEMENTS(models);
    read_valid_register(self, on_anyone);
  } else {
    finish(self, FALSE);
  }
}

static void
on_checked(const WsReply *reply, gpointer owner)
{
  Bypass *self = owner;
  if (reply->status == WS_REPLY_NONE && --self->tries_left > 0)
    read_valid_register(self, on_checked);
  else
    finish(self, reply->status != WS_REPLY_NONE);
}

static void
check(WsGateway *gateway)
{
  Bypass *self = (Bypass *) gateway;
  const GPtrArray *controllers = gateway->site->controllers;
  const WsController *controller = controllers->len > 0 ? controllers->pdata[0] : NULL;
  self->address = controller != NULL ? controller->address : ANY_ADDRESS;
  for (guint i = 0; controller != NULL && i < G_N_ELEMENTS(models); i++) {
    if (g_str_equal(models[i]->driver.type.id, controller->type))
      self->model = i;
  }
  self->tries_left = TRIES;
  self->scanning = FALSE;
  read_valid_register(self, on_checked);
}

static void
log_in(WsGateway *gateway)
{
  Bypass *self = (Bypass *) gateway;
  announce(self, _("Looking for the controller"));
  if (gateway->site->controllers->len > 0) {
    check(gateway);
    return;
  }
  self->address = ANY_ADDRESS;
  self->tries_left = TRIES * G_N_ELEMENTS(models);
  self->scanning = FALSE;
  read_valid_register(self, on_anyone);
}

static void
forget(WsGateway *gateway)
{
  ws_queue_cancel(gateway->queue, gateway);
}

static gboolean
log_off(WsGateway *gateway)
{
  forget(gateway);
  return FALSE;
}

static WsGateway *
create(const WsGateway *base)
{
  Bypass *self = g_new(Bypass, 1);
  *self = (Bypass){ .base = *base };
  return &self->base;
}

static void
bypass_free(WsGateway *gateway)
{
  forget(gateway);
  ws_gateway_clear(gateway);
  g_free(gateway);
}

const WsFamily ws_thomson_bypass = {
  .id = "thomson",
  .quiet_time = ws_thomson_quiet_time,
  .create = create,
  .free = bypass_free,
  .log_in = log_in,
  .check = check,
  .log_off = log_off,
  .forget = forget,
};
