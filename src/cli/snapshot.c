#include "cli/snapshot.h"

#include "cli/logon.h"
#include "cli/order-usage.h"
#include "cli/session.h"

#include <glib/gi18n.h>

typedef struct {
  WsSite *site;
  guint address; /* 0 for all */
  WsCliSession *session;
  WsReading *readings[WS_MAX_ADDRESS + 1];
} Visit;

/* On a slow line a reading can expire before the sweep ends. It is kept, as it bears its time. */
static void
keep(Visit *self, WsReading *reading)
{
  WsReading **slot = &self->readings[reading->address];
  if (ws_reading_is_live(*slot) && !ws_reading_is_live(reading))
    return;
  g_clear_pointer(slot, ws_reading_unref);
  *slot = ws_reading_ref(reading);
}

static void
adopt(Visit *self, const WsEvent *event)
{
  if (self->site->controllers->len > 0)
    return;
  g_ptr_array_unref(self->site->controllers);
  self->site->controllers = ws_controllers_copy(event->controllers);

  g_autoptr(GError) error = NULL;
  if (self->address != 0
          ? !ws_cli_check_address(self->site->name, self->address, event->controllers, &error)
          : ws_cli_site_is_empty(self->site, event))
    ws_cli_session_leave(self->session, self->site, error);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  Visit *self = data;
  if (event->kind == WS_EVENT_READING &&
      (self->address == 0 || event->reading->address == self->address))
    keep(self, event->reading);
  else if (event->kind == WS_EVENT_DISCOVERY)
    adopt(self, event);
  else if (event->kind == WS_EVENT_SWEEP)
    ws_cli_session_leave(self->session, self->site, NULL);
  else if (event->kind == WS_EVENT_SITE && event->state == WS_SITE_RECONNECTING)
    ws_cli_session_leave(self->session, self->site, event->error);
}

static void
on_interrupted(gpointer data)
{
  Visit *self = data;
  g_autoptr(GError) error = g_error_new(WS_ERROR, WS_ERROR_CANCELLED,
                                        _("Interrupted before %s was read."), self->site->name);
  ws_cli_session_leave(self->session, self->site, error);
}

/* Drops the other controllers, which would only make the call longer. */
static gboolean
narrow(WsSite *site, guint address, GError **error)
{
  if (address == 0 || site->controllers->len == 0)
    return TRUE;
  if (!ws_cli_check_address(site->name, address, site->controllers, error))
    return FALSE;
  WsController *only = ws_controller_copy(ws_controllers_find(site->controllers, address));
  g_ptr_array_set_size(site->controllers, 0);
  g_ptr_array_add(site->controllers, only);
  return TRUE;
}

static WsExitStatus
visit_site(Visit *self, const WsSiteList *list, const WsArguments *arguments)
{
  g_autoptr(GError) error = NULL;
  WsAccess access = WS_ACCESS_READ_ONLY;
  if (!narrow(self->site, self->address, &error) ||
      !ws_cli_log_on(WS_ACCESS_READ_ONLY, &access, &error))
    return ws_cli_fail(error);

  static const WsCliHandlers handlers = { on_event, on_interrupted };
  g_autoptr(WsCliSession) session = ws_cli_session_new(list, arguments, access, &handlers, self);
  self->session = session;
  ws_cli_session_ignore_idle_time(session);
  ws_cli_session_connect(session, self->site, WS_CONNECT_DEFAULT);
  return ws_cli_session_run(session);
}

WsExitStatus
ws_snapshot_take(WsSnapshot *self, const char *path, const WsArguments *arguments)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = ws_site_list_load(path, &error);
  const WsSite *site = list != NULL ? ws_cli_choose_site(list, arguments, &error) : NULL;
  if (site == NULL)
    return ws_cli_fail(error);

  Visit visit = { ws_site_copy(site), arguments->number[WS_OPTION_ADDRESS] };
  WsExitStatus status = visit_site(&visit, list, arguments);
  *self =
      (WsSnapshot){ visit.site, g_ptr_array_new_with_free_func((GDestroyNotify) ws_reading_unref) };
  for (guint address = 0; address <= WS_MAX_ADDRESS; address++) {
    if (visit.readings[address] != NULL)
      g_ptr_array_add(self->readings, visit.readings[address]);
  }
  if (status != WS_EXIT_DONE)
    ws_snapshot_clear(self);
  return status;
}

void
ws_snapshot_clear(WsSnapshot *self)
{
  g_clear_pointer(&self->site, ws_site_free);
  g_clear_pointer(&self->readings, g_ptr_array_unref);
}
