/* What a publisher must remember across a restart, in a file under the XDG state directory. Each
 * running program locks a spool of its own, which also gives it its name. These calls block. */
#pragma once

#include <glib.h>

enum {
  WS_SPOOL_EVENTS = 5000,
};

typedef struct {
  char *name;      /* "HOST.USER.PROGRAM", as one topic level; a second at once ends in ".2" */
  char *client_id; /* kept, so that a restart replaces its own dead connection on the broker */
  GQueue events;   /* payloads that the broker has not confirmed, oldest first */
  guint dropped;   /* events, older than those, for which there was no room */
  GHashTable *alarm_topics; /* a set: those on which the broker may retain an alarm */

  char *path;
  int lock_fd;
  GError *lock_error;
} WsSpool;

/* Always gives a spool. `error` is set if the file was damaged, and so has been put aside. */
WsSpool *ws_spool_open(GError **error);

/* Takes over the spools that no running program holds. */
void ws_spool_adopt_orphans(WsSpool *self);

/* Takes over `payload`. If the spool is full, the oldest event but one is dropped: the oldest may
 * be on its way. */
void ws_spool_add_event(WsSpool *self, char *payload);

gboolean ws_spool_save(const WsSpool *self, GError **error);
void ws_spool_free(WsSpool *self);

/* 23 letters and digits, which every broker must accept. */
char *ws_spool_make_client_id(void);
