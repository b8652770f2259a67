#include "app/settings.h"

#include <glib/gi18n.h>

#include "config.h"
#include "model/error.h"

enum {
  MAX_RECENT = 4,
};

static GSettingsSchema *
find_schema_in(const char *folder)
{
  g_autoptr(GSettingsSchemaSource) source =
      g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
  return source != NULL ? g_settings_schema_source_lookup(source, WS_APP_ID, FALSE) : NULL;
}

/* In the build folder the program is in src/app. */
static GSettingsSchema *
find_built_schema(void)
{
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  if (program == NULL)
    return NULL;
  g_autofree char *folder = g_canonicalize_filename("../../../data", program);
  return find_schema_in(folder);
}

/* The program's own schema comes first: another release's may lack a key, which would abort. */
static GSettingsSchema *
find_schema(void)
{
  GSettingsSchema *schema = find_built_schema();
  if (schema == NULL)
    schema = find_schema_in(WS_SCHEMA_DIR);
  if (schema != NULL)
    return schema;
  GSettingsSchemaSource *system = g_settings_schema_source_get_default();
  return system != NULL ? g_settings_schema_source_lookup(system, WS_APP_ID, TRUE) : NULL;
}

GSettings *
ws_settings_new(GError **error)
{
  g_autoptr(GSettingsSchema) schema = find_schema();
  if (schema == NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("Watchstand cannot find its settings schema. Install it again, or run "
                  "glib-compile-schemas on the folder that holds %s.gschema.xml."),
                WS_APP_ID);
    return NULL;
  }
  return g_settings_new_full(schema, NULL, NULL);
}

GStrv
ws_settings_get_recent(GSettings *settings)
{
  g_autoptr(GVariant) value = g_settings_get_value(settings, "recent-files");
  GStrv paths = g_variant_dup_bytestring_array(value, NULL);
  for (guint i = g_strv_length(paths); i > MAX_RECENT; i--)
    g_clear_pointer(&paths[i - 1], g_free);
  return paths;
}

void
ws_settings_add_recent(GSettings *settings, const char *path)
{
  g_auto(GStrv) before = ws_settings_get_recent(settings);
  const char *paths[MAX_RECENT] = { path };
  gssize count = 1;
  for (char **older = before; *older != NULL && count < MAX_RECENT; older++) {
    if (!g_str_equal(*older, path))
      paths[count++] = *older;
  }
  g_settings_set_value(settings, "recent-files", g_variant_new_bytestring_array(paths, count));
}
