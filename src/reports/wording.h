/* Times and figures as the journal's reports print them. Nothing is rounded in a generator's
 * favour. Private to reports/. */
#pragma once

#include "reports/spells.h"

#define WS_NO_FIGURE "—"

/* Appends it, after a space if need be. */
void ws_add_sentence(GString *text, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* "2026-01-05 14:03:22 PST", without the date if that is the one of `same_day`, which may be 0. */
char *ws_format_local(gint64 utc, gint64 same_day);

/* "2026-01-05 14:03:22 PST ±2 s", or "before …", "after …" or "still going". */
char *ws_format_begin(const WsSpell *spell);
char *ws_format_end(const WsSpell *spell);

/* "45 s", "12 min 5 s" or "26 h 3 min". */
char *ws_format_duration(GTimeSpan span);

/* "8.4–9.6" */
char *ws_format_seconds(WsRange range);

/* The least, such as "31.2", or both ends where they are far apart. */
char *ws_format_minutes(WsRange range);

/* "478–482", or one number if they are the same. */
char *ws_format_between(double low, double high, guint decimals);

/* To tenths. */
double ws_round_down(double number);
double ws_minutes_down(GTimeSpan span);
double ws_minutes_up(GTimeSpan span);

/* Of `period`, rounded down to tenths. */
double ws_percent_watched(const GArray *watched, WsPeriod period);
char *ws_format_watched(const GArray *watched, WsPeriod period);
