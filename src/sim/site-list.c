#include "sim/site-list.h"

#include "sim/statement.h"
#include "sim/tcp.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

/* Holds a digest of the rest. The key alone would prove nothing: it survives a save in Watchstand,
 * together with whatever sites the operator has added. */
#define SIGNATURE_KEY "written_by_watchstand_sim"
#define MAX_OWN_BYTES (16L * 1024 * 1024)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_object, json_object_put)

static json_object *
describe_controllers(const WsSimPlant *plant)
{
  json_object *list = json_object_new_array();
  for (guint slot = 0; slot < plant->controllers->len; slot++) {
    const WsSimController *controller = plant->controllers->pdata[slot];
    json_object *entry = json_object_new_object();
    ws_sim_json_add_number(entry, "address", controller->address);
    ws_sim_json_add_text(entry, "type", controller->type->name);
    json_object_array_add(list, entry);
  }
  return list;
}

static json_object *
describe_connection(const WsSimPlace *place, const WsSimSite *site)
{
  json_object *connection = json_object_new_object();
  if (place->port != NULL) {
    ws_sim_json_add_text(connection, "method", place->world->modem != NULL ? "modem" : "direct");
    ws_sim_json_add_text(connection, "port", place->port);
  } else {
    ws_sim_json_add_text(connection, "method", "tcp");
    ws_sim_json_add_text(connection, "host", WS_SIM_TCP_HOST);
    ws_sim_json_add_number(connection, "tcp_port", place->tcp_port);
  }
  if (place->world->gateway != NULL)
    ws_sim_json_add_text(connection, "protocol", "modbus-tcp");
  ws_sim_json_add_number(connection, "baud", ws_sim_cim_get_speed(site->cim).baud);
  if (site->bypass)
    json_object_object_add(connection, "bypass", json_object_new_boolean(TRUE));
  return connection;
}

static json_object *
describe_site(const WsSimPlace *place, const WsSimSite *site)
{
  const WsSimWorld *world = place->world;
  const WsSimSite *first = world->sites->pdata[0];
  g_autofree char *name = ws_sim_cim_dup_name(site->cim);
  g_autofree char *password = ws_sim_cim_dup_password(site->cim);
  json_object *entry = json_object_new_object();
  ws_sim_json_add_text(entry, "name", name);
  ws_sim_json_add_text(entry, "password", password);
  ws_sim_json_add_text(entry, "description", _("Simulated site"));
  ws_sim_json_add_number(entry, "cim_id", ws_sim_cim_get_id(site->cim));
  if (world->modem != NULL && site->phone[0] != '\0')
    ws_sim_json_add_text(entry, "phone", site->phone);
  if (world->copy != 0 || (world->modem != NULL && site->bypass != first->bypass))
    json_object_object_add(entry, "connection", describe_connection(place, site));
  json_object_object_add(entry, "controllers", describe_controllers(&site->plant));
  return entry;
}

static json_object *
describe_places(const GArray *places)
{
  const WsSimPlace *first = &g_array_index(places, WsSimPlace, 0);
  json_object *sites = json_object_new_array();
  for (const WsSimPlace *place = first; place < first + places->len; place++)
    for (guint i = 0; i < place->world->sites->len; i++)
      json_object_array_add(sites, describe_site(place, place->world->sites->pdata[i]));

  json_object *list = json_object_new_object();
  ws_sim_json_add_text(list, "format", "watchstand-site-list");
  ws_sim_json_add_number(list, "version", 1);
  json_object_object_add(list, "connection",
                         describe_connection(first, first->world->sites->pdata[0]));
  json_object_object_add(list, "sites", sites);
  return list;
}

static char *
digest(json_object *list)
{
  return g_compute_checksum_for_string(
      G_CHECKSUM_SHA256, json_object_to_json_string_ext(list, JSON_C_TO_STRING_PLAIN), -1);
}

static gboolean
may_replace(const char *path)
{
  GStatBuf status;
  g_autofree char *text = NULL;
  if (g_lstat(path, &status) != 0)
    return TRUE;
  if (!S_ISREG(status.st_mode) || status.st_size > MAX_OWN_BYTES ||
      !g_file_get_contents(path, &text, NULL, NULL))
    return FALSE;

  g_autoptr(json_object) list = json_tokener_parse(text);
  json_object *signature = NULL;
  if (!json_object_object_get_ex(list, SIGNATURE_KEY, &signature))
    return FALSE;
  g_autofree char *claimed = g_strdup(json_object_get_string(signature));
  json_object_object_del(list, SIGNATURE_KEY);
  g_autofree char *actual = digest(list);
  return g_strcmp0(claimed, actual) == 0;
}

gboolean
ws_sim_site_list_write(const GArray *places, const char *path, GError **error)
{
  if (!may_replace(path))
    return ws_sim_refuse(error,
                         _("“%s” is not as watchstand-sim wrote it, so it is left alone. Choose "
                           "another name, or remove the file."),
                         path);

  g_autoptr(json_object) list = describe_places(places);
  g_autofree char *signature = digest(list);
  ws_sim_json_add_text(list, SIGNATURE_KEY, signature);
  int style = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
  g_autofree char *text = g_strconcat(json_object_to_json_string_ext(list, style), "\n", NULL);
  return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, error);
}
