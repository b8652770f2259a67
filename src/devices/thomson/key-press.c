#include "devices/thomson/key-press.h"

#include <glib/gi18n.h>

#include "model/error.h"

/* The manual's time for the display to become valid. */
#define DISPLAY_WAIT (900 * WS_MSEC)

/* For the CIM's copy of the summary to catch up with a key that was taken. */
#define PROOF_WAIT (3 * WS_SEC)

enum {
  MOST_SENDS = 2,
  FEWEST_READS = 2,
};

struct WsKeyPress {
  WsQueue *queue;
  guint8 unit;
  guint16 key_register;
  const WsKeyPressListener *listener;
  gpointer data;

  const WsThomsonKey *key; /* NULL when idle */
  guint sends;             /* that are known to have gone out */
  gboolean acknowledged;
  gint64 sent_at;
  guint reads;
};

static gint64
now(const WsKeyPress *self)
{
  return ws_clock_now(ws_queue_get_clock(self->queue));
}

/* Takes over `error`. */
static void
finish(WsKeyPress *self, GError *error)
{
  self->key = NULL;
  self->listener->done(error, self->data);
  g_clear_error(&error);
}

static void
on_written(const WsReply *reply, gpointer owner)
{
  WsKeyPress *self = owner;
  self->sends++;

  /* These two say that the key may yet be, or may have been, carried out. */
  gboolean undecided = reply->code == WS_REFUSAL_WORKING || reply->code == WS_REFUSAL_NO_TARGET;
  if (reply->status == WS_REPLY_REFUSED && !undecided && self->sends == 1) {
    g_autofree char *reason = ws_reply_describe_refusal(reply);
    finish(self, g_error_new(WS_ERROR, WS_ERROR_REFUSED, _("The controller refused the key (%s)."),
                             reason));
    return;
  }
  self->acknowledged = reply->status == WS_REPLY_DONE;
  self->sent_at = now(self);
  self->reads = 0;
  self->listener->read_back(self->data);
}

static void
send_key(WsKeyPress *self)
{
  enum {
    ONE_PRESS = 1
  };
  WsRequest request = { WS_WRITE_REGISTERS,
                        self->unit,
                        self->key_register,
                        1,
                        .values = { (guint16) (self->key->code << 8 | ONE_PRESS) },
                        .urgent = TRUE };
  ws_queue_submit(self->queue, &request, on_written, self);
}

static gboolean
is_proven(const WsThomsonKey *key, const WsReading *reading)
{
  if (key->proof.point == NULL)
    return TRUE;
  const WsPoint *point = ws_reading_find(reading, key->proof.point);
  if (point == NULL || point->quality != WS_QUALITY_GOOD)
    return FALSE;
  if (key->proof.id != NULL)
    return g_str_equal(point->text, key->proof.id);
  return (point->number != 0) == key->proof.flag;
}

static GError *
unchanged_error(const WsThomsonKey *key, const WsReading *reading)
{
  const WsPoint *point = ws_reading_find(reading, key->proof.point);
  g_autofree char *value = ws_point_format(point);
  g_autofree char *seen = g_strdup_printf(
      _("The controller took the key, but did not act on it (%s: %s)."), point->label, value);
  g_autofree char *message = g_strjoin(" ", seen, key->hint != NULL ? _(key->hint) : NULL, NULL);
  return g_error_new_literal(WS_ERROR, WS_ERROR_REFUSED, message);
}

static GError *
unknown_error(const WsKeyPress *self, gboolean live)
{
  const char *cause = _("The key was sent, but its reply was lost.");
  if (!live)
    cause = _("The key was sent, but the controller could not be read afterwards.");
  else if (self->acknowledged)
    cause = _("The key was sent, but the controller has not confirmed it.");
  return g_error_new_literal(WS_ERROR, WS_ERROR_OUTCOME_UNKNOWN, cause);
}

void
ws_key_press_judge(WsKeyPress *self, const WsReading *reading)
{
  const WsThomsonKey *key = self->key;
  gboolean live = ws_reading_is_live(reading);
  gboolean taken = live && self->acknowledged && ws_reading_get_flag(reading, "display.valid");
  GTimeSpan waited = now(self) - self->sent_at;
  self->reads++;

  if (live && is_proven(key, reading) && (taken || key->sets_state))
    finish(self, NULL);
  else if (waited < (taken ? PROOF_WAIT : DISPLAY_WAIT) || self->reads < FEWEST_READS)
    self->listener->read_back(self->data);
  else if (taken)
    finish(self, unchanged_error(key, reading));
  else if (live && key->sets_state && self->sends < MOST_SENDS)
    send_key(self);
  else
    finish(self, unknown_error(self, live));
}

WsKeyPress *
ws_key_press_new(WsQueue *queue, guint unit, guint16 key_register,
                 const WsKeyPressListener *listener, gpointer data)
{
  WsKeyPress *self = g_new(WsKeyPress, 1);
  *self = (WsKeyPress){ queue, (guint8) unit, key_register, listener, data };
  return self;
}

void
ws_key_press_free(WsKeyPress *self)
{
  ws_key_press_abandon(self);
  g_free(self);
}

void
ws_key_press_start(WsKeyPress *self, const WsThomsonKey *key)
{
  self->key = key;
  self->sends = 0;
  send_key(self);
}

gboolean
ws_key_press_is_busy(const WsKeyPress *self)
{
  return self->key != NULL;
}

gboolean
ws_key_press_abandon(WsKeyPress *self)
{
  gboolean sent = ws_queue_cancel(self->queue, self) || (self->key != NULL && self->sends > 0);
  self->key = NULL;
  return sent;
}
