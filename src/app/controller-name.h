/* How the window names a controller. */
#pragma once

#include "sites/site.h"

/* "MEC 20 at address 1" */
char *ws_controller_dup_name(const WsController *controller);

/* The same with its description, if it has one: "Generator 1 (MEC 20 at address 1)". */
char *ws_controller_dup_full_name(const WsController *controller);
