/* A date, with or without a time, typed or taken from a calendar.
 *
 * Signal "chosen": the operator has finished changing it. */
#pragma once

#include <gtk/gtk.h>

#include "records/journal.h"

#define WS_TYPE_DATE_ENTRY (ws_date_entry_get_type())
G_DECLARE_FINAL_TYPE(WsDateEntry, ws_date_entry, WS, DATE_ENTRY, GtkBox)

/* For screen readers, and for the eye while it is empty. */
void ws_date_entry_set_name(WsDateEntry *self, const char *name);

void ws_date_entry_set_day(WsDateEntry *self, gint64 time);

/* The day or the minute that it names; two zeros if it is empty. */
gboolean ws_date_entry_get(WsDateEntry *self, WsPeriod *period, GError **error);
