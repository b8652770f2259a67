/* The alarm list of all sites, and the rules by which its states change. Times are UTC
 * microseconds. */
#pragma once

#include "records/alarm.h"

typedef struct WsAlarmBook WsAlarmBook;
typedef void (*WsAlarmChangeFunc)(gint64 time, const WsAlarmChange *change, gpointer data);

WsAlarmBook *ws_alarm_book_new(WsAlarmChangeFunc changed, gpointer data);
void ws_alarm_book_free(WsAlarmBook *self);

/* WsAlarm, in an array of the caller's. */
GPtrArray *ws_alarm_book_list(const WsAlarmBook *self);

/* `alarm` gives the place, the name, the label and the severity. */
void ws_alarm_book_set(WsAlarmBook *self, const WsAlarm *alarm, gboolean active, gint64 time);

/* Raises what a live reading shows, and clears the controller's other alarms. */
void ws_alarm_book_follow(WsAlarmBook *self, const char *site, const char *controller,
                          const WsReading *reading);

void ws_alarm_book_handle(WsAlarmBook *self, const WsAlarmOrder *order, gint64 time);

/* Ends each shelving that is over. */
void ws_alarm_book_tick(WsAlarmBook *self, gint64 time);

/* Makes the list the same as `alarms`, which is the journal's. */
void ws_alarm_book_adopt(WsAlarmBook *self, const GPtrArray *alarms, gboolean announce,
                         gint64 time);

void ws_alarm_book_rename(WsAlarmBook *self, const char *site, const char *new_name, gint64 time);
