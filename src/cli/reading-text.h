/* A reading in words. */
#pragma once

#include "model/reading.h"
#include "sites/site.h"

/* A heading, the alarms and a table of every point. */
void ws_cli_print_reading(const WsSite *site, const WsReading *reading);

/* The value with its unit, and with its age if it is stale. A dash if `point` is NULL. */
char *ws_cli_format_point(const WsReading *reading, const WsPoint *point);
