#include "app/fleet/summary.h"

#include <glib/gi18n.h>

#include "model/text.h"

/* A summary in the making, and the controller that is being looked at. */
typedef struct {
  WsSummary *summary;
  const WsSiteFacts *facts;
  const WsController *controller;
  const WsReading *reading;
  gboolean live;

  gboolean on_utility;
  gboolean on_generator;
  gboolean load_unknown; /* at one of the transfer switches */
  guint generators;
  guint in_auto;
} Work;

/* Of two controllers with the same rank, one that is live is the better place to look. */
static void
raise_rank(Work *work, WsRank rank, gboolean stale)
{
  WsSummary *summary = work->summary;
  if (rank < summary->rank || (rank == summary->rank && (stale || !summary->rank_stale)))
    return;
  summary->rank = rank;
  summary->rank_stale = stale;
  summary->address = rank >= WS_RANK_ATTENTION ? work->controller->address : 0;
}

/* One of the two parts is the list as it was, which is NULL while empty. */
static void
join(char **list, const char *first, const char *second)
{
  g_autofree char *before = *list;
  *list = first != NULL ? g_strjoin("; ", first, second, NULL) : g_strdup(second);
}

static char *
dup_controller_name(const WsController *controller)
{
  return *controller->description != '\0'
             ? ws_text_printable(controller->description)
             : g_strdup_printf(_("Controller %u"), controller->address);
}

/* A reading that is offline has lost its state, but not its faults and its lamps. */
static WsState
last_known_state(const WsReading *reading)
{
  if (ws_reading_is_live(reading))
    return reading->state;
  WsState state = ws_reading_get_flag(reading, "lamp.alarm") ? WS_STATE_ALARM : WS_STATE_NORMAL;
  for (guint i = 0; i < reading->faults->len; i++) {
    const WsFault *fault = &g_array_index(reading->faults, WsFault, i);
    if (fault->active)
      state =
          MAX(state, fault->severity == WS_SEVERITY_SHUTDOWN ? WS_STATE_SHUTDOWN : WS_STATE_ALARM);
  }
  return ws_reading_get_flag(reading, "lamp.shutdown") ? WS_STATE_SHUTDOWN : state;
}

static void
add_alarms(Work *work)
{
  WsSummary *summary = work->summary;
  WsState state = last_known_state(work->reading);
  g_autofree char *labels = ws_reading_list_alarms(work->reading);
  if (state == WS_STATE_NORMAL && *labels == '\0')
    return;

  g_autofree char *name = dup_controller_name(work->controller);
  /* Translators: a controller, then its alarms or its mode. */
  g_autofree char *line =
      g_strdup_printf(_("%s: %s"), name, *labels != '\0' ? labels : ws_state_label(state));
  if (state == WS_STATE_SHUTDOWN && summary->rank < WS_RANK_SHUTDOWN)
    join(&summary->alarms, line, summary->alarms);
  else
    join(&summary->alarms, summary->alarms, line);
  summary->alarms_stale |= !work->live;
  raise_rank(work, state == WS_STATE_SHUTDOWN ? WS_RANK_SHUTDOWN : WS_RANK_ALARM, !work->live);
}

static gboolean
is_stale(const Work *work, const WsPoint *point)
{
  return !work->live || point->quality != WS_QUALITY_GOOD;
}

/* Whatever has an engine is a generator: a transfer switch has a mode too. */
static void
add_generator(Work *work)
{
  WsSummary *summary = work->summary;
  const WsPoint *speed = ws_reading_find(work->reading, "engine.speed");
  if (speed == NULL)
    return;
  work->generators++;
  summary->running += speed->quality != WS_QUALITY_INVALID && speed->number > 0 ? 1 : 0;
  const WsPoint *mode = ws_reading_find(work->reading, "mode");
  if (mode == NULL)
    return;

  summary->generators_stale |= is_stale(work, mode) && mode->quality != WS_QUALITY_INVALID;
  if (mode->quality != WS_QUALITY_INVALID && g_str_equal(mode->text, "auto")) {
    work->in_auto++;
    return;
  }
  g_autofree char *name = dup_controller_name(work->controller);
  g_autofree char *line = g_strdup_printf(
      _("%s: %s"), name, mode->quality != WS_QUALITY_INVALID ? mode->text_label : _("unknown"));
  join(&summary->not_in_auto, summary->not_in_auto, line);
  raise_rank(work, WS_RANK_ATTENTION, !work->live || mode->quality == WS_QUALITY_STALE);
}

static WsLoad
read_load(const WsReading *reading, const char *source)
{
  if (g_str_equal(source, "none"))
    return WS_LOAD_NO_SUPPLY;
  if (g_str_equal(source, "source2") || ws_reading_get_flag(reading, "dual-prime"))
    return WS_LOAD_GENERATOR;
  if (g_str_equal(source, "both"))
    return WS_LOAD_BOTH;
  return g_str_equal(source, "source1") ? WS_LOAD_UTILITY : WS_LOAD_UNKNOWN;
}

static void
add_load(Work *work)
{
  WsSummary *summary = work->summary;
  const WsPoint *source = ws_reading_find(work->reading, "load.source");
  if (source == NULL)
    return;
  WsLoad load = source->quality != WS_QUALITY_INVALID ? read_load(work->reading, source->text)
                                                      : WS_LOAD_UNKNOWN;
  if (load == WS_LOAD_UNKNOWN) {
    work->load_unknown = TRUE;
    return;
  }
  work->on_utility |= load == WS_LOAD_UTILITY;
  work->on_generator |= load == WS_LOAD_GENERATOR;
  summary->load = MAX(summary->load, load);
  if (work->on_utility && work->on_generator)
    summary->load = MAX(summary->load, WS_LOAD_BOTH);
  summary->load_stale |= is_stale(work, source);

  /* With no utility at all, a generator is the everyday supply. */
  if (load == WS_LOAD_NO_SUPPLY ||
      (load != WS_LOAD_UTILITY && !ws_reading_get_flag(work->reading, "dual-prime")))
    raise_rank(work, WS_RANK_ATTENTION, is_stale(work, source));
}

static void
add_contact(Work *work)
{
  const WsSiteFacts *facts = work->facts;
  gboolean in_rounds = facts->contact == WS_CONTACT_ROUNDS;
  if (work->live || (facts->contact != WS_CONTACT_UP && !in_rounds))
    return;
  if (work->reading == NULL) {
    raise_rank(work, WS_RANK_WAITING, FALSE);
  } else if (in_rounds && work->reading->read_at != 0 &&
             !facts->silent[work->controller->address]) {
    raise_rank(work, WS_RANK_RESTING, TRUE);
  } else {
    work->summary->silent++;
    raise_rank(work, WS_RANK_NO_ANSWER, FALSE);
  }
}

static void
add_controller(Work *work)
{
  WsSummary *summary = work->summary;
  const WsReading *reading = work->reading;
  gboolean read = reading != NULL && reading->read_at != 0;
  work->live = read && ws_reading_is_live(reading);
  summary->complete &= read;
  summary->live &= work->live;
  add_contact(work);
  if (!read)
    return;
  summary->read_at =
      summary->read_at != 0 ? MIN(summary->read_at, reading->read_at) : reading->read_at;
  add_alarms(work);
  add_generator(work);
  add_load(work);
}

static WsRank
rank_of_contact(const WsSiteFacts *facts)
{
  if (facts->contact == WS_CONTACT_NONE)
    return WS_RANK_UNWATCHED;
  if (facts->contact == WS_CONTACT_LOST)
    return WS_RANK_NO_ANSWER;
  return facts->contact == WS_CONTACT_CONNECTING || facts->controllers->len == 0 ? WS_RANK_WAITING
                                                                                 : WS_RANK_NORMAL;
}

void
ws_summary_update(WsSummary *self, const WsSiteFacts *facts)
{
  gboolean any = facts->controllers->len > 0;
  ws_summary_clear(self);
  *self = (WsSummary){ .rank = rank_of_contact(facts), .complete = any, .live = any };

  Work work = { self, facts };
  for (guint i = 0; i < facts->controllers->len; i++) {
    work.controller = facts->controllers->pdata[i];
    work.reading = facts->readings[i];
    add_controller(&work);
  }
  if (self->alarms == NULL)
    self->alarms_stale = !self->live;
  if (self->load == WS_LOAD_UTILITY && (!self->complete || work.load_unknown))
    self->load = WS_LOAD_UNKNOWN;
  self->all_in_auto = self->complete && work.generators > 0 && work.in_auto == work.generators;
}

void
ws_summary_clear(WsSummary *self)
{
  g_clear_pointer(&self->alarms, g_free);
  g_clear_pointer(&self->not_in_auto, g_free);
}

guint
ws_summary_get_urgency(const WsSummary *self)
{
  /* Each term outweighs all that follow it. */
  gboolean off_utility = self->load > WS_LOAD_UTILITY;
  return 16 * self->rank + (self->rank_stale ? 0 : 8) + (self->load == WS_LOAD_NO_SUPPLY ? 4 : 0) +
         (off_utility ? 2 : 0) + (self->not_in_auto != NULL ? 1 : 0);
}

const char *
ws_rank_label(WsRank rank)
{
  static const char *const labels[] = {
    [WS_RANK_NORMAL] = N_("Normal"),       [WS_RANK_RESTING] = N_("Was normal"),
    [WS_RANK_WAITING] = N_("Waiting"),     [WS_RANK_UNWATCHED] = N_("Not watched"),
    [WS_RANK_ATTENTION] = N_("Attention"), [WS_RANK_NO_ANSWER] = N_("No answer"),
    [WS_RANK_ALARM] = N_("Alarm"),         [WS_RANK_SHUTDOWN] = N_("Shutdown"),
  };
  return _(labels[rank]);
}

const char *
ws_load_label(WsLoad load)
{
  static const char *const labels[] = {
    [WS_LOAD_UTILITY] = N_("Utility"),
    [WS_LOAD_GENERATOR] = N_("Generator"),
    [WS_LOAD_BOTH] = N_("Both"),
    [WS_LOAD_NO_SUPPLY] = N_("No supply"),
  };
  return load != WS_LOAD_UNKNOWN ? _(labels[load]) : "—";
}
