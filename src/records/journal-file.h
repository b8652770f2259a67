/* What the journal's writer needs to know of the file itself. */
#pragma once

#include "records/journal.h"

/* Whether the file has been deleted, renamed or replaced since it was opened. */
gboolean ws_journal_has_moved(WsJournal *self);

gboolean ws_journal_is_read_only(WsJournal *self);

/* WsAlarm, or NULL: what can be read of the alarm list of a journal that cannot be opened in the
 * usual way, which needs room on the disk. */
GPtrArray *ws_journal_peek_alarms(const char *path);

/* Differs from the last answer if another connection has written meanwhile. */
gint64 ws_journal_get_data_version(WsJournal *self);

gint64 ws_journal_get_last_entry_id(WsJournal *self);

/* As ws_journal_free(), but leaves every byte of the file as it is. */
void ws_journal_abandon(WsJournal *self);

/* Renames a damaged journal that is not open. Returns its new path. */
char *ws_journal_set_aside(const char *path, gint64 now, GError **error);
