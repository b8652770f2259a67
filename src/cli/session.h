/* The engine and a main loop, for the subcommands that talk to sites. It prints the trace and the
 * engine's remarks, reports a site that fails, and logs off however the program ends. */
#pragma once

#include "cli/options.h"
#include "cli/status.h"
#include "sites/site-list.h"
#include "watch/engine.h"

typedef struct WsCliSession WsCliSession;

typedef struct {
  WsEventFunc event; /* not for a site that is being left, except for a command's outcome */
  void (*interrupted)(gpointer data); /* once at most; it must see that every site is left */
  gboolean stays; /* it runs until it is stopped, and so publishes to the broker */
} WsCliHandlers;

/* The site that --site names, or the list's only one. Errors are WS_ERROR_INVALID. */
const WsSite *ws_cli_choose_site(const WsSiteList *list, const WsArguments *arguments,
                                 GError **error);

/* There is one in a program. `list` and `handlers` must outlive it. */
WsCliSession *ws_cli_session_new(const WsSiteList *list, const WsArguments *arguments,
                                 WsAccess access, const WsCliHandlers *handlers, gpointer data);
void ws_cli_session_free(WsCliSession *self);

WsEngine *ws_cli_session_get_engine(WsCliSession *self);

/* For work that ends by itself, which a modem's `idle_seconds` must not cut short. */
void ws_cli_session_ignore_idle_time(WsCliSession *self);

/* The handlers get the events of these two, and the signal; the caller runs the main loop. */
void ws_cli_session_answer(WsCliSession *self);
guint ws_cli_session_diagnose(WsCliSession *self, const WsSite *site);

/* A site without controllers gets those that it lists. */
void ws_cli_session_connect(WsCliSession *self, const WsSite *site, WsConnectFlags flags);

/* Logs off from `site`, or from all if it is NULL. Prints `error` unless that is NULL. */
void ws_cli_session_leave(WsCliSession *self, const WsSite *site, const GError *error);

/* Prints `error` unless it is NULL. The first one sets the status. */
void ws_cli_session_fail(WsCliSession *self, const GError *error);

/* Runs until every site has ended. Returns the status of the first failure. */
WsExitStatus ws_cli_session_run(WsCliSession *self);

/* TRUE, with a remark printed, if `event` shows that `site` has no controller to read. */
gboolean ws_cli_site_is_empty(const WsSite *site, const WsEvent *event);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsCliSession, ws_cli_session_free)
