/* A controller's faults as an annunciator: shutdowns first, then alarms, then the inactive ones. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

#define WS_TYPE_FAULT_LIST (ws_fault_list_get_type())
G_DECLARE_FINAL_TYPE(WsFaultList, ws_fault_list, WS, FAULT_LIST, GtkBox)

GtkWidget *ws_fault_list_new(void);
void ws_fault_list_update(WsFaultList *self, const WsReading *reading);
