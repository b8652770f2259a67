#include "app/lines/frame.h"

#include <glib/gi18n.h>
#include <time.h>

#include "model/clock.h"
#include "model/text.h"

static const char *
name_fault(WsTrafficKind kind)
{
  switch (kind) {
  case WS_TRAFFIC_REFUSAL:
    return _("Refused");
  case WS_TRAFFIC_LATE:
    return _("Late");
  case WS_TRAFFIC_BAD_CHECK:
    return _("Bad check");
  case WS_TRAFFIC_NOISE:
    return _("Noise");
  case WS_TRAFFIC_TIMEOUT:
    return _("Timeout");
  default:
    return NULL;
  }
}

static char *
describe(const WsTraffic *traffic)
{
  if (!ws_traffic_is_answer(traffic))
    return ws_text_printable(traffic->meaning);
  /* Translators: what a reply means, then how long it took. */
  return g_strdup_printf(_("%s, %d ms"), traffic->meaning, (int) (traffic->reply_time / WS_MSEC));
}

WsFrame *
ws_frame_new(const WsEvent *event, const char *line, gboolean retry)
{
  const char *fault = name_fault(event->traffic->kind);
  const char *remark = retry ? _("Retry") : "";
  WsFrame *self = g_rc_box_new(WsFrame);
  *self = (WsFrame){ .time = event->time,
                     .line = line,
                     .direction = ws_traffic_direction(event->traffic),
                     .flag = fault != NULL ? fault : remark,
                     .faulty = fault != NULL,
                     .meaning = describe(event->traffic),
                     .hex = g_strdup(event->traffic->hex) };
  return self;
}

WsFrame *
ws_frame_new_gap(const char *line, guint64 left_out)
{
  gulong count = (gulong) left_out;
  WsFrame *self = g_rc_box_new(WsFrame);
  *self = (WsFrame){ .time = g_get_real_time(),
                     .line = line,
                     .direction = ' ',
                     .flag = _("Paused"),
                     .meaning = g_strdup_printf(
                         ngettext("%lu frame left out", "%lu frames left out", count), count),
                     .hex = g_strdup("") };
  return self;
}

WsFrame *
ws_frame_ref(WsFrame *self)
{
  return g_rc_box_acquire(self);
}

static void
clear(gpointer data)
{
  WsFrame *self = data;
  g_free(self->meaning);
  g_free(self->hex);
}

void
ws_frame_unref(gpointer self)
{
  g_rc_box_release_full(self, clear);
}

/* A GDateTime for each of thousands of frames would hold the window up. */
char *
ws_frame_dup_time(const WsFrame *self)
{
  time_t seconds = (time_t) (self->time / WS_SEC);
  struct tm local = { 0 };
  localtime_r(&seconds, &local);
  return g_strdup_printf("%02d:%02d:%02d.%03d", local.tm_hour, local.tm_min, local.tm_sec,
                         (int) (self->time % WS_SEC / WS_MSEC));
}

void
ws_frame_append_text(const WsFrame *self, GString *text)
{
  g_autofree char *time = ws_frame_dup_time(self);
  g_string_append_printf(text, "%s  %s  %c ", time, self->line, self->direction);
  if (*self->flag != '\0')
    g_string_append_printf(text, "[%s] ", self->flag);
  if (*self->hex != '\0')
    g_string_append_printf(text, "%s  (%s)", self->hex, self->meaning);
  else
    g_string_append(text, self->meaning);
}
