/* What the site list says of a generator: its rating, and the switch that gives it its load. */
#pragma once

#include "sites/site.h"

typedef enum {
  WS_ROLE_OTHER,
  WS_ROLE_GENERATOR,
  WS_ROLE_SWITCH,
} WsRole;

/* Of a type of controller, such as "mec20". */
WsRole ws_role_of_type(const char *type);

/* As given, or worked out with the power factor. 0 if it is not known. */
double ws_rating_get_kva(const WsRating *self);
double ws_rating_get_kw(const WsRating *self);

/* "250 kVA", or "200 kW at power factor 0.8 (250 kVA)". NULL if there is none. */
char *ws_rating_describe(const WsRating *self);

/* The address of the switch that `generator` names. If it names none, and `controllers` has just
 * one generator and one switch, it is that one, and `assumed` is set. Otherwise 0. A switch that is
 * named need not be among `controllers`. `assumed` may be NULL. */
guint ws_generator_find_switch(const WsController *generator, const GPtrArray *controllers,
                               gboolean *assumed);
