#include "watch/alarms.h"

#include <glib/gi18n.h>

#define COMMUNICATION "communication"

/* An alarm that comes back within this time is chattering, and is not announced again. */
#define QUIET_TIME (300 * WS_SEC)

typedef struct {
  WsFault fault;
  gint64 changed_at;
} Known;

struct WsAlarms {
  GArray *known; /* Known: each that has ever been raised */
};

typedef struct {
  const WsHost *host;
  const char *site;
  guint address;
} Source;

static void
clear_known(gpointer data)
{
  g_free(((Known *) data)->fault.label);
}

WsAlarms *
ws_alarms_new(void)
{
  WsAlarms *self = g_new(WsAlarms, 1);
  self->known = g_array_new(FALSE, TRUE, sizeof(Known));
  g_array_set_clear_func(self->known, clear_known);
  return self;
}

void
ws_alarms_free(WsAlarms *self)
{
  g_array_unref(self->known);
  g_free(self);
}

static void
tell(const Source *source, Known *known, gboolean announce)
{
  known->changed_at = ws_clock_now(source->host->clock);
  WsEvent event = { WS_EVENT_ALARM, .address = source->address, .fault = known->fault,
                    .announce = announce };
  ws_host_emit(source->host, source->site, &event, NULL);
}

static Known *
ensure_known(WsAlarms *self, const char *name)
{
  for (guint i = 0; i < self->known->len; i++) {
    if (g_str_equal(g_array_index(self->known, Known, i).fault.name, name))
      return &g_array_index(self->known, Known, i);
  }
  g_array_set_size(self->known, self->known->len + 1);
  return &g_array_index(self->known, Known, self->known->len - 1);
}

static void
raise_alarm(WsAlarms *self, const Source *source, const WsFault *fault)
{
  Known *known = ensure_known(self, fault->name);
  if (known->fault.active)
    return;
  g_free(known->fault.label);
  known->fault = *fault;
  known->fault.label = g_strdup(fault->label);
  tell(source, known,
       known->changed_at == 0 ||
           ws_clock_now(source->host->clock) - known->changed_at >= QUIET_TIME);
}

static gboolean
is_active(const WsReading *reading, const char *name)
{
  for (guint i = 0; i < reading->faults->len; i++) {
    const WsFault *fault = &g_array_index(reading->faults, WsFault, i);
    if (fault->active && g_str_equal(fault->name, name))
      return TRUE;
  }
  return FALSE;
}

void
ws_alarms_follow(WsAlarms *self, const WsHost *host, const char *site, const WsReading *reading)
{
  const Source source = { host, site, reading->address };
  if (!ws_reading_is_live(reading)) {
    raise_alarm(self, &source,
                &(WsFault){ COMMUNICATION, _("Contact lost"), WS_SEVERITY_ALARM, TRUE });
    return;
  }

  for (guint i = 0; i < self->known->len; i++) {
    Known *known = &g_array_index(self->known, Known, i);
    if (known->fault.active && !is_active(reading, known->fault.name)) {
      known->fault.active = FALSE;
      tell(&source, known, FALSE);
    }
  }
  for (guint i = 0; i < reading->faults->len; i++) {
    if (g_array_index(reading->faults, WsFault, i).active)
      raise_alarm(self, &source, &g_array_index(reading->faults, WsFault, i));
  }
}
