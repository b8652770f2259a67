/* Whether a session whose attempt has failed tries again, and how soon. */
#pragma once

#include "sites/site.h"

typedef struct {
  const WsConnection *connection;
  gboolean keep_trying;
  gboolean in_rounds;

  gboolean reached; /* at least once */
  guint failures;   /* in a row */
  GTimeSpan pause;  /* the last one */
} WsRetry;

gboolean ws_retry_is_wanted(const WsRetry *self, const GError *failure);

/* Whether the site is expected to be there, so that a failure is a loss of contact. */
gboolean ws_retry_is_standing(const WsRetry *self);

/* Each is longer than the last, until the next ws_retry_reset(). */
GTimeSpan ws_retry_next_pause(WsRetry *self);
void ws_retry_reset(WsRetry *self);
