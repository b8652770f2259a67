#include "cli/answering.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "cli/session.h"
#include "cli/subcommand.h"
#include "cli/watch-log.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <unistd.h>

enum {
  SWEEPS_PATIENCE = 15, /* seconds; the help text and docs/command-line.md give it too */
};

typedef struct {
  guint sweeps;   /* 0 for no end */
  guint patience; /* seconds; 0 for no end */
  WsCliSession *session;
  WsWatchLog *log;
  GHashTable *sites; /* Watched, by name */
  guint reader_source;
  WsAnswering *answering; /* NULL unless it answers between rounds */
  gboolean stopping;
} Watch;

typedef struct {
  Watch *watch;
  const WsSite *site;
  gboolean in_rounds;
  gboolean round_read; /* so the call is being hung up */
  guint sweeps;
  char *problem; /* why there is no contact; NULL while there is, and during the first attempt */

  /* Patience runs from a loss to the next whole sweep, so a link that only flickers ends too. */
  guint patience_source;
  gboolean out_of_patience;
} Watched;

static void
restore_patience(Watched *watched)
{
  g_clear_handle_id(&watched->patience_source, g_source_remove);
  watched->out_of_patience = FALSE;
}

static void
free_watched(gpointer data)
{
  Watched *watched = data;
  restore_patience(watched);
  g_free(watched->problem);
  g_free(watched);
}

static void
give_up(Watched *watched)
{
  g_autoptr(GError) error = g_error_new(WS_ERROR, WS_ERROR_LINK_LOST, _("Gave up on %s. %s"),
                                        watched->site->name, watched->problem);
  ws_cli_session_leave(watched->watch->session, watched->site, error);
}

static gboolean
on_patience_over(gpointer data)
{
  Watched *watched = data;
  watched->patience_source = 0;
  watched->out_of_patience = TRUE;
  if (watched->problem != NULL)
    give_up(watched);
  return G_SOURCE_REMOVE;
}

static void
lose_contact(Watched *watched, const WsEvent *event)
{
  Watch *self = watched->watch;
  if (watched->problem == NULL)
    ws_watch_log_event(self->log, event, "contact-lost", event->message);
  g_free(watched->problem);
  watched->problem = g_strdup(event->message);

  if (watched->out_of_patience)
    give_up(watched);
  else if (self->patience > 0 && watched->patience_source == 0)
    watched->patience_source = g_timeout_add(self->patience * 1000, on_patience_over, watched);
}

static void
regain_contact(Watched *watched, const WsEvent *event)
{
  g_clear_pointer(&watched->problem, g_free);
  g_autofree char *message = g_strdup_printf(_("%s is in contact again."), event->site);
  ws_watch_log_event(watched->watch->log, event, "contact-restored", message);
}

static void
end_round(Watched *watched, const WsEvent *event)
{
  if (event->error != NULL && watched->round_read)
    ws_cli_remark("%s", event->message);
  else if (event->error != NULL)
    lose_contact(watched, event);
  watched->round_read = FALSE;
  ws_watch_log_rest(watched->watch->log, event);
}

static void
follow_state(Watched *watched, const WsEvent *event)
{
  if (event->state == WS_SITE_RECONNECTING)
    lose_contact(watched, event);
  else if (event->state == WS_SITE_CONNECTED && watched->problem != NULL)
    regain_contact(watched, event);
  else if (event->state == WS_SITE_RESTING)
    end_round(watched, event);
  else if (event->state == WS_SITE_IDLE)
    restore_patience(watched);
}

static void
count_sweep(Watched *watched)
{
  Watch *self = watched->watch;
  restore_patience(watched);
  watched->round_read = watched->in_rounds;
  if (self->sweeps > 0 && ++watched->sweeps == self->sweeps)
    ws_cli_session_leave(self->session, watched->site, NULL);
}

/* Leaving a site would cut its own call short, so that waits until answering is over. */
static void
leave_if_stopping(Watch *self)
{
  if (self->stopping && (self->answering == NULL || ws_answering_is_over(self->answering)))
    ws_cli_session_leave(self->session, NULL, NULL);
}

static void
stop(Watch *self, const GError *error)
{
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->sites);
  for (gpointer watched; g_hash_table_iter_next(&iter, NULL, &watched);)
    restore_patience(watched);
  ws_cli_session_fail(self->session, error);
  self->stopping = TRUE;
  if (self->answering != NULL)
    ws_answering_stop(self->answering);
  leave_if_stopping(self);
}

static void
follow_site(Watched *watched, const WsEvent *event)
{
  Watch *self = watched->watch;
  /* Hanging up makes every controller offline, which says nothing about the site. */
  if (event->kind == WS_EVENT_READING && !watched->round_read)
    ws_watch_log_reading(self->log, event);
  else if (event->kind == WS_EVENT_ALARM)
    ws_watch_log_alarm(self->log, event);
  else if (event->kind == WS_EVENT_SITE)
    follow_state(watched, event);
  else if (event->kind == WS_EVENT_SWEEP && watched->problem == NULL)
    count_sweep(watched);
  else if (ws_cli_site_is_empty(watched->site, event))
    ws_cli_session_leave(self->session, watched->site, NULL);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  Watch *self = data;
  if (event->site != NULL && !event->incoming)
    follow_site(g_hash_table_lookup(self->sites, event->site), event);
  else if (self->answering != NULL)
    ws_answering_follow(self->answering, event);

  if (ws_output_is_closed() && !self->stopping)
    stop(self, NULL);
  leave_if_stopping(self);
}

static void
on_interrupted(gpointer data)
{
  Watch *self = data;
  g_autoptr(GError) error = NULL;
  if (self->sweeps > 0)
    g_set_error(&error, WS_ERROR, WS_ERROR_CANCELLED, _("Interrupted before the last sweep."));
  stop(self, error);
}

/* While no site answers nothing is written, so a failed write alone would not tell us. */
static gboolean
on_reader_gone(int fd, GIOCondition condition, gpointer data)
{
  Watch *self = data;
  self->reader_source = 0;
  stop(self, NULL);
  return G_SOURCE_REMOVE;
}

static gboolean
has_rounds(const WsSiteList *list, const WsSite *site)
{
  const WsConnection *connection = ws_site_list_get_connection(list, site);
  return connection->method == WS_METHOD_MODEM && connection->round_seconds > 0;
}

static void
answer_between_rounds(Watch *self, const WsSiteList *list)
{
  if (self->answering != NULL || !list->auto_answer.enabled ||
      ws_site_list_get_modem(list, NULL) == NULL)
    return;
  for (guint i = 0; i < list->sites->len; i++)
    ws_watch_log_expect_site(self->log, ((const WsSite *) list->sites->pdata[i])->name);
  self->answering = ws_answering_new(self->session, self->log, 0, TRUE);
}

static void
finish_answering(WsAnswering *answering)
{
  ws_answering_stop(answering);
  while (!ws_answering_is_over(answering))
    g_main_context_iteration(NULL, TRUE);
  ws_answering_free(answering);
}

static void
add_site(Watch *self, const WsSiteList *list, const WsSite *site, WsConnectFlags flags)
{
  Watched *watched = g_new(Watched, 1);
  *watched = (Watched){ self, site, has_rounds(list, site) };
  g_hash_table_insert(self->sites, site->name, watched);
  ws_watch_log_expect_site(self->log, site->name);
  if (watched->in_rounds) {
    flags |= WS_CONNECT_ROUNDS;
    answer_between_rounds(self, list);
  }
  ws_cli_session_connect(self->session, site, flags);
}

/* `only` is NULL for all the sites. */
static WsExitStatus
watch(const WsSiteList *list, const WsSite *only, const WsArguments *arguments)
{
  g_autoptr(GError) error = NULL;
  WsAccess access = WS_ACCESS_READ_ONLY;
  if (!ws_cli_log_on(WS_ACCESS_READ_ONLY, &access, &error))
    return ws_cli_fail(error);

  static const WsCliHandlers handlers = { on_event, on_interrupted, .stays = TRUE };
  Watch self = {
    .sweeps = arguments->number[WS_OPTION_SWEEPS],
    .patience = arguments->number[WS_OPTION_GIVE_UP],
    .log = ws_watch_log_new(arguments->given[WS_OPTION_JSON]),
    .sites = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_watched),
  };
  if (self.sweeps > 0 && self.patience == 0)
    self.patience = SWEEPS_PATIENCE;
  self.session = ws_cli_session_new(list, arguments, access, &handlers, &self);
  if (self.sweeps > 0)
    ws_cli_session_ignore_idle_time(self.session);
  self.reader_source = g_unix_fd_add(STDOUT_FILENO, G_IO_ERR | G_IO_HUP, on_reader_gone, &self);

  gboolean keep_trying = arguments->given[WS_OPTION_KEEP_TRYING];
  for (guint i = 0; i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    if (only == NULL || site == only)
      add_site(&self, list, site, keep_trying ? WS_CONNECT_KEEP_TRYING : WS_CONNECT_DEFAULT);
  }
  WsExitStatus status = ws_cli_session_run(self.session);
  if (self.answering != NULL)
    finish_answering(self.answering);

  g_clear_handle_id(&self.reader_source, g_source_remove);
  ws_cli_session_free(self.session);
  g_hash_table_unref(self.sites);
  ws_watch_log_free(self.log);
  return status;
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = ws_site_list_load(operands[0], &error);
  if (list == NULL)
    return ws_cli_fail(error);

  /* The list's hold time is for an operator to look, and would keep the next round waiting. */
  list->auto_answer.hold_seconds = 0;
  if (!arguments->given[WS_OPTION_SITE] && list->sites->len > 0)
    return watch(list, NULL, arguments);

  const WsSite *site = ws_cli_choose_site(list, arguments, &error);
  return site != NULL ? watch(list, site, arguments) : ws_cli_fail(error);
}

const WsSubcommand ws_subcommand_watch = {
  .name = "watch",
  .usage = N_("FILE [--site NAME] [--sweeps N] [--keep-trying] [--give-up SECONDS]"),
  .summary = N_("Keep reading one site or all of them"),
  .details = N_("Keeps reading every site of the list, or the one named, until it is interrupted.\n"
                "It prints a line for each reading, and when contact is lost or comes back.\n"
                "Modem sites with “round_seconds” are called in rounds.\n"
                "With --sweeps, a site is given up after 15 seconds out of contact."),
  .min_operands = 1,
  .max_operands = 1,
  .options = WS_TAKES(SITE) | WS_TAKES(SWEEPS) | WS_TAKES(KEEP_TRYING) | WS_TAKES(GIVE_UP),
  .run = run,
};
