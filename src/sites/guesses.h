/* The tally of wrong passwords, which all of a user's processes share. */
#pragma once

#include <glib.h>

typedef struct {
  gint64 count;
  gint64 last; /* UTC */
} WsTally;

typedef struct WsGuesses WsGuesses;

/* Others wait until it is closed, so guesses made side by side are counted one by one. If the file
 * cannot be written the tally lasts only as long as the process: a full disk locks nobody out. */
WsGuesses *ws_guesses_open(const char *path, gint64 now);
void ws_guesses_close(WsGuesses *self);

WsTally ws_guesses_get(const WsGuesses *self);
void ws_guesses_set(WsGuesses *self, WsTally tally);

/* From the time at which it was opened. */
GTimeSpan ws_guesses_get_wait(const WsGuesses *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsGuesses, ws_guesses_close)
