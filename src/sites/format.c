#include "sites/format.h"

#include "sites/rules.h"

#include <glib/gi18n.h>

enum {
  MAX_TIMEOUT_MS = 60000,
};

typedef struct {
  guint format;
  guint version;
} Header;

static const char *const formats[] = { WS_SITE_LIST_FORMAT, NULL };

/* Each in the order of its enum. */
static const char *const methods[] = { "direct", "modem", "tcp", NULL };
static const char *const protocols[] = { "modbus-rtu", "modbus-tcp", "pc-master",
                                         "3964r",      "df1",        NULL };
static const char *const parities[] = { "none", "even", "odd", "mark", "space", NULL };
static const char *const signals[] = { "rs232", "rs422", "rs485", NULL };
static const char *const dialings[] = { "tone", "pulse", NULL };
static const char *const rts_levels[] = { "high", "low", NULL };

static const WsKey header_keys[] = {
  { "format", WS_KEY_ENUM, offsetof(Header, format), WS_KEY_REQUIRED, .choices = formats },
  { "version", WS_KEY_NUMBER, offsetof(Header, version), WS_KEY_REQUIRED, 1, WS_SITE_LIST_VERSION },
  { NULL },
};

#define AT(member) offsetof(WsConnection, member)
static const WsKey connection_keys[] = {
  { "method", WS_KEY_ENUM, AT(method), WS_KEY_SHOWN, .choices = methods },
  { "port", WS_KEY_TEXT, AT(port) },
  { "baud", WS_KEY_NUMBER, AT(settings.baud), WS_KEY_SHOWN, .max = G_MAXINT },
  { "data_bits", WS_KEY_NUMBER, AT(settings.data_bits), .min = 7, .max = 8 },
  { "stop_bits", WS_KEY_NUMBER, AT(settings.stop_bits), .min = 1, .max = 2 },
  { "parity", WS_KEY_ENUM, AT(settings.parity), .choices = parities },
  { "signal", WS_KEY_ENUM, AT(settings.signal), .choices = signals },
  { "rts", WS_KEY_ENUM, AT(settings.rts), .choices = rts_levels },
  { "host", WS_KEY_TEXT, AT(host) },
  { "tcp_port", WS_KEY_NUMBER, AT(tcp_port), .min = 1, .max = G_MAXUINT16 },
  { "bypass", WS_KEY_FLAG, AT(bypass) },
  { "protocol", WS_KEY_ENUM, AT(protocol), .choices = protocols },
  { "timeout_ms", WS_KEY_NUMBER, AT(timeout_ms), .max = MAX_TIMEOUT_MS },
  { "init", WS_KEY_TEXT, AT(init) },
  { "dialing", WS_KEY_ENUM, AT(dialing), .choices = dialings },
  { "redials", WS_KEY_NUMBER, AT(redials), .max = WS_MAX_REDIALS },
  { "idle_seconds", WS_KEY_NUMBER, AT(idle_seconds), .max = WS_MAX_CALL_SECONDS },
  { "round_seconds", WS_KEY_NUMBER, AT(round_seconds), .max = 7 * WS_MAX_CALL_SECONDS },
  { NULL },
};
#undef AT

#define AT(member) offsetof(WsAutoAnswer, member)
static const WsKey auto_answer_keys[] = {
  { "enabled", WS_KEY_FLAG, AT(enabled), WS_KEY_SHOWN },
  { "rings", WS_KEY_NUMBER, AT(rings), .min = 1, .max = WS_MAX_RINGS },
  { "log_file", WS_KEY_TEXT, AT(log_file) },
  { "hold_seconds", WS_KEY_NUMBER, AT(hold_seconds), .max = WS_MAX_CALL_SECONDS },
  { "try_passwords", WS_KEY_FLAG, AT(try_passwords) },
  { NULL },
};
#undef AT

#define AT(member) offsetof(WsSite, member)
static const WsKey site_keys[] = {
  { "name", WS_KEY_TEXT, AT(name), WS_KEY_REQUIRED },
  { "password", WS_KEY_TEXT, AT(password), WS_KEY_SHOWN },
  { "description", WS_KEY_TEXT, AT(description) },
  { "phone", WS_KEY_TEXT, AT(phone) },
  { "family", WS_KEY_TEXT, AT(family), .choices = ws_family_ids },
  { "cim_id", WS_KEY_NUMBER, AT(cim_id), .max = WS_MAX_ADDRESS },
  { NULL },
};
#undef AT

#define AT(member) offsetof(WsController, member)
static const WsKey controller_keys[] = {
  { "address", WS_KEY_NUMBER, AT(address), WS_KEY_REQUIRED, 1, WS_MAX_ADDRESS },
  { "type", WS_KEY_TEXT, AT(type), WS_KEY_REQUIRED, .choices = ws_controller_type_ids },
  { "description", WS_KEY_TEXT, AT(description) },
  { "map", WS_KEY_TEXT, AT(map) },
  { "rating_kva", WS_KEY_AMOUNT, AT(rating.kva), .max = WS_MAX_RATING },
  { "rating_kw", WS_KEY_AMOUNT, AT(rating.kw), .max = WS_MAX_RATING },
  { "power_factor", WS_KEY_AMOUNT, AT(rating.power_factor), .max = 1 },
  { "transfer_switch", WS_KEY_NUMBER, AT(transfer_switch), .max = WS_MAX_ADDRESS },
  { NULL },
};
#undef AT

#define AT(member) offsetof(WsTestRule, member)
static const WsKey test_rule_keys[] = {
  { "minutes", WS_KEY_NUMBER, AT(minutes), WS_KEY_REQUIRED, 1, WS_MAX_TEST_MINUTES },
  { "percent", WS_KEY_NUMBER, AT(percent), WS_KEY_REQUIRED, 0, 100 },
  { "transfer_seconds", WS_KEY_NUMBER, AT(transfer_seconds), WS_KEY_REQUIRED, 0,
    WS_MAX_TRANSFER_SECONDS },
  { NULL },
};
#undef AT

gboolean
ws_format_is_newer(json_object *root)
{
  const char *format = json_object_get_string(json_object_object_get(root, "format"));
  json_object *version = json_object_object_get(root, "version");
  return g_strcmp0(format, WS_SITE_LIST_FORMAT) == 0 &&
         json_object_get_double(version) > WS_SITE_LIST_VERSION;
}

static gsize
count_items(json_object *array)
{
  return array != NULL ? json_object_array_length(array) : 0;
}

static gboolean
take_connection(json_object *owner, const WsPlace *parent, WsConnection **connection,
                GError **error)
{
  const WsPlace place = { parent, "connection" };
  g_autoptr(json_object) object = NULL;
  if (!ws_keys_take_child(owner, &place, json_type_object, &object, error))
    return FALSE;
  if (object == NULL)
    return TRUE;

  *connection = ws_connection_new();
  if (!ws_keys_take(connection_keys, object, *connection, &place, error))
    return FALSE;
  ws_keys_take_extra(object, &(*connection)->extra);
  return ws_rules_check_connection(*connection, &place, error);
}

static gboolean
take_auto_answer(json_object *root, const WsPlace *file, WsAutoAnswer *auto_answer, GError **error)
{
  const WsPlace place = { file, "auto_answer" };
  g_autoptr(json_object) object = NULL;
  if (!ws_keys_take_child(root, &place, json_type_object, &object, error))
    return FALSE;
  if (object == NULL)
    return TRUE;

  if (!ws_keys_take(auto_answer_keys, object, auto_answer, &place, error))
    return FALSE;
  ws_keys_take_extra(object, &auto_answer->extra);
  return TRUE;
}

static gboolean
take_test_rule(json_object *owner, const WsPlace *parent, WsTestRule **rule, GError **error)
{
  const WsPlace place = { parent, "test_rule" };
  g_autoptr(json_object) object = NULL;
  if (!ws_keys_take_child(owner, &place, json_type_object, &object, error))
    return FALSE;
  if (object == NULL)
    return TRUE;

  *rule = ws_test_rule_copy(&(WsTestRule){ 0 });
  if (!ws_keys_take(test_rule_keys, object, *rule, &place, error))
    return FALSE;
  ws_keys_take_extra(object, &(*rule)->extra);
  return TRUE;
}

static gboolean
take_controllers(json_object *owner, const WsPlace *parent, GPtrArray *controllers, GError **error)
{
  const WsPlace place = { parent, "controllers" };
  g_autoptr(json_object) array = NULL;
  if (!ws_keys_take_child(owner, &place, json_type_array, &array, error))
    return FALSE;

  for (guint i = 0; i < count_items(array); i++) {
    const WsPlace item = { &place, .index = i };
    json_object *object = json_object_array_get_idx(array, i);
    WsController *controller = ws_controller_new(0, "", "");
    g_ptr_array_add(controllers, controller);
    if (!ws_keys_take(controller_keys, object, controller, &item, error))
      return FALSE;
    ws_keys_take_extra(object, &controller->extra);
  }
  return TRUE;
}

WsSite *
ws_format_read_site(json_object *object, const WsPlace *place, GError **error)
{
  gboolean has_password = json_object_object_get_ex(object, "password", NULL);
  g_autoptr(WsSite) site = ws_site_new("");
  if (!ws_keys_take(site_keys, object, site, place, error) ||
      !take_connection(object, place, &site->connection, error) ||
      !take_test_rule(object, place, &site->test_rule, error) ||
      !take_controllers(object, place, site->controllers, error) ||
      !ws_rules_check_site(site, place, error))
    return NULL;

  /* The default is the CIM's factory password, which means nothing to other makers. */
  if (!has_password && !ws_site_is_thomson(site))
    site->password[0] = '\0';
  ws_keys_take_extra(object, &site->extra);
  return g_steal_pointer(&site);
}

static char *
peek_name(json_object *site)
{
  json_object *name = json_object_object_get(site, "name");
  return json_object_get_string_len(name) > 0 ? g_strdup(json_object_get_string(name)) : NULL;
}

/* `by_name` finds the sites so far by their names in lower case. */
static gboolean
add_site(WsSiteList *list, GHashTable *by_name, json_object *object, const WsPlace *place,
         GError **error)
{
  WsSite *site = ws_format_read_site(object, place, error);
  if (site == NULL)
    return FALSE;
  g_ptr_array_add(list->sites, site);

  g_autofree char *folded = g_ascii_strdown(site->name, -1);
  const WsSite *holder = g_hash_table_lookup(by_name, folded);
  if (holder != NULL)
    return ws_rules_fail_name_taken(holder, place, error);
  g_hash_table_insert(by_name, g_steal_pointer(&folded), site);

  if (ws_site_list_get_connection(list, site) == NULL)
    return ws_place_fail(place, "connection", error,
                         _("There is no connection for this site. Give the list one, or give the "
                           "site its own."));
  return TRUE;
}

static gboolean
take_sites(json_object *root, const WsPlace *file, WsSiteList *list, GError **error)
{
  const WsPlace place = { file, "sites" };
  g_autoptr(json_object) array = NULL;
  if (!ws_keys_take_child(root, &place, json_type_array, &array, error))
    return FALSE;
  if (count_items(array) > WS_MAX_SITES)
    return ws_rules_fail_too_many_sites(&place, error);

  g_autoptr(GHashTable) by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < count_items(array); i++) {
    json_object *object = json_object_array_get_idx(array, i);
    g_autofree char *name = peek_name(object);
    const WsPlace item = { &place, .index = i, .label = name };
    if (!add_site(list, by_name, object, &item, error))
      return FALSE;
  }
  return TRUE;
}

WsSiteList *
ws_format_read_list(json_object *root, const WsPlace *file, GError **error)
{
  Header header = { 0 };
  g_autoptr(WsSiteList) list = ws_site_list_new();
  if (!ws_keys_take(header_keys, root, &header, file, error) ||
      !take_connection(root, file, &list->connection, error) ||
      !take_auto_answer(root, file, &list->auto_answer, error) ||
      !take_test_rule(root, file, &list->test_rule, error) || !take_sites(root, file, list, error))
    return NULL;
  ws_keys_take_extra(root, &list->extra);
  return g_steal_pointer(&list);
}

static json_object *
write_record(const WsKey *keys, gconstpointer record, gconstpointer defaults, const char *extra)
{
  json_object *object = json_object_new_object();
  ws_keys_put(keys, object, record, defaults);
  ws_keys_put_extra(object, extra);
  return object;
}

static void
put_connection(json_object *owner, const WsConnection *connection)
{
  if (connection == NULL)
    return;
  g_autoptr(WsConnection) defaults = ws_connection_new();
  json_object_object_add(owner, "connection",
                         write_record(connection_keys, connection, defaults, connection->extra));
}

static void
put_test_rule(json_object *owner, const WsTestRule *rule)
{
  if (rule != NULL)
    json_object_object_add(owner, "test_rule",
                           write_record(test_rule_keys, rule, rule, rule->extra));
}

static void
put_controllers(json_object *owner, const GPtrArray *controllers)
{
  if (controllers->len == 0)
    return;
  g_autoptr(WsController) defaults = ws_controller_new(0, "", "");
  json_object *array = json_object_new_array();
  for (guint i = 0; i < controllers->len; i++) {
    const WsController *it = controllers->pdata[i];
    json_object_array_add(array, write_record(controller_keys, it, defaults, it->extra));
  }
  json_object_object_add(owner, "controllers", array);
}

json_object *
ws_format_write_site(const WsSite *site)
{
  g_autoptr(WsSite) defaults = ws_site_new("");
  json_object *object = write_record(site_keys, site, defaults, NULL);
  put_connection(object, site->connection);
  put_test_rule(object, site->test_rule);
  put_controllers(object, site->controllers);
  ws_keys_put_extra(object, site->extra);
  return object;
}

json_object *
ws_format_write_list(const WsSiteList *list)
{
  const Header header = { .version = WS_SITE_LIST_VERSION };
  g_autoptr(WsSiteList) defaults = ws_site_list_new();
  json_object *root = write_record(header_keys, &header, &header, NULL);
  put_connection(root, list->connection);
  json_object_object_add(root, "auto_answer",
                         write_record(auto_answer_keys, &list->auto_answer, &defaults->auto_answer,
                                      list->auto_answer.extra));
  put_test_rule(root, list->test_rule);

  json_object *sites = json_object_new_array();
  for (guint i = 0; i < list->sites->len; i++)
    json_object_array_add(sites, ws_format_write_site(list->sites->pdata[i]));
  json_object_object_add(root, "sites", sites);
  ws_keys_put_extra(root, list->extra);
  return root;
}
