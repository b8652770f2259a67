/* The alarms in the order in which the list shows them. An alarm keeps its item for as long as it
 * is there, so a selection stays with it wherever it moves. */
#pragma once

#include <gio/gio.h>

#include "app/alarms/board.h"

#define WS_TYPE_ALARM_ITEM (ws_alarm_item_get_type())
G_DECLARE_FINAL_TYPE(WsAlarmItem, ws_alarm_item, WS, ALARM_ITEM, GObject)

struct _WsAlarmItem {
  GObject parent_instance;
  WsAlarm *alarm; /* as it is shown */
  gboolean gone;  /* it has left the list, and only keeps its place */
  gboolean late;  /* it has come, or come again, since the last sorting */
};

typedef struct WsLineup WsLineup;

WsLineup *ws_lineup_new(void);
void ws_lineup_free(WsLineup *self);

/* Of WsAlarmItem. */
GListModel *ws_lineup_get_model(WsLineup *self);

/* Brings the items up to date and moves none: new ones go at the end. */
void ws_lineup_update(WsLineup *self, WsAlarmBoard *board);

/* Drops those that have gone, and puts the most urgent first. */
void ws_lineup_sort(WsLineup *self);

gboolean ws_lineup_is_sorted(const WsLineup *self);

/* How many of the late ones wait to be acknowledged. */
guint ws_lineup_count_late(const WsLineup *self);
