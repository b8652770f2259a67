/* What the Line Monitor remembers: the latest frames, and counts for each line. New frames wait
 * until they are asked for, so the list changes in batches, and not at all while it is being read.
 */
#pragma once

#include "app/lines/frame.h"

/* In the list; as many again may be waiting, and as many be kept of all lines together. */
#define WS_MOST_FRAMES 5000

/* Of the chosen line or all, since the log was made or cleared. */
typedef struct {
  guint64 requests;
  guint64 replies;
  guint64 timeouts;
  guint64 bad_checks;
  guint64 noise_bytes;
  guint64 retries;
  guint64 left_out; /* frames, in the present pause */

  /* These mean something only if there are replies. */
  GTimeSpan last_reply_time;
  GTimeSpan total_reply_time;
  GTimeSpan longest_reply_time;
  guint64 last_reply_number; /* tells which line answered last */
} WsTally;

typedef struct WsFrameLog WsFrameLog;

WsFrameLog *ws_frame_log_new(void);
void ws_frame_log_free(WsFrameLog *self);

/* Takes a WS_EVENT_TRACE. */
void ws_frame_log_add(WsFrameLog *self, const WsEvent *event);

/* Lines are numbered in the order in which they were first heard. */
guint ws_frame_log_count_lines(const WsFrameLog *self);
const char *ws_frame_log_get_line(const WsFrameLog *self, guint index);

/* `line` comes from ws_frame_log_get_line(), or is NULL for all. Empties the list: the frames that
 * are still known of that line are waiting. */
void ws_frame_log_choose(WsFrameLog *self, const char *line);

/* In a pause, frames are counted and not kept. */
void ws_frame_log_set_paused(WsFrameLog *self, gboolean paused);
void ws_frame_log_clear(WsFrameLog *self);

/* Moves the waiting frames into the list, and drops its oldest. */
void ws_frame_log_catch_up(WsFrameLog *self);

/* WsFrame, oldest first. It is the same array for the life of the log. */
GPtrArray *ws_frame_log_get_list(const WsFrameLog *self);

WsTally ws_frame_log_get_tally(const WsFrameLog *self);
