#include "app/lines/frame-log.h"

#include <string.h>

#include "model/text.h"

typedef struct {
  char *name;
  WsTally tally;
  guint64 retries_so_far; /* the engine's own count, at the last frame */
} Line;

struct WsFrameLog {
  GPtrArray *lines;
  GHashTable *lines_by_name;
  const char *chosen;
  gboolean paused;
  guint64 replies;

  GQueue recent;  /* of every line, for when another is chosen */
  GQueue waiting; /* of the chosen line, so that busy neighbours do not push its frames out */
  GPtrArray *list;
};

static void
free_line(gpointer data)
{
  Line *line = data;
  g_free(line->name);
  g_free(line);
}

WsFrameLog *
ws_frame_log_new(void)
{
  WsFrameLog *self = g_new0(WsFrameLog, 1);
  self->lines = g_ptr_array_new_with_free_func(free_line);
  self->lines_by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  self->list = g_ptr_array_new_with_free_func(ws_frame_unref);
  return self;
}

void
ws_frame_log_free(WsFrameLog *self)
{
  ws_frame_log_clear(self);
  g_ptr_array_unref(self->list);
  g_hash_table_unref(self->lines_by_name);
  g_ptr_array_unref(self->lines);
  g_free(self);
}

static Line *
ensure_line(WsFrameLog *self, const WsEvent *event)
{
  Line *line = g_hash_table_lookup(self->lines_by_name, event->line);
  if (line != NULL)
    return line;
  line = g_new(Line, 1);
  *line =
      (Line){ ws_text_printable(event->line), .retries_so_far = event->traffic->counts.retries };
  g_ptr_array_add(self->lines, line);
  g_hash_table_insert(self->lines_by_name, g_strdup(event->line), line);
  return line;
}

static gboolean
is_chosen(const WsFrameLog *self, const char *line)
{
  return self->chosen == NULL || self->chosen == line;
}

static void
push(GQueue *queue, WsFrame *frame)
{
  g_queue_push_tail(queue, ws_frame_ref(frame));
  if (queue->length > WS_MOST_FRAMES)
    ws_frame_unref(g_queue_pop_head(queue));
}

static void
keep(WsFrameLog *self, WsFrame *frame)
{
  push(&self->recent, frame);
  if (is_chosen(self, frame->line))
    push(&self->waiting, frame);
}

/* The engine's counts began before the monitor was opened, and cannot be cleared. */
static void
count(WsFrameLog *self, WsTally *tally, const WsTraffic *traffic)
{
  tally->requests += traffic->kind == WS_TRAFFIC_REQUEST ? 1 : 0;
  tally->timeouts += traffic->kind == WS_TRAFFIC_TIMEOUT ? 1 : 0;
  tally->bad_checks += traffic->kind == WS_TRAFFIC_BAD_CHECK ? 1 : 0;
  if (traffic->kind == WS_TRAFFIC_NOISE)
    tally->noise_bytes += (strlen(traffic->hex) + 1) / strlen("00 ");
  if (!ws_traffic_is_answer(traffic))
    return;
  tally->replies++;
  tally->last_reply_number = ++self->replies;
  tally->last_reply_time = traffic->reply_time;
  tally->total_reply_time += traffic->reply_time;
  tally->longest_reply_time = MAX(tally->longest_reply_time, traffic->reply_time);
}

void
ws_frame_log_add(WsFrameLog *self, const WsEvent *event)
{
  Line *line = ensure_line(self, event);
  gboolean retry = event->traffic->counts.retries > line->retries_so_far;
  line->retries_so_far = event->traffic->counts.retries;
  line->tally.retries += retry ? 1 : 0;
  count(self, &line->tally, event->traffic);
  if (self->paused) {
    line->tally.left_out++;
    return;
  }
  g_autoptr(WsFrame) frame = ws_frame_new(event, line->name, retry);
  keep(self, frame);
}

guint
ws_frame_log_count_lines(const WsFrameLog *self)
{
  return self->lines->len;
}

const char *
ws_frame_log_get_line(const WsFrameLog *self, guint index)
{
  return ((const Line *) self->lines->pdata[index])->name;
}

void
ws_frame_log_choose(WsFrameLog *self, const char *line)
{
  self->chosen = line;
  g_ptr_array_set_size(self->list, 0);
  g_queue_clear_full(&self->waiting, ws_frame_unref);
  for (const GList *link = self->recent.head; link != NULL; link = link->next) {
    WsFrame *frame = link->data;
    if (is_chosen(self, frame->line))
      push(&self->waiting, frame);
  }
}

void
ws_frame_log_set_paused(WsFrameLog *self, gboolean paused)
{
  self->paused = paused;
  for (guint i = 0; !paused && i < self->lines->len; i++) {
    Line *line = self->lines->pdata[i];
    if (line->tally.left_out == 0)
      continue;
    g_autoptr(WsFrame) gap = ws_frame_new_gap(line->name, line->tally.left_out);
    keep(self, gap);
    line->tally.left_out = 0;
  }
}

void
ws_frame_log_clear(WsFrameLog *self)
{
  g_queue_clear_full(&self->recent, ws_frame_unref);
  ws_frame_log_choose(self, self->chosen);
  for (guint i = 0; i < self->lines->len; i++)
    ((Line *) self->lines->pdata[i])->tally = (WsTally){ 0 };
}

/* If waiting frames were dropped, the rest fill the whole list, so it never hides a gap. */
void
ws_frame_log_catch_up(WsFrameLog *self)
{
  while (self->waiting.length > 0)
    g_ptr_array_add(self->list, g_queue_pop_head(&self->waiting));
  if (self->list->len > WS_MOST_FRAMES)
    g_ptr_array_remove_range(self->list, 0, self->list->len - WS_MOST_FRAMES);
}

GPtrArray *
ws_frame_log_get_list(const WsFrameLog *self)
{
  return self->list;
}

static void
add_tally(WsTally *sum, const WsTally *part)
{
  sum->requests += part->requests;
  sum->replies += part->replies;
  sum->timeouts += part->timeouts;
  sum->bad_checks += part->bad_checks;
  sum->noise_bytes += part->noise_bytes;
  sum->retries += part->retries;
  sum->left_out += part->left_out;
  sum->total_reply_time += part->total_reply_time;
  sum->longest_reply_time = MAX(sum->longest_reply_time, part->longest_reply_time);
  if (part->last_reply_number > sum->last_reply_number) {
    sum->last_reply_number = part->last_reply_number;
    sum->last_reply_time = part->last_reply_time;
  }
}

WsTally
ws_frame_log_get_tally(const WsFrameLog *self)
{
  WsTally sum = { 0 };
  for (guint i = 0; i < self->lines->len; i++) {
    const Line *line = self->lines->pdata[i];
    if (is_chosen(self, line->name))
      add_tally(&sum, &line->tally);
  }
  return sum;
}
