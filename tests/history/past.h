/* A made-up day of two sites, read every 5 s. Times are from its start:
 *
 *   00:00  EastWing's Generator 1 (address 1) rests with its battery at 27.0 V
 *   02:00  the utility fails; the battery dips to 19.2 V for one reading; the engine starts
 *   02:20  a shutdown, "Low Oil 2", which alice acknowledges at 02:25 and which clears at 02:30
 *   06:00  EastWing is not read, but for one reading of 25.5 V at 06:30
 *   07:00  it is read again, at 26.0 V
 *   08:00  Harbour's one controller, whose texts look like markup and formulas, raises an alarm
 *   09:00  bob gives 150 commands, one a minute
 *   12:00  the last reading */
#pragma once

#include "records/journal.h"

#define AT(hour, minute) ((hour) *G_TIME_SPAN_HOUR + (minute) *G_TIME_SPAN_MINUTE)

void write_past(WsJournal *journal, gint64 start);
