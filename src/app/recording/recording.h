/* The journal as the window's features see it. The demo has one of its own, which is thrown away,
 * and whose first read takes a moment to make its past. When the window moves to another, the
 * engine sends a WS_EVENT_JOURNAL: read again then. */
#pragma once

#include "app/window.h"
#include "records/journal.h"

/* Runs on a worker thread, so it may touch nothing but its arguments. NULL means failure. */
typedef gpointer (*WsJournalReadFunc)(WsJournal *journal, gpointer query, GError **error);

typedef struct {
  WsJournalReadFunc read;
  GDestroyNotify free_query;
  GDestroyNotify free_result;
} WsJournalReader;

/* Takes over `query`. `done` is always called, with G_IO_ERROR_CANCELLED if it was cancelled: then
 * `data` may be gone. */
void ws_recording_read_async(WsWindow *window, const WsJournalReader *reader, gpointer query,
                             GCancellable *cancellable, GAsyncReadyCallback done, gpointer data);
gpointer ws_recording_read_finish(GAsyncResult *result, GError **error);

/* As ws_engine_note(), but into the real journal even while the demo is open. */
void ws_recording_note(WsWindow *window, const WsEntry *entry);
