/* What goes into the journal in one transaction. */
#pragma once

#include "records/journal.h"
#include "records/retention.h"

/* A numeric point, as readings describe it. The texts are static or interned. */
typedef struct {
  const char *name;
  const char *label;
  const char *unit;
  guint decimals;
} WsColumn;

typedef struct {
  gint64 time;
  double value;
  guint column;
  gboolean after_gap;
} WsCell;

/* What one controller has read, without a break and within one minute of the clock. */
typedef struct {
  char *site;
  guint address;
  WsPeriod watched; /* starts where the stretch before it ended, if there was no break */
  gboolean running; /* the reports will need it */
  GArray *columns;  /* WsColumn */
  GArray *cells;    /* WsCell, by time */
} WsStretch;

typedef struct {
  char *site;
  char *new_name;
} WsRenaming;

/* Written in the order of its members. */
typedef struct {
  GPtrArray *controllers; /* WsKnownController: new ones, and those whose title has changed */
  GPtrArray *entries;     /* WsEntry */
  GArray *alarms;         /* WsAlarmChange; one with no `what` is stored if it is missing */
  GPtrArray *stretches;   /* WsStretch */
  WsRenaming renaming;    /* both NULL if there is none */
  gboolean urgent;        /* it must be on the disk, and not only in the system's cache */
} WsBatch;

WsBatch *ws_batch_new(void);
void ws_batch_free(WsBatch *self);
gboolean ws_batch_is_empty(const WsBatch *self);

/* These copy. */
void ws_batch_add_controller(WsBatch *self, const WsKnownController *controller);
void ws_batch_add_entry(WsBatch *self, const WsEntry *entry);
void ws_batch_add_alarm(WsBatch *self, const WsAlarmChange *change);

WsStretch *ws_stretch_new(const char *site, guint address, gint64 from);
void ws_stretch_free(WsStretch *self);
void ws_known_controller_free(WsKnownController *self);

/* All of it or none. An entry of a change that the journal knows already is left out. `batch` may
 * be NULL. */
gboolean ws_journal_write(WsJournal *self, const WsBatch *batch, GError **error);

/* `repeated` gets a reference to each WsAlarm whose change another program had made already. */
gboolean ws_journal_write_all(WsJournal *self, const WsBatch *const *batches, guint count,
                              GPtrArray *repeated, GError **error);

/* Moves on the time by which samples expire: to `now`, but by ten minutes at most, so that a clock
 * that is far ahead for a while does not expire all that there is. */
gboolean ws_journal_advance_expiry(WsJournal *self, gint64 now, GError **error);

/* Thins or drops a few old samples, so briefly that no other program is held up. Sets `more` if it
 * should be called again. */
gboolean ws_journal_tidy(WsJournal *self, const WsRetention *retention, gint64 now, gboolean *more,
                         GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsBatch, ws_batch_free)
