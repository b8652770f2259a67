/* The thread that writes the journal, so that the wire never waits for the disk. What it cannot
 * write it keeps, within limits, and tries again. */
#pragma once

#include "forward/settings.h"
#include "records/batch.h"

typedef struct WsWriter WsWriter;

/* Each call that gives the writer work returns a higher number than the one before. */
typedef struct {
  guint64 done; /* all work up to this number has been tried */

  WsRecordSettings *settings; /* once after each ws_writer_open() */
  GError *settings_error;     /* then the settings forward nothing, and let nothing expire */

  GPtrArray *alarms;    /* the journal's list, if another program may have changed it; else NULL */
  GPtrArray *repeated;  /* WsAlarm: announced already by another program; or NULL */
  gboolean new_entries; /* by anyone */
  gboolean replaced;    /* the file is a new one, which lacks what was written before */
  GError *damage;       /* says where the old one was put */
  GError *failure;      /* why the journal is not being written */
} WsWriterNews;

typedef void (*WsWriterNewsFunc)(WsWriterNews *news, gpointer data);

/* News comes in the calling thread's default main context. */
WsWriter *ws_writer_new(WsWriterNewsFunc func, gpointer data);

/* Waits for a last try at what is left, and fails if entries are lost. */
gboolean ws_writer_close(WsWriter *self, GError **error);

/* Without `settings_path`, nothing expires and the news has no settings. */
guint64 ws_writer_open(WsWriter *self, const char *path, const char *settings_path);

/* Takes over `batch`. */
guint64 ws_writer_write(WsWriter *self, WsBatch *batch);

guint64 ws_writer_set_retention(WsWriter *self, const WsRetention *retention);
guint64 ws_writer_read_alarms(WsWriter *self);
