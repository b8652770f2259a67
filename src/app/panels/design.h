/* Where everything stands on each controller's faceplate, and what it is wired to. Positions are
 * in the faceplate's own units. Pass names and legends through ws_design_translate(). */
#pragma once

#include "app/panels/paint.h"

#define WS_PLATE_WIDTH 640
#define WS_PLATE_HEIGHT 560

typedef enum {
  WS_KEY_PLAIN,
  WS_KEY_CHORD, /* stands for its two neighbours, pressed together */
  WS_KEY_MUSHROOM,
} WsKeyShape;

typedef enum {
  WS_SYMBOL_NONE,
  WS_SYMBOL_LEFT,
  WS_SYMBOL_DOWN,
  WS_SYMBOL_UP,
  WS_SYMBOL_RIGHT,
} WsKeySymbol;

typedef struct {
  const char *name;
  const char *command;
  const char *tooltip; /* pass through gettext */
  WsBox box;
  WsKeyShape shape;
  WsKeySymbol symbol;
} WsKeyDesign;

typedef enum {
  WS_LAMP_GREEN,
  WS_LAMP_AMBER,
  WS_LAMP_RED,
} WsLampColor;

typedef struct {
  const char *name;
  const char *point;
  const char *choices; /* a pattern for the choices that light it; NULL if the point is a flag */
  WsLampColor color;
  double x, y;
  double legend_width, legend_height; /* of the name printed below it; 0 where its key names it */
} WsLampDesign;

typedef struct {
  const char *name;
  WsBox box;
} WsGroupDesign;

/* Each list ends with a row that has no name. The keys are in the order of the Tab key. */
typedef struct {
  const char *type;
  const char *model; /* a product name, so not translated */
  const char *purpose;
  WsBox lcd;
  WsBox mimic; /* empty if it has none */
  const WsKeyDesign *keys;
  const WsLampDesign *lamps;
  const WsGroupDesign *groups;
} WsDesign;

/* NULL if the type has no front panel. */
const WsDesign *ws_design_find(const char *type);

const char *ws_design_translate(const char *legend);
