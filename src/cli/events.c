#include "cli/json-lines.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "cli/table.h"
#include "cli/times.h"

#include <glib/gi18n.h>

enum {
  PAGE = 1000,
};

static gboolean
add_kind(const char *id, guint *kinds, GError **error)
{
  g_autoptr(GString) ids = g_string_new(NULL);
  for (WsEntryKind kind = 0; kind < WS_N_ENTRY_KINDS; kind++) {
    g_string_append_printf(ids, "%s%s", kind > 0 ? ", " : "", ws_entry_kind_id(kind));
    if (g_ascii_strcasecmp(id, ws_entry_kind_id(kind)) == 0) {
      *kinds |= WS_ENTRY_BIT(kind);
      return TRUE;
    }
  }
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("There is no kind “%s”. Use one of these: %s."),
              id, ids->str);
  return FALSE;
}

static gboolean
make_filter(const WsArguments *arguments, WsEntryFilter *filter, GError **error)
{
  WsPeriod period;
  if (!ws_arguments_get_period(arguments, g_get_real_time(), &period, error))
    return FALSE;
  *filter = (WsEntryFilter){ arguments->text[WS_OPTION_SITE], arguments->number[WS_OPTION_ADDRESS],
                             .from = period.from, .to = period.to,
                             .text = arguments->text[WS_OPTION_TEXT] };
  const char *kinds = arguments->text[WS_OPTION_KIND];
  g_auto(GStrv) ids = g_strsplit(kinds != NULL ? kinds : "", ",", -1);
  for (char **id = ids; *id != NULL; id++) {
    if (!add_kind(g_strstrip(*id), &filter->kinds, error))
      return FALSE;
  }
  return TRUE;
}

static void
print_json(const WsEntry *entry)
{
  json_object *object = ws_json_new_event(entry->time, ws_entry_kind_id(entry->kind), entry->site);
  ws_json_add_integer(object, "id", entry->id);
  if (entry->address != 0)
    ws_json_add_integer(object, "address", entry->address);
  ws_json_add_text(object, "controller", entry->controller);
  ws_json_add_text(object, "name", entry->name);
  ws_json_add_text(object, "label", entry->label);
  ws_json_add_text(object, "value", entry->value);
  ws_json_add_text(object, "previous", entry->previous);
  ws_json_add_time(object, "since", entry->since);
  ws_json_add_text(object, "severity", entry->severity);
  ws_json_add_text(object, "message", entry->text);
  ws_json_add_text(object, "access", entry->access);
  ws_json_add_text(object, "user", entry->user);
  ws_json_add_text(object, "note", entry->note);
  ws_output_json(object);
}

static const char *
or_empty(const char *text)
{
  return text != NULL ? text : "";
}

static void
add_row(WsTable *table, const WsEntry *entry)
{
  g_autofree char *time = ws_cli_format_time(entry->time);
  g_autoptr(GString) text = g_string_new(entry->text);
  if (entry->note != NULL)
    g_string_append_printf(text, _(" · “%s”"), entry->note);
  if (entry->user != NULL)
    g_string_append_printf(text, " · %s", entry->user);
  if (entry->access != NULL)
    g_string_append_printf(text, " (%s)", entry->access);
  ws_table_add_row(table, time, or_empty(entry->site), or_empty(entry->controller),
                   ws_entry_kind_label(entry->kind), text->str, NULL);
}

/* The newest that is left out by --limit, or NULL. */
static gboolean
find_start(WsJournal *journal, WsEntryFilter filter, guint limit, WsEntry **start, GError **error)
{
  filter.most = limit + 1;
  g_autoptr(GPtrArray) newest = ws_journal_read_entries(journal, &filter, error);
  if (newest != NULL && newest->len > limit)
    *start = g_ptr_array_steal_index(newest, limit);
  return newest != NULL;
}

/* `table` is NULL for JSON. */
static gboolean
print_entries(WsJournal *journal, WsEntryFilter filter, guint limit, WsTable *table, guint *count,
              GError **error)
{
  g_autoptr(WsEntry) last = NULL;
  if (limit != 0 && !find_start(journal, filter, limit, &last, error))
    return FALSE;
  filter.oldest_first = TRUE;
  while (!ws_output_is_closed() && (limit == 0 || *count < limit)) {
    filter.after = last;
    filter.most = limit != 0 ? MIN(limit - *count, PAGE) : PAGE;
    g_autoptr(GPtrArray) page = ws_journal_read_entries(journal, &filter, error);
    if (page == NULL || page->len == 0)
      return page != NULL;
    for (guint i = 0; i < page->len; i++) {
      if (table != NULL)
        add_row(table, page->pdata[i]);
      else
        print_json(page->pdata[i]);
    }
    if (table != NULL)
      ws_table_print(table);
    *count += page->len;
    g_clear_pointer(&last, ws_entry_free);
    last = g_ptr_array_steal_index(page, page->len - 1);
  }
  return TRUE;
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  WsEntryFilter filter;
  if (!make_filter(arguments, &filter, &error) ||
      !ws_cli_require_access(WS_ACCESS_READ_ONLY, &error))
    return ws_cli_fail(error);

  g_autoptr(WsTable) table = arguments->given[WS_OPTION_JSON] ? NULL : ws_table_new();
  if (table != NULL)
    ws_table_add_row(table, _("Time"), _("Site"), _("Controller"), _("Kind"), _("Event"), NULL);
  g_autofree char *path = ws_journal_dup_default_path();
  g_autoptr(WsJournal) journal = ws_journal_open(path, &error);
  guint count = 0;
  if (journal == NULL ||
      !print_entries(journal, filter, arguments->number[WS_OPTION_LIMIT], table, &count, &error))
    return ws_cli_fail(error);
  if (count == 0 && table != NULL)
    ws_output_line("%s", _("The journal has no such events."));
  return WS_EXIT_DONE;
}

const WsSubcommand ws_subcommand_events = {
  .name = "events",
  .usage = N_("[--site NAME]"),
  .summary = N_("Show what the journal holds"),
  .details = N_("Shows the journal’s events, oldest first, and connects to nothing. --limit keeps\n"
                "the newest. The kinds are alarm, mode, status, transfer, run, signal, callout,\n"
                "link, logon, command, setting and journal."),
  .options = WS_TAKES(SITE) | WS_TAKES(ADDRESS) | WS_TAKES(KIND) | WS_TAKES(FROM) | WS_TAKES(TO) |
             WS_TAKES(MONTH) | WS_TAKES(TEXT) | WS_TAKES(LIMIT),
  .run = run,
};
