/* Logging in to a site's CIM, and off again. */
#include <glib/gi18n.h>

#include "devices/thomson/cim-setup.h"
#include "model/error.h"
#include "model/text.h"

enum {
  SITE_NAME = 0x150,
  ABOUT = 0x1A0,
  RTU_LIST = 0x500, /* the reason for the last callout, then a register a controller */

  RTU_LIST_LENGTH = 1 + WS_MAX_CIM_CONTROLLERS,
  ABOUT_LENGTH = 3,

  TRIES = 2,
};

typedef struct Cim Cim;
typedef void (*Step)(Cim *self, const WsReply *reply);

struct Cim {
  WsGateway base;

  WsRequest request;
  guint tries_left;
  Step next;

  gboolean heard;      /* something has answered since the login began */
  gboolean gave_about; /* a refusal may be that of a controller with the same address */
  gboolean tells_mode; /* it has answered a read of its link protocol before */
  WsCimLogin login;
  WsCimSetup *setup;
};

static void
on_reply(const WsReply *reply, gpointer owner)
{
  Cim *self = owner;
  gboolean settled = reply->status == WS_REPLY_DONE || ws_reply_is_rejection(reply);
  self->heard = self->heard || settled;
  if (!settled && --self->tries_left > 0)
    ws_queue_submit(self->base.queue, &self->request, on_reply, self);
  else
    self->next(self, reply);
}

/* Every request to the CIM here is harmless to repeat. */
static void
ask(Cim *self, const WsRequest *request, guint tries, Step next)
{
  ws_queue_cancel(self->base.queue, self);
  self->request = *request;
  self->request.unit = self->login.unit;
  self->tries_left = tries;
  self->next = next;
  ws_queue_submit(self->base.queue, &self->request, on_reply, self);
}

static void
read_registers(Cim *self, guint16 address, guint16 count, guint tries, Step next)
{
  ask(self, &(WsRequest){ WS_READ_REGISTERS, .address = address, .count = count }, tries, next);
}

static void
write_login(Cim *self, gboolean on, Step next)
{
  WsRequest request = ws_cim_login_request(WS_CIM_MODBUS, on ? self->base.connection : NULL,
                                           self->base.site->password);
  ask(self, &request, self->heard ? TRIES : 1, next);
}

static void
announce(const Cim *self, const char *message)
{
  self->base.listener->step(message, self->base.listener_data);
}

/* Takes over `error`. */
static void
finish(const Cim *self, GError *error)
{
  self->base.listener->done(error, self->base.listener_data);
  g_clear_error(&error);
}

static void
fail_password(Cim *self)
{
  self->login.held = FALSE;
  finish(self, g_error_new(WS_ERROR, WS_ERROR_PASSWORD,
                           _("%s refused the password. Check it under Site Properties: it must be "
                             "the CIM’s Modbus password, which is “user” from the factory."),
                           self->base.site->name));
}

static void
fail_silence(Cim *self)
{
  g_autofree char *way = ws_connection_describe(self->base.connection);
  self->login.held = self->login.held && self->heard;
  if (self->base.connection->method == WS_METHOD_MODEM) {
    finish(self, g_error_new(WS_ERROR, WS_ERROR_NO_ANSWER,
                             _("The modems connected, but the CIM of %s does not answer. Check the "
                               "phone number and the CIM ID (%u). A CIM older than version 3.0 "
                               "never answers."),
                             self->base.site->name, self->base.site->cim_id));
    return;
  }
  finish(self,
         g_error_new(WS_ERROR, WS_ERROR_NO_ANSWER,
                     _("%s does not answer on %s. Check the CIM’s power, the null-modem cable, the "
                       "Port Settings and the CIM ID (%u). A CIM also stays silent while it is "
                       "calling out, and one older than version 3.0 never answers."),
                     self->base.site->name, way, self->base.site->cim_id));
}

static void
note_name(Cim *self, const WsReply *reply)
{
  char name[WS_MAX_CIM_TEXT + 1] = "";
  ws_registers_to_bytes(reply->values, WS_CIM_TEXT_LENGTH, (guint8 *) name);
  g_free(self->base.name);
  self->base.name = ws_text_printable(g_strchomp(name));
}

static void
on_site_name(Cim *self, const WsReply *reply)
{
  const char *wanted = self->base.site->name;
  if (reply->status != WS_REPLY_DONE) {
    finish(self, g_error_new(WS_ERROR, WS_ERROR_NO_ANSWER,
                             _("The CIM did not give its site name, so it is not certain that this "
                               "is %s. Check the line and try again."),
                             wanted));
    return;
  }

  note_name(self, reply);
  if (ws_site_names_equal(self->base.name, wanted)) {
    finish(self, NULL);
    return;
  }
  finish(self, g_error_new(WS_ERROR, WS_ERROR_WRONG_SITE,
                           _("The site that answered is named “%s”, not “%s”. Check that this is "
                             "the right line, or correct the name under Site Properties."),
                           self->base.name, wanted));
}

static GPtrArray *
decode_rtu_list(const guint16 *entries)
{
  /* Not the codes of a controller's own version block, which start at 0. */
  static const WsThomsonModel *const models[] = { NULL, &ws_mec20, &ws_tsc800 };
  GPtrArray *found = ws_controllers_new();
  for (guint i = 0; i < WS_MAX_CIM_CONTROLLERS; i++) {
    guint code = entries[i] >> 8;
    guint address = entries[i] & 0xFF;
    if (code < G_N_ELEMENTS(models) && models[code] != NULL && address != 0 &&
        ws_controllers_find(found, address) == NULL)
      g_ptr_array_add(found, ws_controller_new(address, models[code]->driver.type.id, ""));
  }
  return found;
}

/* A CIM may meet a wrong password with silence. If it answers this, the line is not at fault. */
static void
on_about(Cim *self, const WsReply *reply)
{
  if (reply->status == WS_REPLY_DONE || ws_reply_is_rejection(reply))
    fail_password(self);
  else
    fail_silence(self);
}

static void
on_rtu_list(Cim *self, const WsReply *reply)
{
  static const WsChoice reasons[] = {
    { "controller-request", N_("a controller asked for the call") },
    { "controller-removed", N_("a controller has gone missing") },
    { "controller-added", N_("a controller was added") },
    { "bad-response", N_("a controller gave a bad response") },
    { "unknown", N_("a code that the manual does not list") },
  };
  if (reply->status == WS_REPLY_DONE) {
    g_clear_pointer(&self->base.found, g_ptr_array_unref);
    self->base.found = decode_rtu_list(reply->values + 1);
    self->base.reason = &reasons[MIN(reply->values[0], G_N_ELEMENTS(reasons) - 1)];
    announce(self, _("Checking the site name"));
    read_registers(self, SITE_NAME, WS_CIM_TEXT_LENGTH, TRIES, on_site_name);
  } else if (self->login.fixed) {
    fail_silence(self);
  } else if (ws_reply_is_rejection(reply)) {
    fail_password(self);
  } else if (self->heard) {
    read_registers(self, WS_CIM_LOGIN, 1, 1, on_about);
  } else {
    read_registers(self, ABOUT, ABOUT_LENGTH, 1, on_about);
  }
}

/* Only a read that needs the login proves it. */
static void
read_rtu_list(Cim *self)
{
  announce(self, _("Reading the list of controllers"));
  read_registers(self, RTU_LIST, RTU_LIST_LENGTH, self->heard ? TRIES : 1, on_rtu_list);
}

static void
on_login(Cim *self, const WsReply *reply)
{
  if (ws_reply_is_rejection(reply))
    fail_password(self);
  else
    read_rtu_list(self);
}

static void
on_link_protocol(Cim *self, const WsReply *reply)
{
  /* A login that went out just as the line came back would be made blind. */
  if (!self->heard && self->tells_mode) {
    fail_silence(self);
    return;
  }
  self->tells_mode = self->heard;

  /* Logging in would end Fixed Modbus mode, and cut off the site's PLC. */
  self->login.fixed = reply->status == WS_REPLY_DONE && reply->values[0] == WS_CIM_FIXED_MODBUS;
  self->base.remark = NULL;
  if (self->login.fixed) {
    self->base.remark = _("The CIM is in Fixed Modbus mode. Watchstand works without logging in, "
                          "so that the mode stays on for the site’s PLC.");
    read_rtu_list(self);
    return;
  }
  announce(self, _("Logging in"));
  self->login.held = TRUE;
  write_login(self, TRUE, on_login);
}

static void
log_in(WsGateway *gateway)
{
  Cim *self = (Cim *) gateway;
  self->heard = FALSE;
  self->login.unit = (guint8) gateway->site->cim_id;
  announce(self, _("Looking for the CIM"));
  read_registers(self, WS_CIM_LOGIN, 1, TRIES + 1, on_link_protocol);
}

static void
on_checked(Cim *self, const WsReply *reply)
{
  const char *name = self->base.site->name;
  GError *error = NULL;
  if (ws_reply_is_rejection(reply))
    error = g_error_new(WS_ERROR, WS_ERROR_LINK_LOST,
                        _("%s has dropped the login. Its CIM may have been restarted."), name);
  else if (reply->status != WS_REPLY_DONE)
    error = g_error_new(WS_ERROR, WS_ERROR_LINK_LOST,
                        _("%s has stopped answering. Check the line and the CIM’s power."), name);
  self->login.held = self->login.held && error == NULL;
  finish(self, error);
}

static void
check(WsGateway *gateway)
{
  read_registers((Cim *) gateway, RTU_LIST, RTU_LIST_LENGTH, TRIES, on_checked);
}

static void
on_logged_off(Cim *self, const WsReply *reply)
{
  self->login.held = FALSE;
  finish(self, NULL);
}

static gboolean
log_off(WsGateway *gateway)
{
  Cim *self = (Cim *) gateway;
  ws_queue_cancel(gateway->queue, self);
  if (self->login.held)
    write_login(self, FALSE, on_logged_off);
  return self->login.held;
}

static void
on_caller_name(Cim *self, const WsReply *reply)
{
  if (reply->status == WS_REPLY_DONE)
    note_name(self, reply);
  if (reply->status == WS_REPLY_DONE || self->gave_about)
    finish(self, NULL);
  else
    fail_silence(self);
}

static void
on_caller_about(Cim *self, const WsReply *reply)
{
  self->gave_about = reply->status == WS_REPLY_DONE;
  if (self->heard)
    read_registers(self, SITE_NAME, WS_CIM_TEXT_LENGTH, TRIES, on_caller_name);
  else
    fail_silence(self);
}

static void
identify(WsGateway *gateway)
{
  Cim *self = (Cim *) gateway;
  self->heard = FALSE;
  self->login.unit = (guint8) gateway->site->cim_id;
  read_registers(self, ABOUT, ABOUT_LENGTH, TRIES, on_caller_about);
}

static void
forget(WsGateway *gateway)
{
  ws_queue_cancel(gateway->queue, gateway);
  ((Cim *) gateway)->login.held = FALSE;
}

static void
configure(WsGateway *gateway, const WsSettingsOrder *order)
{
  ws_cim_setup_start(((Cim *) gateway)->setup, order);
}

static gboolean
abandon_configure(WsGateway *gateway)
{
  return ws_cim_setup_abandon(((Cim *) gateway)->setup);
}

static WsGateway *
create(const WsGateway *base)
{
  Cim *self = g_new(Cim, 1);
  *self = (Cim){ .base = *base };
  self->setup = ws_cim_setup_new(&self->base, &self->login);
  return &self->base;
}

static void
cim_free(WsGateway *gateway)
{
  forget(gateway);
  ws_cim_setup_free(((Cim *) gateway)->setup);
  ws_gateway_clear(gateway);
  g_free(gateway);
}

GTimeSpan
ws_thomson_quiet_time(guint baud)
{
  if (baud <= 1200)
    return 130 * WS_MSEC;
  if (baud <= 2400)
    return 80 * WS_MSEC;
  return (baud <= 4800 ? 40 : 30) * WS_MSEC;
}

const WsFamily ws_thomson_family = {
  .id = "thomson",
  .bypass = &ws_thomson_bypass,
  .quiet_time = ws_thomson_quiet_time,
  .create = create,
  .free = cim_free,
  .log_in = log_in,
  .check = check,
  .identify = identify,
  .log_off = log_off,
  .forget = forget,
  .configure = configure,
  .abandon_configure = abandon_configure,
  .hide_secrets = ws_cim_settings_without_secrets,
};
