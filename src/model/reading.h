/* A snapshot of one controller. Its driver fills it in; once handed on it never changes, and any
 * thread may hold a reference. */
#pragma once

#include "model/point.h"

/* In order of how much attention each asks for. */
typedef enum {
  WS_STATE_NORMAL,
  WS_STATE_OFFLINE,
  WS_STATE_ALARM,
  WS_STATE_SHUTDOWN,
} WsState;

typedef enum {
  WS_SEVERITY_ALARM,
  WS_SEVERITY_SHUTDOWN,
} WsSeverity;

/* A condition that the controller watches for. An active fault is an alarm. */
typedef struct {
  const char *name; /* static or interned */
  char *label;      /* the controller's own, where it has one */
  WsSeverity severity;
  gboolean active;
} WsFault;

typedef struct {
  guint address;
  const char *type; /* static, as in the site list: "mec20" */
  gint64 time;      /* UTC microseconds, when this snapshot was made */
  gint64 read_at;   /* monotonic microseconds, when the values were read; 0 if they never were */

  /* While offline, no point is good and the faults are the last known ones. */
  WsState state;
  char *problem; /* why it is offline, as a translated sentence; else NULL */

  GArray *points; /* WsPoint */
  GArray *faults; /* WsFault, active or not */
} WsReading;

WsReading *ws_reading_new(guint address, const char *type, gint64 utc);
WsReading *ws_reading_ref(WsReading *self);
void ws_reading_unref(WsReading *self);

/* Copies the point and its texts. */
void ws_reading_add_point(WsReading *self, const WsPoint *point);
void ws_reading_add_fault(WsReading *self, const char *name, const char *label, WsSeverity severity,
                          gboolean active);

/* An offline copy, whose good points have gone stale. */
WsReading *ws_reading_copy_stale(const WsReading *self, gint64 utc, const char *problem);

/* These five take NULL for a controller that has not been read. */
gboolean ws_reading_is_live(const WsReading *self);
const WsPoint *ws_reading_find(const WsReading *self, const char *name);

/* FALSE or NULL where the point is missing or invalid; a stale value is returned. */
gboolean ws_reading_get_flag(const WsReading *self, const char *name);
const char *ws_reading_get_text(const WsReading *self, const char *name);

/* The labels of the active faults, shutdowns first, joined by commas. Empty if there are none. */
char *ws_reading_list_alarms(const WsReading *self);

/* Ids are for files and scripts, labels for people. */
const char *ws_state_id(WsState state);
const char *ws_state_label(WsState state);
const char *ws_severity_id(WsSeverity severity);
const char *ws_severity_label(WsSeverity severity);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsReading, ws_reading_unref)
