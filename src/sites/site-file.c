/* Loading and saving a site list. */
#include "sites/site-list.h"

#include "model/error.h"
#include "sites/decode.h"
#include "sites/files.h"
#include "sites/format.h"

#include <glib/gi18n.h>
#include <string.h>

/* The layout of THS 2000's files is unpublished, so all there is to go by is a binary file with
 * their extension. JSON with a stray byte, or nothing but zeros, is a damaged file of ours. */
static gboolean
looks_like_original(GBytes *contents, const char *name)
{
  g_autofree char *folded = g_ascii_strdown(name, -1);
  if (!g_str_has_suffix(folded, ".ths") || !ws_looks_binary(contents))
    return FALSE;

  gsize length = 0;
  const char *data = g_bytes_get_data(contents, &length);
  gsize zeros = 0;
  while (zeros < length && data[zeros] == '\0')
    zeros++;
  return zeros < length &&
         memmem(data, length, WS_SITE_LIST_FORMAT, strlen(WS_SITE_LIST_FORMAT)) == NULL;
}

static json_object *
parse_json(GBytes *contents, const char *name, const char **encoding, GError **flaw, GError **error)
{
  g_autofree char *text = ws_decode_text(contents, name, encoding, error);
  if (text == NULL)
    return NULL;
  if (*g_strchomp(text) == '\0') {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s is empty. Restore it from a backup, or start a new site list."), name);
    return NULL;
  }
  return ws_json_parse(text, name, flaw, error);
}

static gboolean
check_size(GBytes *contents, const char *name, GError **error)
{
  if (g_bytes_get_size(contents) <= WS_MAX_SITE_LIST_BYTES)
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("%s is over the 16 MiB that a site list may take. Split it into smaller lists."),
              name);
  return FALSE;
}

WsSiteList *
ws_site_list_parse(GBytes *contents, const char *name, GError **error)
{
  if (!check_size(contents, name, error))
    return NULL;
  if (looks_like_original(contents, name)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s looks like a site list of the original THS 2000 program. That layout is "
                  "unpublished, so Watchstand cannot read it and has left it untouched. Enter the "
                  "sites in a new site list."),
                name);
    return NULL;
  }

  const char *encoding = NULL;
  g_autoptr(GError) flaw = NULL;
  g_autoptr(json_object) root = parse_json(contents, name, &encoding, &flaw, error);
  if (root == NULL)
    return NULL;

  const WsPlace file = { .label = name };
  if (ws_format_is_newer(root)) {
    ws_place_fail(&file, "version", error,
                  _("This site list is from a newer Watchstand, and has been left as it is. "
                    "Upgrade Watchstand to open it."));
    return NULL;
  }
  if (flaw != NULL) {
    g_propagate_error(error, g_steal_pointer(&flaw));
    return NULL;
  }

  WsSiteList *list = ws_format_read_list(root, &file, error);
  if (list != NULL)
    list->encoding = encoding;
  return list;
}

WsSiteList *
ws_site_list_load(const char *path, GError **error)
{
  g_autoptr(GBytes) contents = ws_file_read(path, WS_MAX_SITE_LIST_BYTES, error);
  if (contents == NULL)
    return NULL;
  g_autofree char *name = ws_file_display_name(path);
  return ws_site_list_parse(contents, name, error);
}

/* Some files hold sites that this release cannot show, so nobody can know what would be lost. */
static gboolean
check_replaceable(const char *path, const char *name, GError **error)
{
  g_autoptr(GBytes) old = ws_file_read(path, WS_MAX_SITE_LIST_BYTES, NULL);
  if (old == NULL)
    return TRUE;
  if (looks_like_original(old, name)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s looks like a site list of the original THS 2000 program, and has been left "
                  "untouched. Save under another name."),
                name);
    return FALSE;
  }

  g_autoptr(json_object) root = parse_json(old, name, NULL, NULL, NULL);
  if (root != NULL && ws_format_is_newer(root)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s is a site list from a newer Watchstand, and has been left as it is. Save "
                  "under another name."),
                name);
    return FALSE;
  }
  return TRUE;
}

static GBytes *
serialize(const WsSiteList *self)
{
  /* The mark is dropped again before saving. It has the text checked as UTF-8 and nothing else. */
  g_autoptr(json_object) root = ws_format_write_list(self);
  char *text = g_strconcat(WS_UTF8_MARK, ws_json_format_indented(root), "\n", NULL);
  return g_bytes_new_take(text, strlen(text));
}

gboolean
ws_site_list_save(const WsSiteList *self, const char *path, GError **error)
{
  g_autofree char *name = ws_file_display_name(path);
  g_autoptr(GBytes) marked = serialize(self);
  g_autoptr(WsSiteList) read_back = ws_site_list_parse(marked, name, error);
  if (read_back == NULL || !check_replaceable(path, name, error))
    return FALSE;

  gsize mark = strlen(WS_UTF8_MARK);
  g_autoptr(GBytes) contents =
      g_bytes_new_from_bytes(marked, mark, g_bytes_get_size(marked) - mark);
  return ws_file_replace_private(path, contents, error);
}
