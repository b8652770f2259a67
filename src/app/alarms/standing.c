#include "app/alarms/standing.h"

#include "app/window-private.h"

static const WsController *
find_listed(const WsAlarm *alarm, WsWindow *window)
{
  const WsSite *site = ws_document_find_site(window->document, alarm->site);
  return site != NULL ? ws_controllers_find(site->controllers, alarm->address) : NULL;
}

gboolean
ws_alarm_is_live(const WsAlarm *alarm, WsWindow *window)
{
  const WsLiveSite *site = ws_live_sites_get(window->live, alarm->site);
  if (g_str_equal(alarm->name, WS_ALARM_UNREAD_CALL)) /* it is over as soon as it comes */
    return TRUE;
  if (alarm->address == 0)
    return alarm->active ? ws_live_site_is_in_use(site) : site->link == WS_LINK_CONNECTED;

  const WsController *controller =
      site->reported != NULL ? ws_controllers_find(site->reported, alarm->address) : NULL;
  if (controller == NULL)
    controller = find_listed(alarm, window);
  if (controller == NULL || site->link != WS_LINK_CONNECTED)
    return FALSE;
  const WsReading *reading = ws_live_sites_get_reading(window->live, alarm->site, controller);
  return g_str_equal(alarm->name, WS_ALARM_NO_CONTACT) ? reading != NULL
                                                       : ws_reading_is_live(reading);
}

gboolean
ws_alarm_is_orphan(const WsAlarm *alarm, WsWindow *window)
{
  if (ws_document_get_list(window->document) == NULL)
    return FALSE;
  if (alarm->address == 0)
    return ws_document_find_site(window->document, alarm->site) == NULL;
  return find_listed(alarm, window) == NULL && !ws_alarm_is_live(alarm, window);
}
