/* The record of what hosts have asked for, one JSON object a line. */
#pragma once

#include "model/clock.h"

#include <json.h>

typedef struct {
  WsClock *clock;
  gint64 start;
  guint copy; /* from 1, or 0 if the world is not one of several */
  void (*func)(const char *line, gpointer data);
  gpointer data;
} WsSimLog;

/* An entry to add keys to. `site` and `outcome` may be NULL. */
json_object *ws_sim_log_begin(const WsSimLog *self, const char *event, const char *site,
                              const char *outcome);

/* Frees the entry. */
void ws_sim_log_commit(const WsSimLog *self, json_object *entry);

void ws_sim_json_add_number(json_object *object, const char *key, gint64 value);

/* Bytes that are not UTF-8, which a host can write into a name, become U+FFFD. */
void ws_sim_json_add_text(json_object *object, const char *key, const char *text);
