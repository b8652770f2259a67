#include "app/history/entry-text.h"

#include <glib/gi18n.h>

#include "app/history/local-time.h"
#include "model/text.h"
#include "records/alarm.h"
#include "sites/access.h"

static const WsChoice alarm_words[] = {
  { WS_ALARM_CLEARED, N_("Cleared") },   { WS_ALARM_ACKNOWLEDGED, N_("Acknowledged") },
  { WS_ALARM_SHELVED, N_("Shelved") },   { WS_ALARM_UNSHELVED, N_("Unshelved") },
  { WS_ALARM_WITHDRAWN, N_("Removed") },
};

WsState
ws_entry_get_urgency(const WsEntry *entry)
{
  gboolean raised = entry->kind == WS_ENTRY_ALARM && g_strcmp0(entry->value, WS_ALARM_RAISED) == 0;
  if (!raised && (entry->kind != WS_ENTRY_CALLOUT || entry->severity == NULL))
    return WS_STATE_NORMAL;
  gboolean shutdown = g_strcmp0(entry->severity, ws_severity_id(WS_SEVERITY_SHUTDOWN)) == 0;
  return shutdown ? WS_STATE_SHUTDOWN : WS_STATE_ALARM;
}

const char *
ws_entry_get_word(const WsEntry *entry)
{
  if (entry->kind != WS_ENTRY_ALARM)
    return ws_entry_kind_label(entry->kind);
  for (gsize i = 0; i < G_N_ELEMENTS(alarm_words); i++) {
    if (g_strcmp0(entry->value, alarm_words[i].id) == 0)
      return _(alarm_words[i].label);
  }
  gboolean shutdown = ws_entry_get_urgency(entry) == WS_STATE_SHUTDOWN;
  return ws_severity_label(shutdown ? WS_SEVERITY_SHUTDOWN : WS_SEVERITY_ALARM);
}

const char *
ws_entry_get_label(const WsEntry *entry)
{
  if (entry->label != NULL)
    return entry->label;
  return entry->name != NULL ? entry->name : "";
}

/* "Mode: Auto" stands beside the word "Mode". */
static const char *
skip_word(const WsEntry *entry)
{
  g_autofree char *start = g_strconcat(ws_entry_get_word(entry), ": ", NULL);
  gboolean repeats = entry->text != NULL && g_str_has_prefix(entry->text, start);
  return repeats ? entry->text + strlen(start) : entry->text;
}

const char *
ws_entry_get_story(const WsEntry *entry)
{
  /* Only its text says for how long an alarm was shelved. */
  gboolean told = entry->kind == WS_ENTRY_ALARM && g_strcmp0(entry->value, WS_ALARM_SHELVED) != 0;
  return told && entry->label != NULL ? entry->label : skip_word(entry);
}

static const char *
get_level(const WsEntry *entry)
{
  for (WsAccess access = 0; access < WS_N_ACCESS_LEVELS; access++) {
    if (g_strcmp0(entry->access, ws_access_id(access)) == 0)
      return ws_access_label(access);
  }
  return entry->access;
}

static char *
dup_author(const WsEntry *entry)
{
  const char *level = get_level(entry);
  if (entry->user != NULL && level != NULL)
    /* Translators: a user's name, and their level of access. */
    return g_strdup_printf(_("By %s (%s)."), entry->user, level);
  if (entry->user != NULL || level != NULL)
    return g_strdup_printf(_("By %s."), entry->user != NULL ? entry->user : level);
  return NULL;
}

char *
ws_entry_dup_signature(const WsEntry *entry)
{
  g_autofree char *author = dup_author(entry);
  if (entry->note == NULL || *entry->note == '\0')
    return g_steal_pointer(&author);
  g_autofree char *note = g_strdup_printf(_("Note: %s"), entry->note);
  return author != NULL ? g_strjoin(" ", author, note, NULL) : g_steal_pointer(&note);
}

/* A quotation mark at the start would be taken off on pasting, and could uncover a formula. */
static void
append_cell(GString *rows, const char *text)
{
  g_autofree char *cell = ws_text_printable(text != NULL ? text : "");
  g_autofree char *plain = g_strchug(g_utf8_normalize(cell, -1, G_NORMALIZE_NFKC));
  if (*plain != '\0' && strchr("=+-@\"", *plain) != NULL)
    g_string_append_c(rows, '\'');
  g_string_append(rows, cell);
}

void
ws_entry_append_row(const WsEntry *entry, GTimeZone *zone, GString *rows)
{
  g_autofree char *time = ws_time_format(zone, entry->time);
  const char *cells[] = {
    time,
    ws_entry_get_word(entry),
    entry->site,
    entry->controller,
    ws_entry_get_story(entry),
    entry->user,
    get_level(entry),
    entry->note,
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cells); i++) {
    append_cell(rows, cells[i]);
    g_string_append_c(rows, i + 1 < G_N_ELEMENTS(cells) ? '\t' : '\n');
  }
}
