/* A CIM's settings as a file. */
#include "devices/thomson/cim-settings.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "sites/decode.h"
#include "sites/files.h"
#include "sites/json-text.h"
#include "sites/place.h"

#define FORMAT "watchstand-cim-settings"

enum {
  VERSION = 1,
  LARGEST_FILE = 1024 * 1024,
};

static json_object *
to_json(GVariant *value)
{
  if (g_variant_is_of_type(value, G_VARIANT_TYPE_BOOLEAN))
    return json_object_new_boolean(g_variant_get_boolean(value));
  if (g_variant_is_of_type(value, G_VARIANT_TYPE_UINT32))
    return json_object_new_int64(g_variant_get_uint32(value));
  return json_object_new_string(g_variant_get_string(value, NULL));
}

gboolean
ws_cim_settings_save(GVariant *values, const char *path, GError **error)
{
  g_autoptr(GVariant) writable = ws_cim_settings_diff(NULL, values);
  json_object *settings = json_object_new_object();
  for (gsize i = 0; i < g_variant_n_children(writable); i++) {
    const char *name = NULL;
    g_autoptr(GVariant) value = NULL;
    g_variant_get_child(writable, i, "{&sv}", &name, &value);
    json_object_object_add(settings, name, to_json(value));
  }

  g_autoptr(json_object) root = json_object_new_object();
  json_object_object_add(root, "format", json_object_new_string(FORMAT));
  json_object_object_add(root, "version", json_object_new_int(VERSION));
  json_object_object_add(root, "settings", settings);
  char *text = g_strconcat(ws_json_format_indented(root), "\n", NULL);
  g_autoptr(GBytes) contents = g_bytes_new_take(text, strlen(text));
  return ws_file_check_same_kind(path, FORMAT, error) &&
         ws_file_replace_private(path, contents, error);
}

/* NULL if the JSON is not of the setting's kind. A speed may be typed without its quotes. */
static GVariant *
from_json(const WsSetting *setting, json_object *value)
{
  json_type type = json_object_get_type(value);
  gint64 number = json_object_get_int64(value);
  const char *text = json_object_get_string(value);
  if (setting->kind == WS_POINT_FLAG)
    return type == json_type_boolean ? g_variant_new_boolean(number != 0) : NULL;
  if (setting->kind == WS_POINT_NUMBER)
    return type == json_type_int
               ? g_variant_new_uint32(number < 0 ? G_MAXUINT32 : (guint32) MIN(number, G_MAXUINT32))
               : NULL;
  if (type == json_type_string || (type == json_type_int && setting->kind == WS_POINT_CHOICE))
    return g_variant_new_take_string(g_utf8_make_valid(text, -1));
  return NULL;
}

static const char *
explain_wrong_kind(const WsSetting *setting)
{
  if (setting->kind == WS_POINT_FLAG)
    return _("The value is of the wrong kind. Write true or false, without quotation marks.");
  if (setting->kind == WS_POINT_NUMBER)
    return _("The value is of the wrong kind. Write a whole number, without quotation marks or a "
             "decimal point.");
  return _("The value is of the wrong kind. Write text in double quotation marks.");
}

static GVariant *
read_settings(json_object *settings, const WsPlace *place, GError **error)
{
  g_auto(GVariantBuilder) values = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
  json_object_object_foreach(settings, name, json)
  {
    const WsSetting *setting = ws_cim_setting_find(name);
    GVariant *value = setting != NULL ? from_json(setting, json) : NULL;
    if (value == NULL) {
      ws_place_fail(place, name, error, "%s",
                    setting == NULL ? _("A CIM has no such setting. Correct or remove it.")
                                    : explain_wrong_kind(setting));
      return NULL;
    }
    g_variant_builder_add(&values, "{sv}", name, value);
  }
  return g_variant_ref_sink(g_variant_builder_end(&values));
}

static json_object *
find_settings(json_object *root, const WsPlace *file, GError **error)
{
  json_object *settings = json_object_object_get(root, "settings");
  if (g_strcmp0(json_object_get_string(json_object_object_get(root, "format")), FORMAT) != 0)
    ws_place_fail(file, NULL, error,
                  _("This is not a file of CIM settings. Choose one saved from CIM Properties."));
  else if (json_object_get_double(json_object_object_get(root, "version")) > VERSION)
    ws_place_fail(file, "version", error,
                  _("A newer Watchstand saved this file. Upgrade to open it."));
  else if (!json_object_is_type(settings, json_type_object))
    ws_place_fail(file, "settings", error, _("The settings are missing."));
  else
    return settings;
  return NULL;
}

GVariant *
ws_cim_settings_load(const char *path, GError **error)
{
  g_autofree char *name = ws_file_display_name(path);
  g_autoptr(GBytes) contents = ws_file_read(path, LARGEST_FILE, error);
  g_autofree char *text = contents != NULL ? ws_decode_text(contents, name, NULL, error) : NULL;
  g_autoptr(GError) flaw = NULL;
  g_autoptr(json_object) root = text != NULL ? ws_json_parse(text, name, &flaw, error) : NULL;

  const WsPlace file = { .label = name };
  const WsPlace place = { &file, "settings" };
  json_object *settings = root != NULL ? find_settings(root, &file, error) : NULL;
  if (settings != NULL && flaw != NULL) {
    g_propagate_error(error, g_steal_pointer(&flaw));
    return NULL;
  }
  g_autoptr(GVariant) values = settings != NULL ? read_settings(settings, &place, error) : NULL;
  if (values == NULL)
    return NULL;

  const WsSetting *culprit = NULL;
  if (!ws_cim_settings_check(values, NULL, &culprit, &flaw)) {
    ws_place_fail(&place, culprit->name, error, "%s", flaw->message);
    return NULL;
  }
  return ws_cim_settings_diff(NULL, values);
}
