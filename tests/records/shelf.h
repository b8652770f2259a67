/* A journal in a folder of its own, and a scribe that writes to it. */
#pragma once

#include "../engine/rig.h"
#include "watch/scribe.h"

#define MINUTE G_TIME_SPAN_MINUTE
#define HOUR G_TIME_SPAN_HOUR
#define DAY G_TIME_SPAN_DAY

/* 2026-01-05 00:00 UTC. */
#define MONDAY (G_GINT64_CONSTANT(1767571200) * WS_SEC)

typedef struct {
  char *folder;
  char *path;
  WsJournal *journal;
  WsScribe *scribe;
  guint announced;
  guint followed; /* of a rig's events */
} Shelf;

Shelf *shelf_new(void);
void shelf_free(Shelf *self);

/* As a program that is started again. */
void shelf_restart(Shelf *self);

/* Writes what the scribe has. */
void shelf_write(Shelf *self);

/* Records what has happened on the rig since the last call. */
void shelf_follow(Shelf *self, Rig *rig);

/* The `value` of each entry that passes, oldest first, with spaces between. */
char *shelf_list_values(Shelf *self, WsEntryFilter filter);

#define assert_values(shelf, expected, ...)                                                        \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *values_ = shelf_list_values(shelf, (WsEntryFilter){ __VA_ARGS__ });           \
    g_assert_cmpstr(values_, ==, expected);                                                        \
  }                                                                                                \
  G_STMT_END

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Shelf, shelf_free)
