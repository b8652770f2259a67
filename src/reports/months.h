/* Days and months of the local calendar, as periods of UTC microseconds. */
#pragma once

#include "records/journal.h"

/* `month` and `day` count from 1, and must exist. */
WsPeriod ws_local_day(int year, int month, int day);
WsPeriod ws_local_month(int year, int month);

/* The month that `utc` is in. The one before is that of `from - 1`, and the next that of `to`. */
WsPeriod ws_local_month_of(gint64 utc);

/* "January 2026", of the month that `utc` is in. */
char *ws_format_month(gint64 utc);
