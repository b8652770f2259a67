#include "records/entry.h"

#include <glib/gi18n.h>

#include "model/point.h"
#include "model/text.h"

static const WsChoice kinds[WS_N_ENTRY_KINDS] = {
  [WS_ENTRY_ALARM] = { "alarm", N_("Alarm") },
  [WS_ENTRY_MODE] = { "mode", N_("Mode") },
  [WS_ENTRY_STATUS] = { "status", N_("Status") },
  [WS_ENTRY_TRANSFER] = { "transfer", N_("Transfer") },
  [WS_ENTRY_RUN] = { "run", N_("Engine run") },
  [WS_ENTRY_SIGNAL] = { "signal", N_("Signal") },
  [WS_ENTRY_CALLOUT] = { "callout", N_("Callout") },
  [WS_ENTRY_LINK] = { "link", N_("Link") },
  [WS_ENTRY_LOGON] = { "logon", N_("Logon") },
  [WS_ENTRY_COMMAND] = { "command", N_("Command") },
  [WS_ENTRY_SETTING] = { "setting", N_("Setting") },
  [WS_ENTRY_JOURNAL] = { "journal", N_("Journal") },
};

static const gsize texts[] = {
  offsetof(WsEntry, site),     offsetof(WsEntry, controller), offsetof(WsEntry, name),
  offsetof(WsEntry, value),    offsetof(WsEntry, previous),   offsetof(WsEntry, label),
  offsetof(WsEntry, severity), offsetof(WsEntry, text),       offsetof(WsEntry, access),
  offsetof(WsEntry, user),     offsetof(WsEntry, note),
};

WsEntry *
ws_entry_copy(const WsEntry *self)
{
  WsEntry *copy = g_memdup2(self, sizeof *self);
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    char **text = G_STRUCT_MEMBER_P(copy, texts[i]);
    *text = *text != NULL ? ws_text_printable(*text) : NULL;
  }
  return copy;
}

void
ws_entry_free(WsEntry *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(G_STRUCT_MEMBER(char *, self, texts[i]));
  g_free(self);
}

const char *
ws_entry_kind_id(WsEntryKind kind)
{
  return kinds[kind].id;
}

const char *
ws_entry_kind_label(WsEntryKind kind)
{
  return _(kinds[kind].label);
}
