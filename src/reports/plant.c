#include "reports/plant.h"

#include "devices/catalog.h"
#include "reports/periods.h"

static void
free_unit(gpointer data)
{
  WsUnit *unit = data;
  ws_controller_free(unit->controller);
  g_free(unit->title);
  g_free(unit->name);
  g_array_unref(unit->watched);
  g_free(unit);
}

static WsUnit *
new_unit(WsArchive *archive, const WsController *controller, gboolean listed)
{
  g_autofree char *place = ws_device_dup_title(controller->type, controller->address, "");
  gboolean described = *controller->description != '\0';
  WsUnit *unit = g_new(WsUnit, 1);
  *unit = (WsUnit){
    .controller = ws_controller_copy(controller),
    .role = ws_role_of_type(controller->type),
    .title =
        described ? g_strdup_printf("%s (%s)", controller->description, place) : g_strdup(place),
    .name = g_strdup(described ? controller->description : place),
    .listed = listed,
    .watched = ws_archive_read_watched(archive, controller->address),
  };
  return unit;
}

static int
compare_addresses(gconstpointer a, gconstpointer b)
{
  return (int) (*(WsController *const *) a)->address - (int) (*(WsController *const *) b)->address;
}

static GPtrArray *
gather_controllers(WsArchive *archive, const WsSite *site)
{
  GPtrArray *all = ws_controllers_copy(site->controllers);
  g_autoptr(GPtrArray) known = ws_archive_read_controllers(archive);
  for (guint i = 0; i < known->len; i++) {
    const WsKnownController *it = known->pdata[i];
    if (ws_controllers_find(all, it->address) == NULL)
      g_ptr_array_add(all, ws_controller_new(it->address, it->type, ""));
  }
  g_ptr_array_sort(all, compare_addresses);
  return all;
}

static void
find_switch(WsUnit *generator, const GPtrArray *units, const GPtrArray *controllers)
{
  guint address =
      ws_generator_find_switch(generator->controller, controllers, &generator->switch_assumed);
  for (guint i = 0; i < units->len; i++) {
    const WsUnit *unit = units->pdata[i];
    if (unit->role == WS_ROLE_SWITCH && unit->controller->address == address)
      generator->transfer_switch = unit;
  }
}

GPtrArray *
ws_plant_read(WsArchive *archive, const WsSite *site)
{
  g_autoptr(GPtrArray) all = gather_controllers(archive, site);
  GPtrArray *units = g_ptr_array_new_with_free_func(free_unit);
  for (guint i = 0; i < all->len; i++) {
    const WsController *controller = all->pdata[i];
    gboolean listed = ws_controllers_find(site->controllers, controller->address) != NULL;
    g_ptr_array_add(units, new_unit(archive, controller, listed));
  }
  for (guint i = 0; i < units->len; i++) {
    WsUnit *unit = units->pdata[i];
    if (unit->role == WS_ROLE_GENERATOR)
      find_switch(unit, units, site->controllers->len > 0 ? site->controllers : all);
  }
  return units;
}

gboolean
ws_unit_belongs_in(const WsUnit *self, WsPeriod period)
{
  return self->listed || ws_periods_touch(self->watched, period);
}
