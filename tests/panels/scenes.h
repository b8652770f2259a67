/* Made-up readings of controllers in typical situations, with the names of docs/points.md. */
#pragma once

#include "model/reading.h"

typedef struct {
  const char *name;
  const char *type;
  WsReading *(*make)(void); /* may return NULL: nothing has been read */
} WsScene;

/* Ends with a row that has no name. */
extern const WsScene ws_scenes[];

/* NULL if there is no such scene. */
const WsScene *ws_scene_find(const char *name);

/* These change a reading that has not been handed on yet. The point or fault must exist. */
WsPoint *ws_scene_point(WsReading *reading, const char *name);
void ws_scene_set_text(WsReading *reading, const char *name, const char *text);
WsFault *ws_scene_fault(WsReading *reading, const char *name);
