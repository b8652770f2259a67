/* The journal: one SQLite file, which several programs may use at once. These calls block, and a
 * WsJournal is for one thread at a time. Times are UTC microseconds. docs/journal.md gives the
 * format. The engine does the writing: see ws_engine_record(). */
#pragma once

#include <gio/gio.h>

#include "records/alarm.h"
#include "records/entry.h"

typedef struct WsJournal WsJournal;

/* journal.db under the XDG data directory. */
char *ws_journal_dup_default_path(void);

/* Makes it if there is none, and migrates an older one. One from a newer release fails with
 * WS_ERROR_UNSUPPORTED. Any call can fail with WS_ERROR_DAMAGED. */
WsJournal *ws_journal_open(const char *path, GError **error);
void ws_journal_free(WsJournal *self);

/* Once it is cancelled, queries fail with WS_ERROR_CANCELLED. */
void ws_journal_set_cancellable(WsJournal *self, GCancellable *cancellable);

/* For a program that has no engine. Sets the time and the user. */
gboolean ws_journal_note(const char *path, const WsEntry *entry, GError **error);

/* Each function that reads returns an array that frees its items, or NULL on failure. */

#define WS_ENTRY_BIT(kind) (1U << (kind))

/* A member that is 0 or NULL lets everything through. */
typedef struct {
  const char *site;
  guint address;
  guint kinds; /* of WS_ENTRY_BIT() */
  const char *name;
  gint64 from;
  gint64 to;        /* the first time that is left out */
  const char *text; /* anywhere in its site, controller, text, user or note, in any case */

  gboolean oldest_first;
  const WsEntry *after; /* the last of the page before */
  guint most;
} WsEntryFilter;

/* WsEntry, by time, newest first unless the filter says otherwise. What a point was at some time is
 * the one entry of its name before that time. */
GPtrArray *ws_journal_read_entries(WsJournal *self, const WsEntryFilter *filter, GError **error);

/* WsAlarm: the alarm list, in no order. */
GPtrArray *ws_journal_read_alarms(WsJournal *self, GError **error);

typedef struct {
  char *site;
  guint address;
  char *type;
  char *title; /* its description, or its type and address */
} WsKnownController;

/* WsKnownController: each that has been read, by site and address. `site` may be NULL for all. */
GPtrArray *ws_journal_read_controllers(WsJournal *self, const char *site, GError **error);

/* Strings: each site that has a record, in order. */
GPtrArray *ws_journal_read_sites(WsJournal *self, GError **error);

typedef struct {
  gint64 from;
  gint64 to;
} WsPeriod;

/* WsPeriod, in order and apart: those that touch `from`…`to` in which the controller was watched
 * without a break, each from its first reading to its last. They stay, as entries do. */
GArray *ws_journal_read_watched(WsJournal *self, const char *site, guint address, gint64 from,
                                gint64 to, GError **error);

/* One numeric point of one controller. A point whose unit has been changed has two. */
typedef struct {
  gint64 id;
  gint64 controller_id;
  gint64 number; /* within its controller */
  char *name;
  char *label;
  char *unit; /* empty if it has none */
  guint decimals;
} WsSeries;

WsSeries *ws_series_copy(const WsSeries *self);
void ws_series_free(WsSeries *self);

/* WsSeries, in the order in which the controller gives its points. */
GPtrArray *ws_journal_read_series(WsJournal *self, const char *site, guint address, GError **error);

typedef struct {
  gint64 time;    /* to a tenth of a second; the same in each series for one reading */
  GTimeSpan span; /* 0 for one reading; else it sums up those from `time` for so long */
  double low;
  double mean;
  double high;
  gboolean after_gap; /* the point had no value for some time since the sample before this */
} WsSample;

/* WsSample, in order: about `most` of them at most, which keep every peak. They are as fine as that
 * and thinning allow. The last few seconds may be still to come. Where finer samples have expired,
 * a coarser one is repeated over its whole span: cut that by ws_journal_read_watched(). */
GArray *ws_journal_read_trend(WsJournal *self, const WsSeries *series, gint64 from, gint64 to,
                              guint most, GError **error);

/* WsSample, in order: each single reading that is still kept. Those of the minutes in which an
 * engine turned, or changed its status, outlast the rest. Ask for hours, not months. */
GArray *ws_journal_read_readings(WsJournal *self, const WsSeries *series, gint64 from, gint64 to,
                                 GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsJournal, ws_journal_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSeries, ws_series_free)
