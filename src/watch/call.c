#include "watch/call.h"

#include <glib/gi18n.h>

#include "model/text.h"
#include "watch/identity.h"

struct WsCall {
  const WsHost *host;
  WsLink *link;
  WsSiteList *list;
  const WsCallListener *listener;
  gpointer data;

  WsLinkUser user;
  WsCallout *callout; /* NULL once it has been emitted */
  WsIdentity *identity;
  gboolean released;

  WsHost session_host; /* passes the session's events through here */
  WsSession *session;
  gboolean unseen;
  guint sweeps;
};

enum {
  /* A CIM may need a moment after the login before its data is valid. */
  MOST_SWEEPS = 2,
};

static void
record(WsCall *self, WsCalloutResult result, const char *problem)
{
  g_autoptr(WsCallout) callout = g_steal_pointer(&self->callout);
  if (callout == NULL)
    return;
  const WsChoice *reason =
      self->session != NULL ? ws_session_get_gateway(self->session)->reason : NULL;
  callout->result = result;
  callout->problem = problem != NULL ? ws_text_printable(problem) : NULL;
  if (reason != NULL) {
    callout->reason = reason->id;
    callout->reason_label = _(reason->label);
  }
  ws_host_emit(self->host, callout->site,
               &(WsEvent){ WS_EVENT_CALLOUT, .incoming = TRUE, .callout = callout }, NULL);
}

static void
note_reading(WsCall *self, WsReading *reading)
{
  const WsController *controller =
      ws_controllers_find(ws_session_get_site(self->session)->controllers, reading->address);
  g_autofree char *title =
      ws_device_dup_title(reading->type, reading->address, controller->description);
  ws_callout_add_reading(self->callout, title, reading);
}

static gboolean
is_all_live(const WsCallout *callout)
{
  for (guint i = 0; i < callout->controllers->len; i++) {
    if (!ws_reading_is_live(g_array_index(callout->controllers, WsCalloutController, i).reading))
      return FALSE;
  }
  return TRUE;
}

static void
on_swept(WsCall *self)
{
  if (++self->sweeps < MOST_SWEEPS && !is_all_live(self->callout))
    return;
  record(self, WS_CALLOUT_COMPLETE, NULL);
  ws_session_hold(self->session, self->unseen ? 0 : self->list->auto_answer.hold_seconds * WS_SEC);
}

static void
on_session_event(const WsEvent *event, gpointer data)
{
  WsCall *self = data;
  WsEvent marked = *event;
  marked.incoming = TRUE;
  if (self->callout != NULL && event->kind == WS_EVENT_SITE && event->state == WS_SITE_IDLE)
    record(self, WS_CALLOUT_INCOMPLETE,
           event->error != NULL ? event->message
                                : _("The call was hung up before the site had been read."));
  if (!self->unseen)
    self->host->emit(&marked, self->host->data);

  if (self->callout != NULL && event->kind == WS_EVENT_READING)
    note_reading(self, event->reading);
  else if (self->callout != NULL && event->kind == WS_EVENT_SWEEP)
    on_swept(self);
}

static void
on_session_ended(WsSession *session, gpointer data)
{
  WsCall *self = data;
  self->listener->ended(self, self->data);
}

static void
give_up(WsCall *self, const char *problem)
{
  record(self, WS_CALLOUT_UNKNOWN, problem);
  if (!self->released)
    ws_link_release(self->link, &self->user);
  self->released = TRUE;
}

static void
on_identified(const WsSite *site, const char *name, gpointer data)
{
  WsCall *self = data;
  self->callout->caller_name = g_strdup(name);
  if (site == NULL) {
    give_up(self, name != NULL
                      ? _("A site that is not in the list called. Add it to see its alarms.")
                      : _("A modem called and did not give its name. If it is one of your sites, "
                          "connect to each to find the alarm."));
    return;
  }

  self->callout->site = g_strdup(site->name);
  self->unseen = self->listener->is_connected(site->name, self->data);
  self->session = ws_session_new(&self->session_host, self->link, site, self->user.connection,
                                 on_session_ended, self);
  ws_session_take_call(self->session);
}

static void
on_lost(const GError *error, gpointer data)
{
  WsCall *self = data;
  g_autofree char *problem =
      g_strdup_printf(_("The caller had not yet given its name. %s"), error->message);
  g_clear_pointer(&self->identity, ws_identity_free);
  give_up(self, problem);
}

static void
on_released(const GError *error, gpointer data)
{
  WsCall *self = data;
  if (error != NULL)
    ws_host_emit(self->host, NULL, &(WsEvent){ WS_EVENT_WARNING }, error);
  self->listener->ended(self, self->data);
}

WsCall *
ws_call_new(const WsHost *host, WsLink *link, const WsSiteList *list, WsCallout *callout,
            const WsCallListener *listener, gpointer data)
{
  static const WsLinkListener link_listener = { .lost = on_lost, .released = on_released };
  WsCall *self = g_new(WsCall, 1);
  *self = (WsCall){ host, link, ws_site_list_copy(list), listener, data, .callout = callout };
  self->session_host = (WsHost){ host->clock, NULL, on_session_event, self, host->records_orders };

  const WsConnection *connection = ws_site_list_get_modem(self->list, NULL);
  self->user =
      (WsLinkUser){ &link_listener, self, connection,
                    ws_family_find("thomson", connection)->quiet_time(connection->settings.baud) };
  ws_link_pass(link, &self->user);
  self->identity = ws_identity_new(self->list, connection, ws_link_get_queue(link),
                                   callout->caller_number, on_identified, self);
  return self;
}

void
ws_call_free(WsCall *self)
{
  record(self, self->session != NULL ? WS_CALLOUT_INCOMPLETE : WS_CALLOUT_UNKNOWN,
         _("Watchstand was closed during the call."));
  g_clear_pointer(&self->identity, ws_identity_free);
  g_clear_pointer(&self->session, ws_session_free);
  ws_site_list_free(self->list);
  g_free(self);
}

WsSession *
ws_call_get_session(const WsCall *self, const char *site)
{
  gboolean seen = self->session != NULL && !self->unseen;
  return seen && ws_site_names_equal(ws_session_get_site(self->session)->name, site) ? self->session
                                                                                     : NULL;
}

void
ws_call_close(WsCall *self)
{
  if (self->session != NULL) {
    ws_session_close(self->session);
    return;
  }
  g_clear_pointer(&self->identity, ws_identity_free);
  give_up(self, _("The call was hung up before the caller had given its name."));
}
