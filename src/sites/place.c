#include "sites/place.h"

#include "model/error.h"
#include "model/text.h"

#include <glib/gi18n.h>

enum {
  EXCERPT_LENGTH = 40,
};

static void
prepend_step(GString *path, const WsPlace *place)
{
  g_autofree char *step = place->key != NULL ? g_strconcat(".", place->key, NULL)
                                             : g_strdup_printf("[%u]", place->index);
  g_string_prepend(path, step);
}

static void
prefix_location(const WsPlace *place, GError **error)
{
  g_autoptr(GString) path = g_string_new(NULL);
  g_autofree char *site = NULL;
  for (; place->parent != NULL; place = place->parent) {
    prepend_step(path, place);
    if (place->label != NULL && site == NULL)
      site = ws_text_excerpt(place->label);
  }
  if (place->label == NULL)
    return;

  const char *keys = path->str + strspn(path->str, ".");
  if (site != NULL)
    /* Translators: a file, a key such as sites[0].phone, a site. What is wrong there follows. */
    g_prefix_error(error, _("%s, key %s (site “%s”): "), place->label, keys, site);
  else
    g_prefix_error(error, _("%s, key %s: "), place->label, keys);
}

gboolean
ws_place_fail(const WsPlace *place, const char *key, GError **error, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(WS_ERROR, WS_ERROR_INVALID, format, arguments));
  va_end(arguments);

  const WsPlace member = { place, key };
  prefix_location(key != NULL ? &member : place, error);
  return FALSE;
}

char *
ws_text_excerpt(const char *text)
{
  g_autofree char *printable = ws_text_printable(text);
  if (g_utf8_strlen(printable, -1) <= EXCERPT_LENGTH)
    return g_steal_pointer(&printable);
  *g_utf8_offset_to_pointer(printable, EXCERPT_LENGTH) = '\0';
  return g_strconcat(printable, "…", NULL);
}
