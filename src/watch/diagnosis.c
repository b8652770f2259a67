#include "watch/diagnosis.h"

#include <glib/gi18n.h>

#include "devices/driver.h"
#include "line/hayes.h"
#include "model/error.h"

enum {
  FACTORY_ID = 1,
  LAST_LIKELY_ID = 10,
  LAST_ID = 247,
  QUICK_TIMEOUT_MS = 200,
  SLOW_TIMEOUT_MS = 5500, /* more than the longest response delay */
};

typedef struct {
  guint baud;
  WsParity parity;
  guint id;
  guint timeout_ms;
} Attempt;

struct WsDiagnosis {
  const WsHost *host;
  WsLink *link;
  guint id;
  WsSite *site;
  WsConnection *connection;
  WsDiagnosisEndFunc ended;
  gpointer data;

  WsSite *probe;     /* as it is being tried */
  WsConnection *way; /* likewise */
  WsLinkUser user;
  WsGateway *gateway;
  gboolean releasing;

  GArray *attempts;
  guint position;
  gboolean narrowed; /* something has answered, so only the ID is still in question */
  WsTrafficCounts at_start;
  guint64 replies_before; /* this attempt */

  gboolean finished;
  gboolean found;
  GError *error;
};

static const Attempt *
current(const WsDiagnosis *self)
{
  return &g_array_index(self->attempts, Attempt, self->position);
}

static const WsTrafficCounts *
counts(const WsDiagnosis *self)
{
  return ws_queue_get_counts(ws_link_get_queue(self->link));
}

static void
add(WsDiagnosis *self, Attempt attempt)
{
  for (guint i = 0; i < self->attempts->len; i++) {
    const Attempt *other = &g_array_index(self->attempts, Attempt, i);
    if (other->baud == attempt.baud && other->parity == attempt.parity && other->id == attempt.id &&
        other->timeout_ms >= attempt.timeout_ms)
      return;
  }
  g_array_append_val(self->attempts, attempt);
}

/* Only on a direct line is the speed ours to choose. */
static void
add_speeds(WsDiagnosis *self, WsParity parity, guint id)
{
  static const guint likeliest_first[] = { 9600, 19200, 4800, 2400, 14400, 1200 };
  for (gsize i = 0; self->way->method == WS_METHOD_DIRECT && i < G_N_ELEMENTS(likeliest_first); i++)
    add(self, (Attempt){ likeliest_first[i], parity, id, QUICK_TIMEOUT_MS });
}

static void
add_ids(WsDiagnosis *self, const Attempt *like, guint last)
{
  Attempt attempt = *like;
  if (self->way->method == WS_METHOD_DIRECT)
    attempt.timeout_ms = QUICK_TIMEOUT_MS;
  for (attempt.id = FACTORY_ID; attempt.id <= last; attempt.id++)
    add(self, attempt);
}

static void
plan(WsDiagnosis *self)
{
  const WsPortSettings *port = &self->connection->settings;
  Attempt usual = { port->baud, port->parity, self->site->cim_id,
                    (guint) (ws_connection_get_timeout(self->connection) / WS_MSEC) };
  add(self, usual);
  add(self, (Attempt){ usual.baud, usual.parity, usual.id, SLOW_TIMEOUT_MS });
  add_speeds(self, port->parity, usual.id);
  add_ids(self, &usual, LAST_LIKELY_ID);
  for (WsParity parity = WS_PARITY_NONE; parity <= WS_PARITY_ODD; parity++) {
    add_speeds(self, parity, usual.id);
    add_speeds(self, parity, FACTORY_ID);
  }
  for (guint id = FACTORY_ID; id <= LAST_LIKELY_ID; id++)
    add_speeds(self, WS_PARITY_NONE, id);
}

static void
on_step(const char *message, gpointer data)
{
  const WsDiagnosis *self = data;
  WsEvent event = { WS_EVENT_DIAGNOSIS, .message = (char *) message, .command_id = self->id };
  ws_host_emit(self->host, self->site->name, &event, NULL);
}

static void
release(WsDiagnosis *self)
{
  self->gateway->family->forget(self->gateway);
  if (!self->releasing)
    ws_link_release(self->link, &self->user);
  self->releasing = TRUE;
}

/* Takes over `error`. */
static void
finish(WsDiagnosis *self, GError *error)
{
  if (self->finished) {
    g_clear_error(&error);
    return;
  }
  self->finished = TRUE;
  self->error = error;
  release(self);
}

/* TRUE if the port has to be opened anew for it. */
static gboolean
take_up(WsDiagnosis *self)
{
  const Attempt *attempt = current(self);
  WsPortSettings *port = &self->way->settings;
  gboolean reopen = port->baud != attempt->baud || port->parity != attempt->parity;
  port->baud = attempt->baud;
  port->parity = attempt->parity;
  self->way->timeout_ms = attempt->timeout_ms;
  self->probe->cim_id = attempt->id;
  self->user.quiet = self->gateway->family->quiet_time(attempt->baud);
  return reopen;
}

static void
ask(gpointer data)
{
  WsDiagnosis *self = data;
  g_autofree char *way = ws_connection_describe(self->way);
  g_autofree char *step =
      current(self)->timeout_ms == SLOW_TIMEOUT_MS
          ? g_strdup(_("Waiting longer, in case the CIM is slow"))
          : g_strdup_printf(_("Trying CIM ID %u on %s"), self->probe->cim_id, way);
  on_step(step, self);
  self->replies_before = counts(self)->replies;
  ws_queue_set_timeout(ws_link_get_queue(self->link), ws_connection_get_timeout(self->way));
  self->gateway->family->identify(self->gateway);
}

static GError *
explain_silence(const WsDiagnosis *self)
{
  const WsTrafficCounts *now = counts(self);
  const WsTrafficCounts *then = &self->at_start;
  const char *finding =
      _("Nothing at all came back, at any likely speed or CIM ID. Check the CIM’s power, and that "
        "the cable is a null-modem cable on Port 2. A CIM also stays silent while it is calling "
        "out, and one older than version 3.0 never answers.");
  if (self->narrowed)
    finding = _("A Modbus device answers on this line, but not as a CIM 3.0 under any ID. Check "
                "that this is the right line.");
  else if (now->noise_bytes + now->bad_checks + now->late_replies >
           then->noise_bytes + then->bad_checks + then->late_replies)
    finding = _("Something is on the line, but no reply could be read at any likely speed. Check "
                "the data bits and stop bits, the wiring and its shield, and on RS-485 that the "
                "two wires are not swapped.");
  else if (now->echoes > then->echoes)
    finding = _("Only our own requests came back, so the adapter works but no CIM answered. Check "
                "the CIM’s power and the wiring from the adapter on.");
  return g_error_new_literal(WS_ERROR, WS_ERROR_NO_ANSWER, finding);
}

static void
on_asked(const GError *error, gpointer data)
{
  WsDiagnosis *self = data;
  if (error == NULL) {
    self->found = TRUE;
    finish(self, NULL);
    return;
  }
  if (!self->narrowed && counts(self)->replies > self->replies_before) {
    self->narrowed = TRUE;
    g_array_set_size(self->attempts, self->position + 1);
    add_ids(self, current(self), LAST_ID);
  }

  if (self->position + 1 == self->attempts->len) {
    finish(self, explain_silence(self));
    return;
  }
  self->position++;
  if (take_up(self))
    release(self);
  else
    ask(self);
}

static void
on_lost(const GError *error, gpointer data)
{
  finish(data, g_error_copy(error));
}

static char *
describe_finding(WsDiagnosis *self, gboolean *differs)
{
  const char *name = self->gateway->name;
  const Attempt *attempt = current(self);
  const WsPortSettings *port = &self->connection->settings;
  gboolean slow = attempt->timeout_ms == SLOW_TIMEOUT_MS;
  g_autofree char *way = ws_connection_describe(self->way);
  if (!slow)
    self->way->timeout_ms = self->connection->timeout_ms;
  *differs = slow || attempt->baud != port->baud || attempt->parity != port->parity ||
             attempt->id != self->site->cim_id;

  GString *text = g_string_new(NULL);
  g_string_append_printf(text, _("A CIM answers to ID %u on %s."), attempt->id, way);
  g_string_append_c(text, ' ');
  if (slow)
    g_string_append(text, _("It is slow, and needs a longer reply timeout."));
  else
    g_string_append(text, *differs ? _("The site list has other settings.")
                                   : _("Those are the settings in the site list."));
  if (name != NULL && !ws_site_names_equal(name, self->site->name)) {
    g_string_append_c(text, ' ');
    g_string_append_printf(text, _("It is named “%s”, not “%s”, so it may be another site."), name,
                           self->site->name);
    g_free(self->probe->name);
    self->probe->name = g_strdup(name);
  }
  return g_string_free(text, FALSE);
}

static void
on_released(const GError *error, gpointer data)
{
  WsDiagnosis *self = data;
  self->releasing = FALSE;
  if (!self->finished) {
    ws_link_request(self->link, &self->user);
    ws_link_hurry(self->link, &self->user);
    return;
  }

  gboolean differs = FALSE;
  g_autofree char *finding = self->found ? describe_finding(self, &differs) : NULL;
  WsEvent event = { WS_EVENT_DIAGNOSIS,
                    .message = finding,
                    .command_id = self->id,
                    .finished = TRUE,
                    .updated = differs ? self->probe : NULL,
                    .connection = differs ? self->way : NULL };
  if (error != NULL)
    ws_host_emit(self->host, NULL, &(WsEvent){ WS_EVENT_WARNING }, error);
  ws_host_emit(self->host, self->site->name, &event, self->error);
  self->ended(self, self->data);
}

gboolean
ws_diagnosis_check(const WsSite *site, const WsConnection *connection, GError **error)
{
  if (ws_family_find(site->family, connection)->identify != NULL)
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
              _("Only a connection to a CIM can be diagnosed. For a bypass, use Find under Add "
                "Controller."));
  return FALSE;
}

WsDiagnosis *
ws_diagnosis_new(const WsHost *host, WsLink *link, guint id, const WsSite *site,
                 const WsConnection *connection, WsDiagnosisEndFunc ended, gpointer data)
{
  static const WsLinkListener link_listener = { on_step, ask, on_lost, on_released };
  static const WsGatewayListener gateway_listener = { on_step, on_asked };
  const WsFamily *family = ws_family_find(site->family, connection);

  WsDiagnosis *self = g_new(WsDiagnosis, 1);
  *self = (WsDiagnosis){ host,
                         link,
                         id,
                         ws_site_copy(site),
                         ws_connection_copy(connection),
                         ended,
                         data,
                         ws_site_copy(site),
                         ws_connection_copy(connection) };
  self->user = (WsLinkUser){ &link_listener, self, self->way,
                             .number = ws_hayes_dial_string(site->phone, NULL) };
  self->gateway = family->create(&(WsGateway){ family, self->probe, self->way,
                                               ws_link_get_queue(link), &gateway_listener, self });
  self->attempts = g_array_new(FALSE, FALSE, sizeof(Attempt));
  self->at_start = *counts(self);
  plan(self);
  take_up(self);
  ws_link_request(link, &self->user);
  return self;
}

void
ws_diagnosis_free(WsDiagnosis *self)
{
  self->gateway->family->free(self->gateway);
  ws_site_free(self->site);
  ws_site_free(self->probe);
  ws_connection_free(self->connection);
  ws_connection_free(self->way);
  g_array_unref(self->attempts);
  g_clear_error(&self->error);
  g_free(self->user.number);
  g_free(self);
}

guint
ws_diagnosis_get_id(const WsDiagnosis *self)
{
  return self->id;
}

void
ws_diagnosis_cancel(WsDiagnosis *self)
{
  finish(self, g_error_new(WS_ERROR, WS_ERROR_CANCELLED, _("The diagnosis was cancelled.")));
}
