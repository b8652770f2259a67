/* How the benchmark programs report to tools/bench: "SECONDS KIND VALUE" on standard output, by the
 * monotonic clock that all processes share. */
#pragma once

#include <glib.h>

static inline void
note(const char *kind, gint64 value)
{
  gint64 now = g_get_monotonic_time();
  g_print("%" G_GINT64_FORMAT ".%06d %s %" G_GINT64_FORMAT "\n", now / G_USEC_PER_SEC,
          (int) (now % G_USEC_PER_SEC), kind, value);
}
