/* One row of the Line Monitor. It is counted by reference, and does not change once it is listed.
 */
#pragma once

#include "watch/event.h"

typedef struct {
  gint64 time;      /* UTC microseconds */
  const char *line; /* belongs to the log */
  char direction;   /* as ws_traffic_direction(); a space for a remark of our own */
  const char *flag; /* static: a word for what is unusual about it, or empty */
  gboolean faulty;
  char *meaning;
  char *hex;
} WsFrame;

/* From a WS_EVENT_TRACE. `retry` is for a request that repeats an unanswered one. */
WsFrame *ws_frame_new(const WsEvent *event, const char *line, gboolean retry);

/* Stands for the frames that passed during a pause. */
WsFrame *ws_frame_new_gap(const char *line, guint64 left_out);

WsFrame *ws_frame_ref(WsFrame *self);
void ws_frame_unref(gpointer self);

/* Local time: "14:03:22.120". */
char *ws_frame_dup_time(const WsFrame *self);

/* All of it, as one line without its end. */
void ws_frame_append_text(const WsFrame *self, GString *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsFrame, ws_frame_unref)
