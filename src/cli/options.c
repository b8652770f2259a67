#include "cli/options.h"

#include "cli/table.h"
#include "model/error.h"
#include "sites/site.h"

#include <glib/gi18n.h>

enum {
  SECONDS_IN_A_WEEK = 7 * 24 * 60 * 60,
};

typedef struct {
  const char *name;
  const char *help;
  const char *placeholder; /* NULL if it takes no value */
  guint max;               /* if the value is a number */
  gboolean may_be_zero;
  char letter;
} Row;

static const Row rows[WS_N_OPTIONS] = {
  [WS_OPTION_SITE] = { "site", N_("The site, by its name in the list"), N_("NAME") },
  [WS_OPTION_ADDRESS] = { "address", N_("The controller’s address"), "N", WS_MAX_ADDRESS },
  [WS_OPTION_YES] = { "yes", N_("Confirm a command that can move an engine or a load") },
  [WS_OPTION_SWEEPS] = { "sweeps", N_("End when each site has been read N times"), "N", G_MAXINT },
  [WS_OPTION_KEEP_TRYING] = { "keep-trying", N_("Keep trying even if the first attempt fails") },
  [WS_OPTION_GIVE_UP] = { "give-up", N_("Leave a site that has been out of contact for this long"),
                          N_("SECONDS"), SECONDS_IN_A_WEEK },
  [WS_OPTION_CALLS] = { "calls", N_("End when N calls have been hung up"), "N", G_MAXINT },
  [WS_OPTION_HOLD] = { "hold", N_("Keep reading a caller for this long"), N_("SECONDS"),
                       WS_MAX_CALL_SECONDS, .may_be_zero = TRUE },
  [WS_OPTION_FROM] = { "from", N_("From this time: 2026-01-05, “2026-01-05 14:03”, 12h or 7d"),
                       N_("TIME") },
  [WS_OPTION_TO] = { "to", N_("Up to this time, or to the end of this day"), N_("TIME") },
  [WS_OPTION_MONTH] = { "month", N_("One month, such as 2026-01"), N_("MONTH") },
  [WS_OPTION_KIND] = { "kind", N_("Only these kinds, with commas between them"), N_("KIND") },
  [WS_OPTION_TEXT] = { "text", N_("Only what has this text in it"), N_("TEXT") },
  [WS_OPTION_LIMIT] = { "limit", N_("No more than N"), "N", G_MAXINT },
  [WS_OPTION_NOTE] = { "note", N_("A note for the journal"), N_("TEXT") },
  [WS_OPTION_FOR] = { "for", N_("For this long, such as 30m, 8h or 2d"), N_("SPAN") },
  [WS_OPTION_FORMAT] = { "format", N_("text, csv or pdf"), N_("FORMAT") },
  [WS_OPTION_OUTPUT] = { "output", N_("Write to this file"), N_("PATH") },
  [WS_OPTION_PAPER] = { "paper", N_("letter or a4, in place of the locale’s"), N_("SIZE") },
  [WS_OPTION_PORT] = { "port", N_("The serial port of a new list"), N_("PORT") },
  [WS_OPTION_MODEM] = { "modem", N_("A new list dials its sites") },
  [WS_OPTION_JSON] = { "json", N_("Print one JSON object a line") },
  [WS_OPTION_TRACE] = { "trace", N_("Print each frame on standard error") },
  [WS_OPTION_HELP] = { "help", N_("Show this help"), .letter = 'h' },
  [WS_OPTION_VERSION] = { "version", N_("Show the version") },
};

static char *
to_utf8(const char *text)
{
  char *converted = g_locale_to_utf8(text, -1, NULL, NULL, NULL);
  return converted != NULL ? converted : g_utf8_make_valid(text, -1);
}

/* GOption's own numbers would read the address 010 as eight, and let a second value win. */
static gboolean
take_value(WsArguments *self, WsOption option, GStrv values, GError **error)
{
  const Row *row = &rows[option];
  if (values[1] != NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("--%s is given twice. Give it once."),
                row->name);
    return FALSE;
  }
  self->given[option] = TRUE;
  self->text[option] = to_utf8(values[0]);
  self->bytes[option] = g_strdup(values[0]);

  guint min = row->may_be_zero ? 0 : 1;
  guint64 number = 0;
  if (row->max > 0 && !g_ascii_string_to_unsigned(values[0], 10, min, row->max, &number, NULL)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("--%s takes a whole number from %u to %u, not “%s”."), row->name, min, row->max,
                self->text[option]);
    return FALSE;
  }
  self->number[option] = (guint) number;
  return TRUE;
}

static gboolean
split(WsArguments *self, char **argv, GStrv values[WS_N_OPTIONS], GError **error)
{
  GOptionEntry entries[WS_N_OPTIONS + 2] = {
    [WS_N_OPTIONS] = { G_OPTION_REMAINING, .arg = G_OPTION_ARG_FILENAME_ARRAY, &self->words },
  };
  for (guint i = 0; i < WS_N_OPTIONS; i++) {
    gboolean is_flag = rows[i].placeholder == NULL;
    entries[i] = (GOptionEntry){ rows[i].name, rows[i].letter,
                                 .arg = is_flag ? G_OPTION_ARG_NONE : G_OPTION_ARG_FILENAME_ARRAY,
                                 is_flag ? (gpointer) &self->given[i] : (gpointer) &values[i] };
  }

  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_option_context_set_help_enabled(context, FALSE);
  g_option_context_add_main_entries(context, entries, NULL);
  g_auto(GStrv) copy = g_strdupv(argv);
  g_autoptr(GError) failure = NULL;
  if (g_option_context_parse_strv(context, &copy, &failure))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("%s. See “watchstand-cli --help”."),
              failure->message);
  return FALSE;
}

gboolean
ws_arguments_parse(WsArguments *self, char **argv, GError **error)
{
  GStrv values[WS_N_OPTIONS] = { NULL };
  gboolean parsed = split(self, argv, values, error);
  for (WsOption option = 0; option < WS_N_OPTIONS; option++) {
    if (parsed && values[option] != NULL)
      parsed = take_value(self, option, values[option], error);
    g_strfreev(values[option]);
  }
  if (self->words == NULL)
    self->words = g_new0(char *, 1);
  return parsed;
}

void
ws_arguments_clear(WsArguments *self)
{
  g_strfreev(self->words);
  for (guint i = 0; i < WS_N_OPTIONS; i++) {
    g_free(self->text[i]);
    g_free(self->bytes[i]);
  }
}

const char *
ws_arguments_find_stray(const WsArguments *self, guint options)
{
  for (guint i = 0; i < WS_N_OPTIONS; i++) {
    if (self->given[i] && (options & 1U << i) == 0)
      return rows[i].name;
  }
  return NULL;
}

void
ws_options_print_help(guint options)
{
  g_autoptr(WsTable) table = ws_table_new();
  for (guint i = 0; i < WS_N_OPTIONS; i++) {
    if ((options & 1U << i) == 0)
      continue;
    const char *placeholder = rows[i].placeholder != NULL ? _(rows[i].placeholder) : "";
    g_autofree char *usage = g_strdup_printf("--%s %s", rows[i].name, placeholder);
    ws_table_add_row(table, "", g_strchomp(usage), _(rows[i].help), NULL);
  }
  ws_table_print(table);
}
