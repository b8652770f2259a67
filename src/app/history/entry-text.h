/* An entry of the journal in words. */
#pragma once

#include "model/reading.h"
#include "records/entry.h"

/* An alarm or a shutdown if it tells of one that has come; else normal. */
WsState ws_entry_get_urgency(const WsEntry *entry);

/* Its kind, made finer for alarms: "Shutdown", "Cleared". */
const char *ws_entry_get_word(const WsEntry *entry);

/* Of its alarm or point. Never NULL. */
const char *ws_entry_get_label(const WsEntry *entry);

/* Its text, or less where that would only repeat the word. May be NULL. */
const char *ws_entry_get_story(const WsEntry *entry);

/* "By alice (Master). Note: Fuel ordered", or as much of that as it has. NULL for none of it. */
char *ws_entry_dup_signature(const WsEntry *entry);

/* Adds a line of cells between tabs, none of which a spreadsheet would run. */
void ws_entry_append_row(const WsEntry *entry, GTimeZone *zone, GString *rows);
