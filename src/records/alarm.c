#include "records/alarm.h"

#include <glib/gi18n.h>

#include "model/text.h"

static const WsChoice states[] = {
  [WS_ALARM_STATE_UNACKNOWLEDGED] = { "unacknowledged", N_("Unacknowledged") },
  [WS_ALARM_STATE_CLEARED] = { "cleared", N_("Cleared, unacknowledged") },
  [WS_ALARM_STATE_ACKNOWLEDGED] = { "acknowledged", N_("Acknowledged") },
  [WS_ALARM_STATE_SHELVED] = { "shelved", N_("Shelved") },
  [WS_ALARM_STATE_NORMAL] = { "normal", N_("Normal") },
};

static const gsize texts[] = {
  offsetof(WsAlarm, site),  offsetof(WsAlarm, controller), offsetof(WsAlarm, name),
  offsetof(WsAlarm, label), offsetof(WsAlarm, note),
};

WsAlarm *
ws_alarm_new(const WsAlarm *fields)
{
  WsAlarm *self = g_atomic_rc_box_new(WsAlarm);
  *self = *fields;
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    char **text = G_STRUCT_MEMBER_P(self, texts[i]);
    *text = ws_text_printable(*text != NULL ? *text : "");
  }
  return self;
}

WsAlarm *
ws_alarm_ref(WsAlarm *self)
{
  return g_atomic_rc_box_acquire(self);
}

static void
clear(gpointer self)
{
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(G_STRUCT_MEMBER(char *, self, texts[i]));
}

void
ws_alarm_unref(WsAlarm *self)
{
  g_atomic_rc_box_release_full(self, clear);
}

WsAlarmState
ws_alarm_get_state(const WsAlarm *self)
{
  if (self->shelved_until != 0)
    return WS_ALARM_STATE_SHELVED;
  if (self->acknowledged)
    return self->active ? WS_ALARM_STATE_ACKNOWLEDGED : WS_ALARM_STATE_NORMAL;
  return self->active ? WS_ALARM_STATE_UNACKNOWLEDGED : WS_ALARM_STATE_CLEARED;
}

char *
ws_alarm_dup_key(const WsAlarm *self)
{
  g_autofree char *site = g_ascii_strdown(self->site, -1);
  return g_strdup_printf("%s\n%u\n%s", site, self->address, self->name);
}

char *
ws_alarm_describe_place(const WsAlarm *self)
{
  if (*self->site == '\0')
    return g_strdup(_("Unknown caller"));
  if (*self->controller == '\0')
    return g_strdup(self->site);
  /* Translators: a site, then one of its controllers. */
  return g_strdup_printf(_("%s, %s"), self->site, self->controller);
}

const char *
ws_alarm_state_id(WsAlarmState state)
{
  return states[state].id;
}

const char *
ws_alarm_state_label(WsAlarmState state)
{
  return _(states[state].label);
}
