/* One named, typed value of a controller. docs/points.md is the register of names. */
#pragma once

#include <glib.h>

typedef enum {
  WS_QUALITY_GOOD,
  WS_QUALITY_STALE,   /* was good at the point's time; may have changed since */
  WS_QUALITY_INVALID, /* has no value */
} WsQuality;

typedef enum {
  WS_POINT_NUMBER,
  WS_POINT_FLAG,
  WS_POINT_CHOICE,
  WS_POINT_TEXT,
} WsPointKind;

/* One value of a choice. Pass `label` through gettext. Tables of these end with an empty row. */
typedef struct {
  const char *id;
  const char *label;
} WsChoice;

/* `name`, `label` and `unit` are static or interned. The reading that holds a point owns the
 * two texts. */
typedef struct {
  const char *name;
  const char *label; /* translated */
  const char *unit;  /* NULL if it has none */
  WsPointKind kind;
  WsQuality quality;
  gint64 time;      /* UTC microseconds, when the value was last good */
  double number;    /* of a number; 0 or 1 of a flag; the device's own code of a choice */
  guint decimals;   /* of a number */
  char *text;       /* of a text, free of control characters; the untranslated id of a choice */
  char *text_label; /* of a choice, translated */
} WsPoint;

/* "good", "stale" or "invalid". */
const char *ws_quality_id(WsQuality quality);

/* The value for people, in the locale's form and without its unit. A dash if invalid or NULL. */
char *ws_point_format_value(const WsPoint *point);

/* The same, with the unit. */
char *ws_point_format(const WsPoint *point);
