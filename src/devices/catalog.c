#include "devices/catalog.h"

#include <glib/gi18n.h>

#include "devices/driver.h"
#include "devices/thomson/thomson.h"

static const WsDriver *const drivers[] = {
  &ws_mec20.driver,
  &ws_tsc800.driver,
};

static const WsFamily *const families[] = {
  &ws_thomson_family,
};

const WsDriver *
ws_driver_find(const char *type)
{
  for (gsize i = 0; i < G_N_ELEMENTS(drivers); i++) {
    if (g_str_equal(drivers[i]->type.id, type))
      return drivers[i];
  }
  return NULL;
}

const WsFamily *
ws_family_find(const char *id, const WsConnection *connection)
{
  for (gsize i = 0; i < G_N_ELEMENTS(families); i++) {
    if (g_str_equal(families[i]->id, id))
      return connection->bypass ? families[i]->bypass : families[i];
  }
  return NULL;
}

const WsDeviceType *
ws_device_type_nth(guint index)
{
  return index < G_N_ELEMENTS(drivers) ? &drivers[index]->type : NULL;
}

const WsDeviceType *
ws_device_type_find(const char *id)
{
  const WsDriver *driver = ws_driver_find(id);
  return driver != NULL ? &driver->type : NULL;
}

const char *
ws_device_type_label(const char *id)
{
  const WsDeviceType *type = ws_device_type_find(id);
  return type != NULL ? type->label : id;
}

const WsCommand *
ws_device_type_nth_command(const WsDeviceType *self, guint index)
{
  const WsDriver *driver = (const WsDriver *) self;
  return driver->nth_command(driver, index);
}

const WsCommand *
ws_device_type_find_command(const WsDeviceType *self, const char *name)
{
  const WsCommand *command = NULL;
  for (guint i = 0; (command = ws_device_type_nth_command(self, i)) != NULL; i++) {
    if (g_str_equal(command->name, name) || g_strcmp0(command->alias, name) == 0)
      break;
  }
  return command;
}

void
ws_gateway_clear(WsGateway *self)
{
  g_free(self->name);
  g_clear_pointer(&self->found, g_ptr_array_unref);
  g_clear_pointer(&self->settings, g_variant_unref);
  g_clear_pointer(&self->updated, ws_site_free);
}

char *
ws_device_dup_title(const char *type, guint address, const char *description)
{
  if (*description != '\0')
    return g_strdup(description);
  return g_strdup_printf(_("%s at address %u"), ws_device_type_label(type), address);
}
