/* Times and periods as they are typed on the command line. Errors are WS_ERROR_INVALID. */
#pragma once

#include "cli/options.h"
#include "records/journal.h"

/* A number and one of s, m, h, d and w, such as "90m". It is never 0. */
gboolean ws_parse_span(const char *text, GTimeSpan *span);

/* From --from and --to, or --month. Each takes a local "2026-01-05" or "2026-01-05 14:03[:22]", ISO
 * 8601 with a zone, or a span back from `now`. A bare date in --to includes that day. An end that
 * is not given is 0. */
gboolean ws_arguments_get_period(const WsArguments *self, gint64 now, WsPeriod *period,
                                 GError **error);
