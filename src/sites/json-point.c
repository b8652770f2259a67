#include "sites/json-point.h"

#include <math.h>

json_object *
ws_json_new_decimal(double number, guint decimals)
{
  if (!isfinite(number))
    return NULL;
  g_autofree char *format = g_strdup_printf("%%.%uf", decimals);
  char text[DBL_MAX_10_EXP + G_ASCII_DTOSTR_BUF_SIZE];
  return json_object_new_double_s(number, g_ascii_formatd(text, sizeof text, format, number));
}

json_object *
ws_json_new_value(const WsPoint *point)
{
  if (point->quality == WS_QUALITY_INVALID)
    return NULL;

  switch (point->kind) {
  case WS_POINT_NUMBER:
    return ws_json_new_decimal(point->number, point->decimals);
  case WS_POINT_FLAG:
    return json_object_new_boolean(point->number != 0);
  case WS_POINT_CHOICE:
  case WS_POINT_TEXT:
    break;
  }
  return json_object_new_string(point->text);
}
