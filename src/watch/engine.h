/* The engine as a front end sees it. The work is done on a thread of its own: each call here
 * copies its arguments, posts them and returns at once. Sites are named as in the site list. */
#pragma once

#include "forward/settings.h"
#include "model/setting.h"
#include "records/entry.h"
#include "sites/access.h"
#include "sites/site-list.h"
#include "watch/event.h"
#include "watch/orders.h"

typedef struct WsEngine WsEngine;

/* Events come in order, in the main context that is the calling thread's default. */
WsEngine *ws_engine_new(WsEventFunc func, gpointer data);

/* Logs off from every site first, and waits for that: a few seconds at worst. No event follows. */
void ws_engine_free(WsEngine *self);

/* For a front end that shows a reading as the present, and not with its time: one that has waited
 * too long to be delivered comes stale. */
void ws_engine_expire_late_readings(WsEngine *self);

/* Master until it is set. */
void ws_engine_set_access(WsEngine *self, WsAccess access);
void ws_engine_set_trace(WsEngine *self, gboolean enabled);

/* Logs in and keeps reading the site's controllers. Sites on one port take turns. A connection ends
 * in one WS_SITE_IDLE event. By bypass, a site with no controllers has its lone one found, and told
 * as WS_EVENT_DISCOVERY.
 *
 * For a site that is connected already, this only changes the flags and does as
 * ws_engine_stay_connected(). So a site in rounds is called now and kept up by leaving
 * WS_CONNECT_ROUNDS out, and is sent back to its rounds by giving that again. If such a site calls
 * in between, the WS_SITE_IDLE of its call is marked `incoming`, and the rounds go on. */
void ws_engine_connect(WsEngine *self, const WsSite *site, const WsConnection *connection,
                       WsConnectFlags flags);

/* Also cancels a connection that is being made. Live readings go stale before WS_SITE_IDLE. */
void ws_engine_disconnect(WsEngine *self, const char *site);

/* Replaces the WsController array of a connected site. */
void ws_engine_set_controllers(WsEngine *self, const char *site, const GPtrArray *controllers);

/* The controller in view, which is read more often than the rest; 0 for none. */
void ws_engine_set_focus(WsEngine *self, const char *site, guint address);

/* Passes an order to the command gate. Exactly one WS_EVENT_COMMAND carries the id returned. If its
 * error is WS_ERROR_UNCONFIRMED, nothing was sent: its message names the site, the controller and
 * the effect. Show that, and if the operator agrees, order again with `confirmed` set. */
guint ws_engine_command(WsEngine *self, const WsOrder *order);

/* Reads or changes the settings of the site's CIM, through the same gate. Exactly one
 * WS_EVENT_SETTINGS carries the id returned. If its error is WS_ERROR_UNCONFIRMED, nothing was
 * written: show its message, and if the operator agrees, order again with `confirmed` set. */
guint ws_engine_configure(WsEngine *self, const char *site, const WsSettingsOrder *order);

/* Answers the list's modem, whatever `auto_answer.enabled` says, and writes each call to its log
 * file. Call it again when the list is edited, and with NULL to stop; a call that is up goes on.
 * A site that calls is connected as by ws_engine_connect(), in events marked `incoming`, and is
 * hung up after the hold time. A list with no modem gives WS_ANSWER_OFF with an error. */
void ws_engine_answer(WsEngine *self, const WsSiteList *list, WsAnswerFlags flags);

/* Keeps up a call that is counting down: ends a callout's hold, and starts the idle time anew. */
void ws_engine_stay_connected(WsEngine *self, const char *site);

/* Looks for a silent site at the likely speeds and CIM IDs, by reads alone. It keeps the line until
 * it has finished, which can take a minute or two. Its WS_EVENT_DIAGNOSIS events carry the id. */
guint ws_engine_diagnose(WsEngine *self, const WsSite *site, const WsConnection *connection);

/* It finishes with WS_ERROR_CANCELLED. */
void ws_engine_cancel_diagnosis(WsEngine *self, guint id);

/* Records in the journal at `path` from now on, or from when the sites that are logging off have
 * gone, which new connections wait for. Until the first call nothing is recorded. An alarm, a
 * callout or an order is then held until it is on the disk, but for a second at most. */
void ws_engine_record(WsEngine *self, const char *path, WsRecordFlags flags);

/* Applies settings that have just been saved. */
void ws_engine_set_record_settings(WsEngine *self, const WsRecordSettings *settings);

/* Records a logon, or a change to one of the program's own settings. The time, the user and the
 * access level are filled in. */
void ws_engine_note(WsEngine *self, const WsEntry *entry);

/* The changes come as WS_EVENT_ALARM_LIST, and a refusal as WS_EVENT_WARNING. */
void ws_engine_handle_alarms(WsEngine *self, const WsAlarmOrder *order);

/* The site's history and alarms go on under its new name, unless that has a history already. A
 * change of name through ws_engine_configure() needs no call. */
void ws_engine_rename_site(WsEngine *self, const char *site, const char *new_name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsEngine, ws_engine_free)
