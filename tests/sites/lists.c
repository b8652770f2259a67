#include "lists.h"

#include "model/error.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <string.h>

static int
remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
  return g_remove(path);
}

static void
leave_folder(gpointer folder)
{
  g_assert_no_errno(g_chdir("/"));
  g_assert_no_errno(nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS));
  g_free(folder);
}

/* G_TEST_OPTION_ISOLATE_DIRS leaks in GLib 2.74. */
void
enter_folder(void)
{
  char *folder = g_dir_make_tmp("watchstand-test-XXXXXX", NULL);
  g_assert_nonnull(folder);
  g_assert_no_errno(g_chdir(folder));
  g_test_queue_destroy(leave_folder, folder);
}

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
