#include "app/controller-name.h"

#include <glib/gi18n.h>

#include "devices/catalog.h"
#include "model/text.h"

char *
ws_controller_dup_name(const WsController *controller)
{
  return g_strdup_printf(_("%s at address %u"), ws_device_type_label(controller->type),
                         controller->address);
}

char *
ws_controller_dup_full_name(const WsController *controller)
{
  g_autofree char *name = ws_controller_dup_name(controller);
  g_autofree char *description = ws_text_printable(controller->description);
  if (*description == '\0')
    return g_steal_pointer(&name);
  /* Translators: a controller's description, then its type and address. */
  return g_strdup_printf(_("%s (%s)"), description, name);
}
