/* A folder in the user's cache for the demo's journal. It is locked while it is in use, so that one
 * whose program was killed can be told from that of a demo in another desktop session. */
#pragma once

#include <glib.h>

typedef struct WsScratch WsScratch;

/* If the folder cannot be made, whoever opens the journal finds that out and tells of it. */
WsScratch *ws_scratch_new(void);
char *ws_scratch_dup_journal_path(const WsScratch *self);

/* Deletes the folder. */
void ws_scratch_free(WsScratch *self);

/* Deletes those that nobody uses. It may block, and may run on any thread. */
void ws_scratch_sweep(void);
