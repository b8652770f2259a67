#include "model/point.h"

#include <glib/gi18n.h>

const char *
ws_quality_id(WsQuality quality)
{
  static const char *const ids[] = { "good", "stale", "invalid" };
  return ids[quality];
}

static gboolean
has_value(const WsPoint *point)
{
  return point != NULL && point->quality != WS_QUALITY_INVALID;
}

char *
ws_point_format_value(const WsPoint *point)
{
  if (!has_value(point))
    return g_strdup("—");

  switch (point->kind) {
  case WS_POINT_NUMBER:
    return g_strdup_printf("%.*f", (int) point->decimals, point->number);
  case WS_POINT_FLAG:
    return g_strdup(point->number != 0 ? _("Yes") : _("No"));
  case WS_POINT_CHOICE:
    return g_strdup(point->text_label);
  case WS_POINT_TEXT:
    break;
  }
  return g_strdup(point->text);
}

char *
ws_point_format(const WsPoint *point)
{
  g_autofree char *value = ws_point_format_value(point);
  if (!has_value(point) || point->unit == NULL)
    return g_steal_pointer(&value);
  return g_strconcat(value, " ", point->unit, NULL);
}
