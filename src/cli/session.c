#include "cli/session.h"

#include "cli/interrupt.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "model/text.h"
#include "records/journal.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <unistd.h>

enum {
  NAMES_SHOWN = 10,
};

struct WsCliSession {
  const WsSiteList *list;
  const WsCliHandlers *handlers;
  gpointer data;

  WsEngine *engine;
  guint interrupt_source;
  GHashTable *wanted; /* names of the sites that have not ended and are not being left */
  guint connections;  /* whose last event is still to come */
  WsExitStatus status;
  gboolean ignores_idle_time;
  gboolean has_other_work; /* than its connections */
};

static char *
list_names(const WsSiteList *list)
{
  GString *names = g_string_new(NULL);
  for (guint i = 0; i < MIN(list->sites->len, NAMES_SHOWN); i++) {
    const WsSite *site = list->sites->pdata[i];
    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", site->name);
  }
  if (list->sites->len > NAMES_SHOWN)
    g_string_append(names, ", …");
  return g_string_free(names, FALSE);
}

const WsSite *
ws_cli_choose_site(const WsSiteList *list, const WsArguments *arguments, GError **error)
{
  const char *name = arguments->text[WS_OPTION_SITE];
  if (name == NULL && list->sites->len == 1)
    return list->sites->pdata[0];
  const WsSite *site = name != NULL ? ws_site_list_find(list, name) : NULL;
  if (site != NULL)
    return site;

  g_autofree char *names = list_names(list);
  if (list->sites->len == 0)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("The site list has no sites. Add one first."));
  else if (name == NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The list has more than one site. Choose one with --site: %s."), names);
  else
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The list has no site named “%s”. Choose one of these: %s."), name, names);
  return NULL;
}

void
ws_cli_session_fail(WsCliSession *self, const GError *error)
{
  if (error == NULL)
    return;
  WsExitStatus status = ws_cli_fail(error);
  if (self->status == WS_EXIT_DONE)
    self->status = status;
}

/* A message about a port does not say which of the sites it has cost. */
static void
fail_site(WsCliSession *self, const char *site, const GError *cause)
{
  g_autoptr(GError) error = cause != NULL ? g_error_copy(cause) : NULL;
  if (error != NULL && self->list->sites->len > 1 && !g_str_has_prefix(error->message, site))
    g_prefix_error(&error, "%s: ", site);
  ws_cli_session_fail(self, error);
}

static void
print_trace(const WsEvent *event)
{
  g_autofree char *time = ws_format_timestamp(event->time);
  g_autofree char *line = g_strconcat(time, " ", event->message, NULL);
  ws_cli_write_aside(line, "\n");
}

/* A call takes long enough for someone at a terminal to wonder. */
static gboolean
shows_steps(const WsCliSession *self, const char *name)
{
  const WsSite *site = isatty(STDERR_FILENO) ? ws_site_list_find(self->list, name) : NULL;
  return site != NULL && ws_site_list_get_connection(self->list, site)->method == WS_METHOD_MODEM;
}

static void
follow_state(WsCliSession *self, const WsEvent *event, gboolean wanted)
{
  gboolean worth_saying =
      wanted && (event->state == WS_SITE_CONNECTED ||
                 (event->state == WS_SITE_CONNECTING && shows_steps(self, event->site)));
  if (event->state == WS_SITE_IDLE) {
    self->connections--;
    g_hash_table_remove(self->wanted, event->site);
    /* After the work is done it can only be about hanging up, which does not undo the work. */
    worth_saying = TRUE;
  }

  if (event->state == WS_SITE_IDLE && wanted && event->error != NULL)
    fail_site(self, event->site, event->error);
  else if (worth_saying && event->message != NULL)
    ws_cli_remark("%s", event->message);
}

/* An order to disconnect that met the site's own call has ended only that call, not its rounds. */
static void
leave_after_call(WsCliSession *self, const WsEvent *event)
{
  if (event->kind == WS_EVENT_SITE && event->state == WS_SITE_IDLE && self->connections > 0 &&
      !g_hash_table_contains(self->wanted, event->site))
    ws_engine_disconnect(self->engine, event->site);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  WsCliSession *self = data;
  if (event->kind == WS_EVENT_TRACE) {
    print_trace(event);
  } else if (event->kind == WS_EVENT_WARNING || event->kind == WS_EVENT_TROUBLE) {
    if (event->message != NULL)
      ws_cli_remark("%s", event->message);
  } else if (event->site == NULL || event->incoming || event->kind == WS_EVENT_DIAGNOSIS) {
    leave_after_call(self, event);
    self->handlers->event(event, self->data);
  } else {
    gboolean wanted = g_hash_table_contains(self->wanted, event->site);
    if (event->kind == WS_EVENT_SITE)
      follow_state(self, event, wanted);
    if (wanted || event->kind == WS_EVENT_COMMAND)
      self->handlers->event(event, self->data);
  }
}

static gboolean
on_interrupt(int fd, GIOCondition condition, gpointer data)
{
  WsCliSession *self = data;
  self->interrupt_source = 0;
  if (self->has_other_work || g_hash_table_size(self->wanted) > 0)
    self->handlers->interrupted(self->data);
  return G_SOURCE_REMOVE;
}

WsCliSession *
ws_cli_session_new(const WsSiteList *list, const WsArguments *arguments, WsAccess access,
                   const WsCliHandlers *handlers, gpointer data)
{
  WsCliSession *self = g_new(WsCliSession, 1);
  *self = (WsCliSession){ list, handlers, data };
  self->wanted = g_hash_table_new(g_str_hash, g_str_equal);

  ws_interrupt_catch();
  self->interrupt_source =
      g_unix_fd_add_full(G_PRIORITY_HIGH, ws_interrupt_get_fd(), G_IO_IN, on_interrupt, self, NULL);
  self->engine = ws_engine_new(on_event, self);
  ws_engine_set_access(self->engine, access);
  g_autofree char *journal = ws_journal_dup_default_path();
  ws_engine_record(self->engine, journal, handlers->stays ? WS_RECORD_DEFAULT : WS_RECORD_BRIEFLY);
  ws_cli_record_logon(self->engine);
  ws_engine_set_trace(self->engine, arguments->given[WS_OPTION_TRACE]);
  return self;
}

void
ws_cli_session_free(WsCliSession *self)
{
  ws_engine_free(self->engine);
  g_clear_handle_id(&self->interrupt_source, g_source_remove);
  g_hash_table_unref(self->wanted);
  g_free(self);
}

WsEngine *
ws_cli_session_get_engine(WsCliSession *self)
{
  return self->engine;
}

void
ws_cli_session_ignore_idle_time(WsCliSession *self)
{
  self->ignores_idle_time = TRUE;
}

void
ws_cli_session_answer(WsCliSession *self)
{
  self->has_other_work = TRUE;
  ws_engine_answer(self->engine, self->list, WS_ANSWER_DEFAULT);
}

guint
ws_cli_session_diagnose(WsCliSession *self, const WsSite *site)
{
  self->has_other_work = TRUE;
  return ws_engine_diagnose(self->engine, site, ws_site_list_get_connection(self->list, site));
}

void
ws_cli_session_connect(WsCliSession *self, const WsSite *site, WsConnectFlags flags)
{
  g_hash_table_add(self->wanted, site->name);
  self->connections++;
  WsConnection connection = *ws_site_list_get_connection(self->list, site);
  if (self->ignores_idle_time || (flags & WS_CONNECT_ROUNDS) != 0)
    connection.idle_seconds = 0;
  ws_engine_connect(self->engine, site, &connection, flags | WS_CONNECT_ADOPT);
}

static gboolean
disconnect(gpointer name, gpointer value, gpointer engine)
{
  ws_engine_disconnect(engine, name);
  return TRUE;
}

void
ws_cli_session_leave(WsCliSession *self, const WsSite *site, const GError *error)
{
  if (site == NULL)
    g_hash_table_foreach_remove(self->wanted, disconnect, self->engine);
  else if (g_hash_table_remove(self->wanted, site->name))
    ws_engine_disconnect(self->engine, site->name);
  ws_cli_session_fail(self, error);
}

WsExitStatus
ws_cli_session_run(WsCliSession *self)
{
  while (self->connections > 0)
    g_main_context_iteration(NULL, TRUE);
  return self->status;
}

gboolean
ws_cli_site_is_empty(const WsSite *site, const WsEvent *event)
{
  if (event->kind != WS_EVENT_DISCOVERY || event->controllers->len + site->controllers->len > 0)
    return FALSE;
  ws_cli_remark(_("%s answers, but lists no controllers. Check their wiring, or add them to the "
                  "site list."),
                site->name);
  return TRUE;
}
