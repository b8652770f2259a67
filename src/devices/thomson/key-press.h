/* Presses one key of a controller, and finds out what came of it. */
#pragma once

#include "devices/thomson/thomson.h"

typedef struct WsKeyPress WsKeyPress;

typedef struct {
  /* Read the controller now, and pass the result to ws_key_press_judge(). */
  void (*read_back)(gpointer data);
  void (*done)(const GError *error, gpointer data);
} WsKeyPressListener;

WsKeyPress *ws_key_press_new(WsQueue *queue, guint unit, guint16 key_register,
                             const WsKeyPressListener *listener, gpointer data);
void ws_key_press_free(WsKeyPress *self);

void ws_key_press_start(WsKeyPress *self, const WsThomsonKey *key);
gboolean ws_key_press_is_busy(const WsKeyPress *self);

/* `reading` is NULL if the controller could not be read. */
void ws_key_press_judge(WsKeyPress *self, const WsReading *reading);

/* TRUE if the key had gone out. */
gboolean ws_key_press_abandon(WsKeyPress *self);
