#include "app/alarms/announcer.h"

#include <glib/gi18n.h>

#include "app/alarms/board.h"
#include "app/notices/alert.h"
#include "app/notices/notifier.h"

enum {
  MOST_NAMED = 4,
};

struct WsAnnouncer {
  WsDocument *document;
  WsAlarmBoard *announced; /* and still to be acknowledged */
  GHashTable *told_calls;  /* in lower case: sites that are still on the line after their callout */
  gboolean has_news;
  char *body; /* as last told; NULL while there is no notice */
};

/* The notice */

static int
compare(gconstpointer a, gconstpointer b)
{
  return ws_alarm_compare_gravity(a, b);
}

static char *
dup_title(WsAnnouncer *self, const WsAlarm *worst, guint count)
{
  g_autofree char *title = NULL;
  if (count > 1 || *worst->site == '\0')
    title = g_strdup_printf(ngettext("%u new alarm", "%u new alarms", count), count);
  else
    title = g_strdup_printf(worst->severity == WS_SEVERITY_SHUTDOWN ? _("Shutdown at %s")
                                                                    : _("Alarm at %s"),
                            worst->site);
  return ws_document_get_demo(self->document) != NULL ? g_strdup_printf(_("Demo: %s"), title)
                                                      : g_steal_pointer(&title);
}

static char *
dup_body(const GList *alarms, guint count)
{
  GString *body = g_string_new(NULL);
  for (guint i = 0; alarms != NULL && i < MOST_NAMED; alarms = alarms->next, i++) {
    g_autofree char *line = ws_alarm_describe(alarms->data);
    g_string_append_printf(body, "%s%s", i > 0 ? "\n" : "", line);
  }
  if (count > MOST_NAMED) {
    guint more = count - MOST_NAMED;
    g_string_append_c(body, '\n');
    g_string_append_printf(body, ngettext("And %u more", "And %u more", more), more);
  }
  return g_string_free(body, FALSE);
}

/* The words do not say whether an alarm has cleared, so one that chatters leaves them alone. */
static void
update_notice(WsAnnouncer *self)
{
  GHashTable *table = ws_alarm_board_get_alarms(self->announced);
  guint count = g_hash_table_size(table);
  g_autoptr(GList) alarms = g_list_sort(g_hash_table_get_values(table), compare);
  g_autofree char *told = g_steal_pointer(&self->body);
  gboolean is_news = self->has_news;
  self->has_news = FALSE;
  if (alarms == NULL) {
    ws_notifier_set_standing(ws_notifier_get_default(), NULL, FALSE);
    return;
  }

  g_autofree char *title = dup_title(self, alarms->data, count);
  self->body = dup_body(alarms, count);
  if (is_news || g_strcmp0(told, self->body) != 0)
    ws_notifier_set_standing(ws_notifier_get_default(),
                             &(WsNotice){ WS_ALARM_NOTICE, title, self->body, _("Show Alarms") },
                             is_news);
}

/* Events */

/* A callout tells of what was found when the site called, and not of what comes later in the call.
 */
static gboolean
is_told_by_callout(WsAnnouncer *self, const WsEvent *event)
{
  const WsAlarm *alarm = event->change.alarm;
  if (g_str_equal(alarm->name, WS_ALARM_UNREAD_CALL))
    return g_strcmp0(event->change.what, WS_ALARM_RAISED) == 0;
  g_autofree char *site = g_ascii_strdown(alarm->site, -1);
  return event->incoming && !g_hash_table_contains(self->told_calls, site);
}

static void
follow_change(WsAnnouncer *self, const WsEvent *event)
{
  WsAlarm *alarm = event->change.alarm;
  if (!ws_alarm_is_waiting(alarm)) {
    ws_alarm_board_remove(self->announced, alarm);
  } else if (event->change.announce && !is_told_by_callout(self, event)) {
    ws_alarm_board_put(self->announced, alarm);
    self->has_news = TRUE;
    ws_alert_sound();
  }
}

void
ws_announcer_follow(WsAnnouncer *self, const WsEvent *event)
{
  if (event->kind == WS_EVENT_ALARM_LIST) {
    follow_change(self, event);
  } else if (event->kind == WS_EVENT_CALLOUT && event->site != NULL) {
    g_hash_table_add(self->told_calls, g_ascii_strdown(event->site, -1));
  } else if (event->kind == WS_EVENT_SITE) {
    g_autofree char *site = g_ascii_strdown(event->site, -1);
    g_hash_table_remove(self->told_calls, site);
  }
}

WsAnnouncer *
ws_announcer_new(WsDocument *document)
{
  WsAnnouncer *self = g_new(WsAnnouncer, 1);
  *self = (WsAnnouncer){ g_object_ref(document), ws_alarm_board_new(),
                         g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL) };
  g_signal_connect_swapped(self->announced, "changed", G_CALLBACK(update_notice), self);
  return self;
}

void
ws_announcer_free(WsAnnouncer *self)
{
  g_object_unref(self->document);
  g_object_unref(self->announced);
  g_hash_table_unref(self->told_calls);
  g_free(self->body);
  g_free(self);
}
