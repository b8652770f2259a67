#include "devices/thomson/cim-setup.h"

#include <glib/gi18n.h>

#include "devices/register-reader.h"
#include "model/error.h"

/* What the reply timeout must have to spare over the CIM's own delays. */
#define TIMEOUT_MARGIN (200 * WS_MSEC)

struct WsCimSetup {
  WsGateway *gateway;
  WsCimLogin *login;
  WsRegisterReader *reader;

  WsSettingsOrder order;
  GVariant *changes;
  GVariant *merged; /* all the settings, as they are to be */
  gsize position;   /* in `changes` */
  gboolean written;
  char *refusal;
  guint8 old_unit;
};

static void
clear(WsCimSetup *self)
{
  ws_queue_cancel(self->gateway->queue, self);
  if (self->reader != NULL)
    ws_register_reader_stop(self->reader);
  g_clear_pointer(&self->order.values, g_variant_unref);
  g_clear_pointer(&self->changes, g_variant_unref);
  g_clear_pointer(&self->merged, g_variant_unref);
  g_clear_pointer(&self->refusal, g_free);
  self->written = FALSE;
}

/* Takes over `error`. */
static void
finish(WsCimSetup *self, GError *error)
{
  clear(self);
  self->gateway->listener->configured(error, self->gateway->listener_data);
  g_clear_error(&error);
}

static void
read_all(WsCimSetup *self, WsReadFunc done)
{
  g_clear_pointer(&self->reader, ws_register_reader_free);
  self->reader = ws_register_reader_new(&ws_cim_settings_map, self->gateway->queue,
                                        self->login->unit, done, self);
  ws_register_reader_start(self->reader, WS_READ_URGENT | WS_READ_PERSIST | WS_READ_SECRET);
}

static void
keep_settings(WsCimSetup *self)
{
  g_clear_pointer(&self->gateway->settings, g_variant_unref);
  self->gateway->settings = ws_cim_settings_decode(ws_register_reader_get(self->reader));
}

static gboolean
is_changing(const WsCimSetup *self, const char *name)
{
  g_autoptr(GVariant) value = g_variant_lookup_value(self->changes, name, NULL);
  return value != NULL;
}

static void
replace_text(char **text, GVariant *value)
{
  g_free(*text);
  *text = g_variant_dup_string(value, NULL);
}

/* Follows a setting that the CIM has taken, where it bears on the way in. */
static void
adopt(WsCimSetup *self, const char *name, GVariant *value)
{
  WsGateway *gateway = self->gateway;
  gboolean is_name = g_str_equal(name, "site.name");
  gboolean is_id = g_str_equal(name, "cim.id");
  if (g_str_equal(name, "port2.fixed-modbus")) {
    self->login->fixed = g_variant_get_boolean(value);
    self->login->held = !self->login->fixed;
  }
  if (!is_name && !is_id && !g_str_equal(name, "site.password"))
    return;

  if (gateway->updated == NULL)
    gateway->updated = ws_site_copy(gateway->site);
  if (is_id)
    gateway->updated->cim_id = g_variant_get_uint32(value);
  else
    replace_text(is_name ? &gateway->updated->name : &gateway->updated->password, value);
}

/* A CIM ignores case in its name and passwords, so it need not keep it. */
static gboolean
reads_back(const WsCimSetup *self, const char *name, GVariant *wanted)
{
  g_autoptr(GVariant) found = g_variant_lookup_value(self->gateway->settings, name, NULL);
  if (found != NULL && g_str_has_prefix(name, "site."))
    return ws_site_names_equal(g_variant_get_string(found, NULL),
                               g_variant_get_string(wanted, NULL));
  return found != NULL && g_variant_equal(found, wanted);
}

static GError *
compare(WsCimSetup *self)
{
  g_autoptr(GString) missed = g_string_new(NULL);
  for (gsize i = 0; i < g_variant_n_children(self->changes); i++) {
    const char *name = NULL;
    g_autoptr(GVariant) value = NULL;
    g_variant_get_child(self->changes, i, "{&sv}", &name, &value);
    g_autoptr(GVariant) found = g_variant_lookup_value(self->gateway->settings, name, NULL);
    gboolean taken = reads_back(self, name, value);

    /* A password that reads as nothing may be one that the CIM keeps to itself. */
    gboolean hidden = found == NULL || ((ws_cim_setting_find(name)->flags & WS_SETTING_SECRET) &&
                                        *g_variant_get_string(found, NULL) == '\0');
    if (taken || !hidden)
      adopt(self, name, taken ? value : found);
    if (!taken)
      g_string_append_printf(missed, "%s%s", missed->len > 0 ? ", " : "",
                             _(ws_cim_setting_find(name)->label));
  }

  if (missed->len == 0)
    return NULL;
  if (self->refusal != NULL)
    return g_error_new(WS_ERROR, WS_ERROR_REFUSED,
                       _("The CIM refused a value (%s). These were not changed: %s."),
                       self->refusal, missed->str);
  return g_error_new(WS_ERROR, WS_ERROR_REFUSED,
                     _("These did not read back as they were written: %s."), missed->str);
}

static void
on_read_back(const GError *error, gpointer data)
{
  WsCimSetup *self = data;
  if (error == NULL) {
    keep_settings(self);
    finish(self, compare(self));
  } else if (self->login->unit != self->old_unit) {
    /* The manual does not say whether a new ID holds at once. */
    self->login->unit = self->old_unit;
    self->gateway->remark = _("The CIM still answers to its old ID. Switch it off and on before "
                              "you connect again.");
    read_all(self, on_read_back);
  } else {
    self->gateway->remark = NULL;
    g_clear_pointer(&self->gateway->settings, g_variant_unref);
    finish(self, g_error_new(WS_ERROR, WS_ERROR_OUTCOME_UNKNOWN,
                             _("The settings were sent, but could not be read back.")));
  }
}

static void write_next(WsCimSetup *self);

static void
on_written(const WsReply *reply, gpointer owner)
{
  WsCimSetup *self = owner;
  const char *name = NULL;
  g_autoptr(GVariant) value = NULL;
  g_variant_get_child(self->changes, self->position++, "{&sv}", &name, &value);
  self->written = TRUE;

  if (reply->status == WS_REPLY_REFUSED) {
    self->refusal = ws_reply_describe_refusal(reply);
    read_all(self, on_read_back);
    return;
  }
  if (reply->status == WS_REPLY_DONE)
    adopt(self, name, value);
  if (g_str_equal(name, "cim.id"))
    self->login->unit = (guint8) g_variant_get_uint32(value);
  write_next(self);
}

/* Fixed Modbus mode needs no password, so the list's may be wrong, and leaving the mode does. */
static WsRequest
switch_mode_request(WsCimSetup *self, gboolean fixed)
{
  const WsSite *site = self->gateway->site;
  g_autoptr(GVariant) password = g_variant_lookup_value(self->merged, "site.password", NULL);
  const char *text = password != NULL ? g_variant_get_string(password, NULL) : "";
  if (*text == '\0' && !is_changing(self, "site.password"))
    text = site->password;
  else if (!is_changing(self, "site.password") && !ws_site_names_equal(text, site->password))
    adopt(self, "site.password", password);
  return ws_cim_login_request(fixed ? WS_CIM_FIXED_MODBUS : WS_CIM_MODBUS,
                              self->gateway->connection, text);
}

static void
write_next(WsCimSetup *self)
{
  if (self->position == g_variant_n_children(self->changes)) {
    read_all(self, on_read_back);
    return;
  }
  const char *name = NULL;
  g_autoptr(GVariant) value = NULL;
  g_variant_get_child(self->changes, self->position, "{&sv}", &name, &value);
  WsRequest request = g_str_equal(name, "port2.fixed-modbus")
                          ? switch_mode_request(self, g_variant_get_boolean(value))
                          : ws_cim_setting_request(ws_cim_setting_find(name), self->merged);
  request.unit = self->login->unit;
  request.urgent = TRUE;
  ws_queue_submit(self->gateway->queue, &request, on_written, self);
}

static gboolean
is_port_changing(const WsCimSetup *self)
{
  for (gsize i = 0; i < g_variant_n_children(self->changes); i++) {
    const char *name = NULL;
    g_variant_get_child(self->changes, i, "{&sv}", &name, NULL);
    if (g_str_has_prefix(name, "port2.") && !g_str_equal(name, "port2.fixed-modbus"))
      return TRUE;
  }
  return FALSE;
}

/* Changes that would leave no way back in from here. */
static GError *
find_lockout(const WsCimSetup *self)
{
  const WsConnection *connection = self->gateway->connection;
  gboolean fixed = FALSE;
  guint32 delay = 0;
  guint32 receive = 0;
  g_variant_lookup(self->changes, "port2.fixed-modbus", "b", &fixed);
  g_variant_lookup(self->merged, "cim.response-delay", "u", &delay);
  g_variant_lookup(self->merged, "port2.receive-timeout", "u", &receive);
  GTimeSpan needed = (delay + receive) * WS_MSEC + TIMEOUT_MARGIN;

  if (fixed && connection->method == WS_METHOD_MODEM)
    return g_error_new(
        WS_ERROR, WS_ERROR_REFUSED,
        _("Fixed Modbus mode turns the CIM’s modem off, and only a direct connection "
          "can end the mode. Set it over a direct connection."));
  if ((is_changing(self, "cim.response-delay") || is_changing(self, "port2.receive-timeout")) &&
      needed > ws_connection_get_timeout(connection))
    return g_error_new(WS_ERROR, WS_ERROR_REFUSED,
                       _("The CIM would answer too late to be heard. First raise the reply timeout "
                         "under Port Settings to %d ms or more, and connect again."),
                       (int) (needed / WS_MSEC));
  return NULL;
}

static GError *
find_warning(const WsCimSetup *self)
{
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_null_terminated(3, NULL, TRUE);
  gboolean fixed = FALSE;
  if (self->order.initialise)
    g_ptr_array_add(warnings,
                    _("Every setting goes back to its factory value, with the name “site” and the "
                      "password “user”. The site will no longer call out."));
  if (g_variant_lookup(self->changes, "port2.fixed-modbus", "b", &fixed))
    g_ptr_array_add(warnings, fixed ? _("In Fixed Modbus mode the CIM asks for no password and its "
                                        "modem is off, so the site cannot call out or be dialled.")
                                    : _("Leaving Fixed Modbus mode cuts off any PLC that reads the "
                                        "CIM without logging in."));
  if (is_port_changing(self))
    g_ptr_array_add(
        warnings, _("The new settings of Port 2 take effect when the CIM is next switched off and "
                    "on. From then on, a direct connection works only with Port Settings that "
                    "match."));
  if (warnings->len == 0 || self->order.confirmed)
    return NULL;
  g_autofree char *text = g_strjoinv("\n\n", (char **) warnings->pdata);
  return g_error_new_literal(WS_ERROR, WS_ERROR_UNCONFIRMED, text);
}

static GVariant *
merge(GVariant *present, GVariant *changes)
{
  g_auto(GVariantDict) merged = G_VARIANT_DICT_INIT(present);
  for (gsize i = 0; i < g_variant_n_children(changes); i++) {
    const char *name = NULL;
    g_autoptr(GVariant) value = NULL;
    g_variant_get_child(changes, i, "{&sv}", &name, &value);
    g_variant_dict_insert_value(&merged, name, value);
  }
  return g_variant_ref_sink(g_variant_dict_end(&merged));
}

static void
on_read(const GError *failure, gpointer data)
{
  WsCimSetup *self = data;
  if (failure != NULL) {
    finish(self,
           g_error_new(WS_ERROR, WS_ERROR_NO_ANSWER,
                       _("The CIM did not give its settings. Check the line and try again.")));
    return;
  }
  keep_settings(self);
  GVariant *present = self->gateway->settings;
  self->changes = ws_cim_settings_diff(present, self->order.values);
  self->merged = merge(present, self->changes);

  GError *error = NULL;
  if (ws_cim_settings_check(self->changes, present, NULL, &error))
    error = find_lockout(self);
  if (error == NULL)
    error = find_warning(self);
  if (error != NULL || g_variant_n_children(self->changes) == 0) {
    finish(self, error);
    return;
  }

  if (is_port_changing(self))
    self->gateway->remark = _("Switch the CIM off and on for the new settings of Port 2 to take "
                              "effect, then change the Port Settings to match.");
  self->position = 0;
  self->old_unit = self->login->unit;
  write_next(self);
}

WsCimSetup *
ws_cim_setup_new(WsGateway *gateway, WsCimLogin *login)
{
  WsCimSetup *self = g_new(WsCimSetup, 1);
  *self = (WsCimSetup){ gateway, login };
  return self;
}

void
ws_cim_setup_free(WsCimSetup *self)
{
  clear(self);
  g_clear_pointer(&self->reader, ws_register_reader_free);
  g_free(self);
}

void
ws_cim_setup_start(WsCimSetup *self, const WsSettingsOrder *order)
{
  self->gateway->remark = NULL;
  g_clear_pointer(&self->gateway->settings, g_variant_unref);
  g_clear_pointer(&self->gateway->updated, ws_site_free);

  self->order = *order;
  if (order->initialise)
    self->order.values = ws_cim_settings_factory();
  else if (order->values != NULL)
    g_variant_ref(order->values);
  read_all(self, on_read);
}

gboolean
ws_cim_setup_abandon(WsCimSetup *self)
{
  gboolean sent = ws_queue_cancel(self->gateway->queue, self) || self->written;
  if (sent)
    g_clear_pointer(&self->gateway->settings, g_variant_unref);
  clear(self);
  return sent;
}
