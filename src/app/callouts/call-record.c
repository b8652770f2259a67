#include "app/callouts/call-record.h"

#include <glib/gi18n.h>

#include "model/text.h"

static guint
find_worst_address(const WsCallout *callout)
{
  WsState worst = WS_STATE_NORMAL;
  guint address = 0;
  for (guint i = 0; i < callout->controllers->len; i++) {
    const WsReading *reading = g_array_index(callout->controllers, WsCalloutController, i).reading;
    if (reading->state > worst) {
      worst = reading->state;
      address = reading->address;
    }
  }
  return address;
}

WsCallRecord *
ws_call_record_new(const WsCallout *callout, gboolean demo)
{
  WsCallRecord *self = g_atomic_rc_box_new(WsCallRecord);
  *self = (WsCallRecord){
    .time = callout->time,
    .state = ws_callout_get_state(callout),
    .caller = ws_callout_describe_caller(callout),
    .description = ws_callout_describe(callout),
    .site = g_strdup(callout->site),
    .address = find_worst_address(callout),
    .demo = demo,
  };
  return self;
}

WsCallRecord *
ws_call_record_new_logged(const WsCalloutLogEntry *entry)
{
  WsCallRecord *self = g_atomic_rc_box_new(WsCallRecord);
  *self = (WsCallRecord){
    .time = entry->time,
    .state = entry->state,
    .caller = ws_text_printable(entry->caller),
    .description = ws_text_printable(entry->description),
    .site = g_strdup(entry->caller),
  };
  return self;
}

WsCallRecord *
ws_call_record_ref(WsCallRecord *self)
{
  return g_atomic_rc_box_acquire(self);
}

static void
clear(gpointer data)
{
  WsCallRecord *self = data;
  g_free(self->caller);
  g_free(self->description);
  g_free(self->site);
}

void
ws_call_record_unref(gpointer self)
{
  g_atomic_rc_box_release_full(self, clear);
}

char *
ws_call_record_dup_title(const WsCallRecord *self)
{
  g_autofree char *title = self->site != NULL ? g_strdup_printf(_("Callout from %s"), self->caller)
                                              : g_strdup(self->caller);
  return self->demo ? g_strdup_printf(_("Demo: %s"), title) : g_steal_pointer(&title);
}

char *
ws_call_record_dup_time(const WsCallRecord *self)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(self->time / G_TIME_SPAN_SECOND);
  /* Translators: a date and a time, as for strftime. */
  return time != NULL ? g_date_time_format(time, _("%Y-%m-%d %H:%M:%S")) : g_strdup("");
}
