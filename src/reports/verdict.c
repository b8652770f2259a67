#include "reports/verdict.h"

#include <glib/gi18n.h>

#include "reports/wording.h"

typedef struct {
  const WsRun *run;
  const WsTestRule *rule;
  gboolean rated;
  WsResult result;
  GString *reasons;
} Judge;

static const WsChoice results[] = {
  [WS_RESULT_NO_RUN] = { "no-run", N_("No run seen") },
  [WS_RESULT_NOT_MET] = { "not-met", N_("Not met") },
  [WS_RESULT_INCOMPLETE] = { "incomplete", N_("Incomplete") },
  [WS_RESULT_NOT_PROVEN] = { "not-proven", N_("Not proven") },
  [WS_RESULT_PASSED] = { "passed", N_("Passed") },
};

const char *
ws_result_id(WsResult result)
{
  return results[result].id;
}

const char *
ws_result_label(WsResult result)
{
  return _(results[result].label);
}

char *
ws_run_describe_gaps(const WsRun *run)
{
  GString *text = g_string_new(NULL);
  g_autofree char *unwatched = ws_format_duration(MAX(run->unwatched, G_TIME_SPAN_SECOND));
  if (run->spell.begin.earliest == 0)
    ws_add_sentence(text, _("The start was not seen."));
  if (run->spell.going)
    ws_add_sentence(text, _("The run is still going on."));
  else if (run->spell.end.earliest == 0)
    ws_add_sentence(text, _("The stop was not seen."));
  if (run->unwatched > 0 && !run->spell.going)
    ws_add_sentence(text, _("The generator was not watched for %s of the run."), unwatched);
  if (run->transfer != WS_TRANSFER_NO_SWITCH && !run->switch_watched)
    ws_add_sentence(text, _("The transfer switch was not watched throughout."));
  if (run->figures.holes && run->watched)
    ws_add_sentence(text, _("Readings of the load are missing or have expired."));
  return g_string_free(text, FALSE);
}

/* Returns where to put the reason. */
static GString *
rule_out(Judge *self, WsResult best)
{
  self->result = MIN(self->result, best);
  return self->reasons;
}

static void
judge_watching(Judge *self)
{
  const WsRun *run = self->run;
  g_autofree char *gaps = ws_run_describe_gaps(run);
  if (*gaps != '\0' || !run->watched)
    ws_add_sentence(rule_out(self, WS_RESULT_INCOMPLETE), "%s", gaps);
}

static void
judge_load(Judge *self)
{
  const WsRun *run = self->run;
  const WsTestRule *rule = self->rule;
  GTimeSpan needed = rule->minutes * G_TIME_SPAN_MINUTE;
  WsRange held = run->figures.at_percent;
  if (!self->rated && rule->percent > 0)
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_PROVEN),
                    _("The site list gives no rating for the generator."));
  if (held.least >= needed || !run->watched)
    return;

  g_autofree char *minutes = ws_format_minutes(held);
  if (held.most >= needed && !run->figures.holes)
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_PROVEN),
                    _("The readings cannot tell whether the load lasted the full %u min."),
                    rule->minutes);
  else if (held.most >= needed)
    rule_out(self, WS_RESULT_INCOMPLETE);
  else if (run->figures.under_load.most == 0)
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_MET), _("The generator carried no load."));
  else if (self->rated && rule->percent > 0)
    ws_add_sentence(
        rule_out(self, WS_RESULT_NOT_MET),
        _("The load stayed at %u%% or more for %s min without a break; the rule asks for %u min."),
        rule->percent, minutes, rule->minutes);
  else
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_MET),
                    _("The load lasted %s min without a break; the rule asks for %u min."), minutes,
                    rule->minutes);
}

static void
judge_transfer_time(Judge *self)
{
  const WsRun *run = self->run;
  guint seconds = self->rule->transfer_seconds;
  GTimeSpan limit = seconds * G_TIME_SPAN_SECOND;
  g_autofree char *taken = ws_format_seconds(run->transfer_time);
  if (run->joined_late)
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_PROVEN),
                    _("The switch transferred the load before this generator was running."));
  else if (run->transfer == WS_TRANSFER_UNTIMED)
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_PROVEN), _("The transfer could not be timed."));
  else if (run->transfer_time.least > limit)
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_MET),
                    _("The transfer took %s s; the rule allows %u s."), taken, seconds);
  else if (run->transfer_time.most > limit)
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_PROVEN),
                    _("The transfer took %s s, which may or may not be within %u s."), taken,
                    seconds);
  else if (run->was_running)
    ws_add_sentence(
        rule_out(self, WS_RESULT_NOT_PROVEN),
        _("The engine was running already, so the transfer time leaves out its start."));
}

static void
judge_transfer(Judge *self)
{
  const WsRun *run = self->run;
  switch (run->transfer) {
  case WS_TRANSFER_NO_SWITCH:
    ws_add_sentence(rule_out(self, WS_RESULT_NOT_PROVEN),
                    _("The site list gives no transfer switch for the generator."));
    break;
  case WS_TRANSFER_DUAL_PRIME:
    ws_add_sentence(
        rule_out(self, WS_RESULT_NOT_PROVEN),
        _("The transfer switch is set to dual prime, so there is no utility to transfer from."));
    break;
  case WS_TRANSFER_NOT_SEEN:
    if (run->watched && run->switch_watched)
      ws_add_sentence(rule_out(self, WS_RESULT_NOT_MET),
                      _("The switch did not transfer the load."));
    else
      rule_out(self, WS_RESULT_INCOMPLETE);
    break;
  case WS_TRANSFER_UNTIMED:
  case WS_TRANSFER_TIMED:
    if (self->rule->transfer_seconds > 0)
      judge_transfer_time(self);
    break;
  }
}

WsVerdict
ws_run_judge(const WsRun *run, const WsTestRule *rule, const WsMeters *meters)
{
  Judge self = { run, rule, meters->rating > 0, WS_RESULT_PASSED, g_string_new(NULL) };
  if (run->failed_to_start) {
    ws_add_sentence(rule_out(&self, WS_RESULT_NOT_MET), _("The engine did not start."));
  } else {
    if (run->shut_down)
      ws_add_sentence(rule_out(&self, WS_RESULT_NOT_MET), _("There was a shutdown."));
    judge_watching(&self);
    judge_load(&self);
    judge_transfer(&self);
  }
  return (WsVerdict){ self.result, g_string_free(self.reasons, FALSE) };
}

void
ws_verdict_clear(WsVerdict *self)
{
  g_clear_pointer(&self->reasons, g_free);
}
