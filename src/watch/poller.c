#include "watch/poller.h"

#include <glib/gi18n.h>

#include "model/text.h"
#include "watch/alarms.h"

/* The controller in view gets three reads for every four of the others. That holds the others up,
 * so on a crowded site their displays, which nobody is looking at, are left unread meanwhile. With
 * ten controllers at 9600 baud, a new alarm on any of them then shows within three seconds. */
enum {
  FOCUS_GAIN = 3,
  FOCUS_COST = 4,
  CROWD = 8,
};

/* A silent controller holds up the rest each time, so it is tried less and less often, and mostly
 * briefly. Every so often it gets the whole timeout, in case it is merely slow. */
#define FIRST_REST (5 * WS_SEC)
#define LONGEST_REST (15 * WS_SEC)
#define FULL_TRY_EVERY 4

/* Enough to read ten controllers and their labels, on a line where every reply is slow. */
#define SHELF_LIFE_REPLIES 40

/* Between sweeps that have nothing to read. */
#define IDLE_PAUSE WS_SEC

typedef struct {
  WsPoller *poller;
  guint address;
  char *type;
  WsDevice *device; /* NULL if the type has no driver */

  WsReading *reading;
  WsAlarms *alarms;
  WsTimer *expiry;
  gboolean tried; /* in this sweep */
  GTimeSpan rest; /* 0 unless it failed last time */
  gint64 rest_until;
  guint misses; /* in a row */
} Slot;

struct WsPoller {
  const WsHost *host;
  const WsSite *site;
  WsQueue *queue;
  GTimeSpan shelf_life;
  const WsPollerListener *listener;
  gpointer data;

  GPtrArray *slots;
  WsTimer *next;
  gboolean running;
  gboolean leaving;
  Slot *polling;
  Slot *commanding;

  guint focus;
  guint focus_credit;
  gboolean sweep_used; /* a controller was polled in this sweep */
  gboolean sweep_heard;
};

static gint64
now(const WsPoller *self)
{
  return ws_clock_now(self->host->clock);
}

static GTimeSpan
shelf_life(const WsPoller *self)
{
  const WsTrafficCounts *counts = ws_queue_get_counts(self->queue);
  GTimeSpan mean = counts->total_reply_time / (GTimeSpan) MAX(counts->replies, 1);
  return MAX(self->shelf_life, SHELF_LIFE_REPLIES * mean);
}

/* Takes over `reading`. */
static void
publish(Slot *slot, WsReading *reading)
{
  const WsPoller *self = slot->poller;
  g_clear_pointer(&slot->reading, ws_reading_unref);
  slot->reading = reading;
  if (ws_reading_is_live(reading))
    ws_timer_start_at(slot->expiry, reading->read_at + shelf_life(self));
  else
    ws_timer_stop(slot->expiry);
  const WsController *listed = ws_controllers_find(self->site->controllers, slot->address);
  WsEvent event = { WS_EVENT_READING, .reading = reading, .controller = listed->description };
  ws_host_emit(self->host, self->site->name, &event, NULL);
  if (!self->leaving)
    ws_alarms_follow(slot->alarms, self->host, self->site->name, reading);
}

static void
publish_offline(Slot *slot, const char *problem)
{
  gint64 utc = ws_clock_utc(slot->poller->host->clock);
  g_autoptr(WsReading) blank = ws_reading_new(slot->address, g_intern_string(slot->type), utc);
  publish(slot, ws_reading_copy_stale(slot->reading != NULL ? slot->reading : blank, utc, problem));
}

static void
on_expired(gpointer data)
{
  Slot *slot = data;
  g_autofree char *age = ws_format_age(now(slot->poller) - slot->reading->read_at);
  g_autofree char *problem =
      g_strdup_printf(_("The line is too busy: the controller was not read within %s."), age);
  publish_offline(slot, problem);
}

static void
on_read(WsReading *reading, gpointer data)
{
  Slot *slot = data;
  slot->rest = 0;
  slot->poller->sweep_heard = TRUE;
  if (!ws_reading_is_live(reading) && slot->reading != NULL && slot->reading->read_at != 0)
    publish_offline(slot, reading->problem);
  else
    publish(slot, ws_reading_ref(reading));
}

static void
schedule(WsPoller *self)
{
  if (self->running && self->polling == NULL)
    ws_timer_start(self->next, 0);
}

static void
on_polled(const GError *error, gpointer data)
{
  Slot *slot = data;
  WsPoller *self = slot->poller;
  self->polling = NULL;
  schedule(self);
  if (error == NULL)
    return;

  gboolean was_live = ws_reading_is_live(slot->reading);
  slot->misses = slot->rest == 0 ? 1 : slot->misses + 1;
  slot->rest = CLAMP(2 * slot->rest, FIRST_REST, LONGEST_REST);
  slot->rest_until = now(self) + slot->rest;
  publish_offline(slot, error->message);
  if (was_live)
    self->listener->doubted(self->data);
}

static void
on_commanded(const GError *error, gpointer data)
{
  WsPoller *self = ((Slot *) data)->poller;
  self->commanding = NULL;
  schedule(self);
  self->listener->commanded(error, self->data);
}

static void
create_device(Slot *slot)
{
  static const WsDeviceListener listener = { on_read, on_polled, on_commanded };
  const WsDriver *driver = ws_driver_find(slot->type);
  if (driver != NULL)
    slot->device =
        driver->create(&(WsDevice){ driver, slot->address, slot->poller->queue, &listener, slot });
}

static void
free_device(Slot *slot)
{
  if (slot->poller->polling == slot)
    slot->poller->polling = NULL;
  if (slot->device != NULL)
    slot->device->driver->free(slot->device);
  slot->device = NULL;
}

static Slot *
slot_new(WsPoller *self, const WsController *controller)
{
  Slot *slot = g_new(Slot, 1);
  *slot = (Slot){ self, controller->address, g_strdup(controller->type) };
  slot->expiry = ws_timer_new(self->host->clock, on_expired, slot);
  slot->alarms = ws_alarms_new();
  create_device(slot);
  return slot;
}

static void
slot_free(gpointer data)
{
  Slot *slot = data;
  free_device(slot);
  g_clear_pointer(&slot->reading, ws_reading_unref);
  ws_timer_free(slot->expiry);
  ws_alarms_free(slot->alarms);
  g_free(slot->type);
  g_free(slot);
}

static Slot *
find_slot(const WsPoller *self, guint address)
{
  for (guint i = 0; i < self->slots->len; i++) {
    Slot *slot = self->slots->pdata[i];
    if (slot->address == address)
      return slot;
  }
  return NULL;
}

static gboolean
is_any_answering(const WsPoller *self)
{
  for (guint i = 0; i < self->slots->len; i++) {
    const Slot *slot = self->slots->pdata[i];
    if (slot->device != NULL && slot->rest == 0)
      return TRUE;
  }
  return FALSE;
}

/* A silent controller rests only for the sake of those that answer. */
static gboolean
is_due(const WsPoller *self, const Slot *slot)
{
  return slot != self->commanding &&
         (slot->rest == 0 || slot->rest_until <= now(self) || !is_any_answering(self));
}

static Slot *
choose(WsPoller *self)
{
  Slot *other = NULL;
  for (guint i = 0; other == NULL && i < self->slots->len; i++) {
    Slot *slot = self->slots->pdata[i];
    if (!slot->tried && slot->address != self->focus && is_due(self, slot))
      other = slot;
  }

  Slot *focus = find_slot(self, self->focus);
  gboolean earned = self->focus_credit >= FOCUS_COST;
  if (focus != NULL && is_due(self, focus) &&
      (other != NULL ? earned && (focus->rest == 0 || !focus->tried) : !focus->tried)) {
    self->focus_credit -= MIN(self->focus_credit, FOCUS_COST);
    return focus;
  }
  if (other != NULL && !earned)
    self->focus_credit += FOCUS_GAIN;
  return other;
}

static void
end_sweep(WsPoller *self)
{
  gboolean heard = self->sweep_heard;
  ws_timer_start(self->next, self->sweep_used ? 0 : IDLE_PAUSE);
  self->sweep_used = self->sweep_heard = FALSE;
  for (guint i = 0; i < self->slots->len; i++)
    ((Slot *) self->slots->pdata[i])->tried = FALSE;

  self->listener->swept(self->data);
  if (!heard && self->running && self->commanding == NULL)
    self->listener->doubted(self->data);
}

static WsEffort
choose_effort(const WsPoller *self, const Slot *slot)
{
  if (slot->rest == 0 || !is_any_answering(self))
    return WS_EFFORT_TWICE;
  return slot->misses % FULL_TRY_EVERY == 0 ? WS_EFFORT_ONCE : WS_EFFORT_BRIEF;
}

static WsScope
choose_scope(const WsPoller *self, const Slot *slot)
{
  const Slot *focus = find_slot(self, self->focus);
  gboolean held_up = focus != NULL && focus != slot && self->slots->len >= CROWD;
  return held_up ? WS_SCOPE_NO_DISPLAY : WS_SCOPE_ALL;
}

static void
poll_next(gpointer data)
{
  WsPoller *self = data;
  Slot *slot = choose(self);
  if (slot == NULL) {
    end_sweep(self);
    return;
  }

  slot->tried = TRUE;
  if (slot->device == NULL) {
    g_autofree char *problem =
        g_strdup_printf(_("This release has no driver for the type “%s”."), slot->type);
    publish_offline(slot, problem);
    schedule(self);
    return;
  }
  self->polling = slot;
  self->sweep_used = TRUE;
  slot->device->driver->poll(slot->device, choose_effort(self, slot), choose_scope(self, slot));
}

static void
drop_poll(WsPoller *self)
{
  Slot *slot = g_steal_pointer(&self->polling);
  if (slot != NULL) {
    slot->device->driver->abandon(slot->device);
    slot->tried = FALSE;
  }
}

WsPoller *
ws_poller_new(const WsHost *host, const WsSite *site, WsQueue *queue, GTimeSpan shelf_life,
              const WsPollerListener *listener, gpointer data)
{
  WsPoller *self = g_new(WsPoller, 1);
  *self = (WsPoller){ host, site, queue, shelf_life, listener, data };
  self->slots = g_ptr_array_new_with_free_func(slot_free);
  self->next = ws_timer_new(host->clock, poll_next, self);
  return self;
}

void
ws_poller_free(WsPoller *self)
{
  g_ptr_array_unref(self->slots);
  ws_timer_free(self->next);
  g_free(self);
}

void
ws_poller_set_controllers(WsPoller *self, const GPtrArray *controllers)
{
  GPtrArray *slots = g_ptr_array_new_with_free_func(slot_free);
  for (guint i = 0; i < controllers->len; i++) {
    const WsController *controller = controllers->pdata[i];
    Slot *slot = find_slot(self, controller->address);
    guint index = 0;
    if (slot != NULL && g_str_equal(slot->type, controller->type) &&
        g_ptr_array_find(self->slots, slot, &index))
      g_ptr_array_add(slots, g_ptr_array_steal_index(self->slots, index));
    else
      g_ptr_array_add(slots, slot_new(self, controller));
  }
  g_ptr_array_unref(self->slots);
  self->slots = slots;
  schedule(self);
}

void
ws_poller_set_focus(WsPoller *self, guint address)
{
  if (self->focus != address)
    self->focus_credit = FOCUS_COST;
  self->focus = address;
}

void
ws_poller_resume(WsPoller *self)
{
  self->running = TRUE;
  schedule(self);
}

void
ws_poller_pause(WsPoller *self)
{
  self->running = FALSE;
  ws_timer_stop(self->next);
  drop_poll(self);
}

void
ws_poller_lose(WsPoller *self, const char *problem)
{
  ws_poller_pause(self);
  for (guint i = 0; i < self->slots->len; i++) {
    Slot *slot = self->slots->pdata[i];
    free_device(slot);
    create_device(slot);
    slot->tried = FALSE;
    slot->rest = 0;
    if (slot->reading != NULL && g_strcmp0(slot->reading->problem, problem) != 0)
      publish_offline(slot, problem);
  }
}

void
ws_poller_leave(WsPoller *self, const char *reason)
{
  self->leaving = TRUE;
  ws_poller_lose(self, reason);
  self->leaving = FALSE;
}

const WsReading *
ws_poller_get_reading(const WsPoller *self, guint address)
{
  const Slot *slot = find_slot(self, address);
  return slot != NULL ? slot->reading : NULL;
}

void
ws_poller_command(WsPoller *self, guint address, const WsCommand *command)
{
  Slot *slot = find_slot(self, address);
  if (self->polling == slot)
    drop_poll(self);
  self->commanding = slot;
  slot->device->driver->command(slot->device, command);
  schedule(self);
}

gboolean
ws_poller_abandon_command(WsPoller *self)
{
  Slot *slot = g_steal_pointer(&self->commanding);
  schedule(self);
  return slot != NULL && slot->device->driver->abandon(slot->device);
}
