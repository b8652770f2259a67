#include "sim/site-list.h"

#include "sim/statement.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

/* Holds a digest of the rest. The key alone would prove nothing: it survives a save in Watchstand,
 * together with whatever sites the operator has added. */
#define SIGNATURE_KEY "written_by_watchstand_sim"
#define MAX_OWN_BYTES (1024L * 1024)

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
describe_connection(const WsSimWorld *world, const WsSimSite *site, const char *port)
{
  json_object *connection = json_object_new_object();
  ws_sim_json_add_text(connection, "method", world->modem != NULL ? "modem" : "direct");
  ws_sim_json_add_text(connection, "port", port);
  ws_sim_json_add_number(connection, "baud", ws_sim_cim_get_speed(site->cim).baud);
  if (site->bypass)
    json_object_object_add(connection, "bypass", json_object_new_boolean(TRUE));
  return connection;
}

static json_object *
describe_site(const WsSimWorld *world, const WsSimSite *site, const char *port)
{
  g_autofree char *name = ws_sim_cim_dup_name(site->cim);
  g_autofree char *password = ws_sim_cim_dup_password(site->cim);
  json_object *entry = json_object_new_object();
  ws_sim_json_add_text(entry, "name", name);
  ws_sim_json_add_text(entry, "password", password);
  ws_sim_json_add_text(entry, "description", _("Simulated site"));
  ws_sim_json_add_number(entry, "cim_id", ws_sim_cim_get_id(site->cim));
  if (world->modem != NULL && site->phone[0] != '\0')
    ws_sim_json_add_text(entry, "phone", site->phone);
  if (world->modem != NULL && site->bypass != ((WsSimSite *) world->sites->pdata[0])->bypass)
    json_object_object_add(entry, "connection", describe_connection(world, site, port));
  json_object_object_add(entry, "controllers", describe_controllers(&site->plant));
  return entry;
}

static json_object *
describe_world(const WsSimWorld *world, const char *port)
{
  json_object *sites = json_object_new_array();
  for (guint i = 0; i < world->sites->len; i++)
    json_object_array_add(sites, describe_site(world, world->sites->pdata[i], port));

  json_object *list = json_object_new_object();
  ws_sim_json_add_text(list, "format", "watchstand-site-list");
  ws_sim_json_add_number(list, "version", 1);
  json_object_object_add(list, "connection",
                         describe_connection(world, world->sites->pdata[0], port));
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
ws_sim_site_list_write(const WsSimWorld *world, const char *port, const char *path, GError **error)
{
  if (!may_replace(path))
    return ws_sim_refuse(error,
                         _("“%s” is not as watchstand-sim wrote it, so it is left alone. Choose "
                           "another name, or remove the file."),
                         path);

  g_autoptr(json_object) list = describe_world(world, port);
  g_autofree char *signature = digest(list);
  ws_sim_json_add_text(list, SIGNATURE_KEY, signature);
  int style = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
  g_autofree char *text = g_strconcat(json_object_to_json_string_ext(list, style), "\n", NULL);
  return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, error);
}
