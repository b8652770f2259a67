#include "watch/countdown.h"

#include <glib/gi18n.h>

#include "model/text.h"

struct WsCountdown {
  const WsHost *host;
  const WsSite *site;
  GTimeSpan idle_limit;
  WsTimeUpFunc time_up;
  gpointer data;
  WsTimer *timer;
  gboolean held;
};

static void
tell(const WsCountdown *self, gint64 hang_up_at)
{
  ws_host_emit(self->host, self->site->name,
               &(WsEvent){ WS_EVENT_COUNTDOWN, .hang_up_at = hang_up_at }, NULL);
}

static void
start(WsCountdown *self, GTimeSpan span)
{
  gint64 hang_up_at = ws_clock_now(self->host->clock) + span;
  ws_timer_start_at(self->timer, hang_up_at);
  tell(self, hang_up_at);
}

static void
on_timer(gpointer data)
{
  const WsCountdown *self = data;
  g_autofree char *idle = ws_format_age(self->idle_limit);
  g_autofree char *reason =
      self->held ? g_strdup_printf(_("The call from %s has ended."), self->site->name)
                 : g_strdup_printf(_("The call to %s was hung up after %s without use."),
                                   self->site->name, idle);
  self->time_up(reason, self->data);
}

WsCountdown *
ws_countdown_new(const WsHost *host, const WsSite *site, GTimeSpan idle_limit, WsTimeUpFunc time_up,
                 gpointer data)
{
  WsCountdown *self = g_new(WsCountdown, 1);
  *self = (WsCountdown){ host, site, idle_limit, time_up, data };
  self->timer = ws_timer_new(host->clock, on_timer, self);
  return self;
}

void
ws_countdown_free(WsCountdown *self)
{
  ws_timer_free(self->timer);
  g_free(self);
}

void
ws_countdown_set_held(WsCountdown *self, gboolean held)
{
  self->held = held;
}

void
ws_countdown_start_hold(WsCountdown *self, GTimeSpan hold)
{
  if (self->held)
    start(self, hold);
}

void
ws_countdown_restart_idle_time(WsCountdown *self)
{
  if (self->held)
    return;
  if (self->idle_limit != 0)
    start(self, self->idle_limit);
  else
    ws_countdown_stop(self);
}

void
ws_countdown_stop(WsCountdown *self)
{
  if (!ws_timer_is_running(self->timer))
    return;
  ws_timer_stop(self->timer);
  tell(self, 0);
}
