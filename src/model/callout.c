#include "model/callout.h"

#include <glib/gi18n.h>

#include "model/text.h"

static void
clear_controller(gpointer data)
{
  WsCalloutController *controller = data;
  g_free(controller->title);
  ws_reading_unref(controller->reading);
}

static void
clear_callout(gpointer data)
{
  WsCallout *self = data;
  g_free(self->site);
  g_free(self->caller_name);
  g_free(self->caller_number);
  g_free(self->problem);
  g_array_unref(self->controllers);
}

WsCallout *
ws_callout_new(gint64 utc)
{
  WsCallout *self = g_atomic_rc_box_new0(WsCallout);
  self->time = utc;
  self->controllers = g_array_new(FALSE, FALSE, sizeof(WsCalloutController));
  g_array_set_clear_func(self->controllers, clear_controller);
  return self;
}

WsCallout *
ws_callout_ref(WsCallout *self)
{
  return g_atomic_rc_box_acquire(self);
}

void
ws_callout_unref(WsCallout *self)
{
  g_atomic_rc_box_release_full(self, clear_callout);
}

static WsCalloutController *
controller_at(const WsCallout *self, guint index)
{
  return &g_array_index(self->controllers, WsCalloutController, index);
}

void
ws_callout_add_reading(WsCallout *self, const char *title, WsReading *reading)
{
  for (guint i = 0; i < self->controllers->len; i++) {
    const WsReading *earlier = controller_at(self, i)->reading;
    if (earlier->address != reading->address)
      continue;
    if (ws_reading_is_live(earlier) || !ws_reading_is_live(reading))
      return;
    g_array_remove_index(self->controllers, i);
    break;
  }
  WsCalloutController controller = { ws_text_printable(title), ws_reading_ref(reading) };
  g_array_append_val(self->controllers, controller);
}

WsState
ws_callout_get_state(const WsCallout *self)
{
  WsState worst = self->result == WS_CALLOUT_COMPLETE ? WS_STATE_NORMAL : WS_STATE_OFFLINE;
  for (guint i = 0; i < self->controllers->len; i++)
    worst = MAX(worst, controller_at(self, i)->reading->state);
  return worst;
}

char *
ws_callout_describe_caller(const WsCallout *self)
{
  if (self->site != NULL)
    return g_strdup(self->site);

  const char *kind = _("Unknown caller");
  if (self->result == WS_CALLOUT_VOICE)
    kind = _("Voice call");
  else if (self->result == WS_CALLOUT_MISSED)
    kind = _("Missed call");
  const char *known = self->caller_name != NULL ? self->caller_name : self->caller_number;
  return known != NULL ? g_strdup_printf("%s (%s)", kind, known) : g_strdup(kind);
}

static char *
describe_controller(const WsCalloutController *controller)
{
  const WsReading *reading = controller->reading;
  const char *state = ws_state_label(reading->state);
  g_autofree char *alarms = ws_reading_list_alarms(reading);
  if (*alarms == '\0' || !ws_reading_is_live(reading))
    return g_strdup_printf(_("%s: %s."), controller->title, state);
  /* Translators: a controller, its state and its alarms. */
  return g_strdup_printf(_("%s: %s (%s)."), controller->title, state, alarms);
}

char *
ws_callout_describe(const WsCallout *self)
{
  g_autoptr(GPtrArray) sentences = g_ptr_array_new_null_terminated(8, g_free, TRUE);
  for (WsState state = WS_STATE_SHUTDOWN; state > WS_STATE_NORMAL; state--) {
    for (guint i = 0; i < self->controllers->len; i++) {
      if (controller_at(self, i)->reading->state == state)
        g_ptr_array_add(sentences, describe_controller(controller_at(self, i)));
    }
  }
  if (ws_callout_get_state(self) == WS_STATE_NORMAL)
    g_ptr_array_add(sentences, g_strdup(_("No alarm is active now.")));
  if (self->problem != NULL)
    g_ptr_array_add(sentences, g_strdup(self->problem));
  if (self->reason_label != NULL)
    g_ptr_array_add(sentences, g_strdup_printf(_("Reason given: %s."), self->reason_label));
  return g_strjoinv(" ", (char **) sentences->pdata);
}

const char *
ws_callout_result_id(WsCalloutResult result)
{
  static const char *const ids[] = { "complete", "incomplete", "unknown-caller", "voice",
                                     "missed" };
  return ids[result];
}
