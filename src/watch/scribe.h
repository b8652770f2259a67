/* Turns the engine's events into what the journal keeps, and keeps the alarm list. It does no I/O
 * and has no clock, so a test or the demo can feed it any past:
 *
 *   ws_scribe_follow(scribe, event);  for each event, in order
 *   batch = ws_scribe_take(scribe, TRUE);
 *   ws_journal_write(journal, batch, &error);
 *
 * Of a reading it needs `time` and `read_at`, which must advance together. */
#pragma once

#include "records/alarm-book.h"
#include "records/batch.h"
#include "sites/access.h"
#include "watch/event.h"

typedef struct WsScribe WsScribe;

/* `changed` hears of each change to the alarm list, and may be NULL. */
WsScribe *ws_scribe_new(WsAlarmChangeFunc changed, gpointer data);
void ws_scribe_free(WsScribe *self);

WsAlarmBook *ws_scribe_get_alarms(WsScribe *self);

/* Who gives the orders from now on. */
void ws_scribe_set_operator(WsScribe *self, WsAccess access, const char *user);

void ws_scribe_follow(WsScribe *self, const WsEvent *event);

/* Adds an entry about something that the operator did. */
void ws_scribe_note(WsScribe *self, const WsEntry *entry);

/* Fails with WS_ERROR_ACCESS if the operator may not. */
gboolean ws_scribe_handle_alarms(WsScribe *self, const WsAlarmOrder *order, gint64 time,
                                 GError **error);

/* The site's records go on under its new name. */
void ws_scribe_rename(WsScribe *self, const char *site, const char *new_name, gint64 time);

/* For a journal that has lost what it was told: the next batches tell all that still holds. */
void ws_scribe_start_over(WsScribe *self);

/* All that has gathered since the last call, or NULL if that is nothing. */
WsBatch *ws_scribe_take(WsScribe *self, gboolean with_samples);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsScribe, ws_scribe_free)
