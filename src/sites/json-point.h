/* Values as JSON, the same on the command line and on the broker. NULL is json-c's null. */
#pragma once

#include "model/point.h"
#include "sites/json-text.h"

json_object *ws_json_new_decimal(double number, guint decimals);
json_object *ws_json_new_value(const WsPoint *point);
