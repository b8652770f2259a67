#include "lists.h"

#include "model/error.h"

#include <string.h>

GBytes *
json_bytes(const char *json)
{
  return g_bytes_new_take(g_strdelimit(g_strdup(json), "`", '"'), strlen(json));
}

WsSiteList *
parse_list(const char *json, GError **error)
{
  g_autoptr(GBytes) contents = json_bytes(json);
  return ws_site_list_parse(contents, "a.ths", error);
}

WsSiteList *
list_of_sites(guint count)
{
  WsSiteList *list = parse_list(LINKED "`sites`: []}", NULL);
  for (guint i = 0; i < count; i++) {
    g_autofree char *name = g_strdup_printf("Site %u", i);
    g_ptr_array_add(list->sites, ws_site_new(name));
  }
  return list;
}

void
assert_contains(const char *text, const char *part)
{
  if (strstr(text, part) == NULL)
    g_test_fail_printf("\"%s\" is not in: %s", part, text);
}

void
assert_invalid(GError **error, const char *part)
{
  g_assert_error(*error, WS_ERROR, WS_ERROR_INVALID);
  assert_contains((*error)->message, part);
  g_clear_error(error);
}
