#include "line/ports.h"

#include <glib/gi18n.h>
#include <libserialport.h>
#include <stdlib.h>

#include "model/error.h"
#include "model/text.h"

#define TTY_CLASS "/sys/class/tty"

static void
free_port_info(gpointer data)
{
  WsPortInfo *info = data;
  g_free(info->device);
  g_free(info->stable_name);
  g_free(info->description);
  g_free(info);
}

static char *
find_link(const char *folder, const char *device)
{
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
    g_autofree char *link = g_build_filename(folder, name, NULL);
    g_autofree char *target = realpath(link, NULL);
    if (g_strcmp0(target, device) == 0)
      return g_steal_pointer(&link);
  }
  return NULL;
}

static WsPortInfo *
describe_port(struct sp_port *port)
{
  WsPortInfo *info = g_new(WsPortInfo, 1);
  const char *description = sp_get_port_description(port);
  info->device = g_strdup(sp_get_port_name(port));
  info->description = ws_text_printable(description != NULL ? description : info->device);
  info->stable_name = find_link("/dev/serial/by-id", info->device);
  if (info->stable_name == NULL)
    info->stable_name = find_link("/dev/serial/by-path", info->device);
  if (info->stable_name == NULL)
    info->stable_name = g_strdup(info->device);
  return info;
}

static gint
compare_ports(gconstpointer a, gconstpointer b)
{
  return strverscmp((*(WsPortInfo *const *) a)->device, (*(WsPortInfo *const *) b)->device);
}

/* The kernel also lists consoles, and UARTs of type 0 that are not fitted. */
static gboolean
is_fitted(const char *name)
{
  g_autofree char *device = g_build_filename(TTY_CLASS, name, "device", NULL);
  g_autofree char *type_path = g_build_filename(TTY_CLASS, name, "type", NULL);
  g_autofree char *type = NULL;
  if (!g_file_test(device, G_FILE_TEST_EXISTS))
    return FALSE;
  return !g_file_get_contents(type_path, &type, NULL, NULL) || !g_str_equal(type, "0\n");
}

/* sp_list_ports() would open each built-in port, and so pulse DTR on whatever is plugged in. */
GPtrArray *
ws_ports_list(GError **error)
{
  g_autoptr(GDir) dir = g_dir_open(TTY_CLASS, 0, NULL);
  if (dir == NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The serial ports could not be listed. Check that /sys is mounted, or enter the "
                  "port’s path by hand."));
    return NULL;
  }

  GPtrArray *ports = g_ptr_array_new_with_free_func(free_port_info);
  for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
    g_autofree char *device = g_build_filename("/dev", name, NULL);
    struct sp_port *port = NULL;
    if (is_fitted(name) && sp_get_port_by_name(device, &port) == SP_OK) {
      g_ptr_array_add(ports, describe_port(port));
      sp_free_port(port);
    }
  }
  g_ptr_array_sort(ports, compare_ports);
  return ports;
}
