#include "cli/order-usage.h"

#include "devices/catalog.h"
#include "model/error.h"

#include <glib/gi18n.h>

gboolean
ws_cli_check_address(const char *site, guint address, const GPtrArray *controllers, GError **error)
{
  if (ws_controllers_find(controllers, address) != NULL)
    return TRUE;

  g_autoptr(GString) addresses = g_string_new(NULL);
  for (guint i = 0; i < controllers->len; i++) {
    const WsController *controller = controllers->pdata[i];
    g_string_append_printf(addresses, "%s%u (%s)", i > 0 ? ", " : "", controller->address,
                           ws_device_type_label(controller->type));
  }
  if (controllers->len == 0)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s lists no controllers. Check their wiring, or add them to the site list."),
                site);
  else
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s has no controller at address %u. Use one of these: %s."), site, address,
                addresses->str);
  return FALSE;
}

static void
append_commands(GString *text, const WsDeviceType *type)
{
  g_autoptr(GString) names = g_string_new(NULL);
  const WsCommand *command = NULL;
  for (guint i = 0; (command = ws_device_type_nth_command(type, i)) != NULL; i++)
    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", command->name);
  g_string_append_c(text, ' ');
  g_string_append_printf(text, _("The %s takes: %s."), type->label, names->str);
}

static gboolean
check_value(const WsOrder *order, GError **error)
{
  if (order->value != NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("%s takes no value. Leave out “%s”."),
                order->command, order->value);
  return order->value == NULL;
}

/* `type_id` is NULL if the controller could be any type of the family. */
static gboolean
check_command(const WsOrder *order, const char *family, const char *type_id, GError **error)
{
  g_autoptr(GString) choices = g_string_new(NULL);
  const WsDeviceType *type = NULL;
  for (guint i = 0; (type = ws_device_type_nth(i)) != NULL; i++) {
    if (type_id != NULL ? !g_str_equal(type->id, type_id) : !g_str_equal(type->family, family))
      continue;
    if (ws_device_type_find_command(type, order->command) != NULL)
      return check_value(order, error);
    append_commands(choices, type);
  }

  /* With no driver there is nothing to go by, and the engine says that there is none. */
  if (choices->len == 0)
    return TRUE;
  /* Translators: sentences that list the valid commands follow. */
  g_autofree char *problem = g_strdup_printf(_("There is no command “%s” here."), order->command);
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, "%s%s", problem, choices->str);
  return FALSE;
}

gboolean
ws_cli_check_order(const WsOrder *order, const WsSite *site, const GPtrArray *controllers,
                   GError **error)
{
  if (controllers == NULL)
    return check_command(order, site->family, NULL, error);
  if (!ws_cli_check_address(order->site, order->address, controllers, error))
    return FALSE;
  const WsController *controller = ws_controllers_find(controllers, order->address);
  return check_command(order, site->family, controller->type, error);
}
