/* Claims a port for this program alone, and explains why when it cannot. */
#pragma once

#include <glib.h>

/* Returns a non-blocking descriptor that holds the lock until it is closed, or -1. Nothing about
 * the port is changed, so a port that turns out to be busy is not disturbed. `device` is set to the
 * path with its links resolved. */
int ws_port_lock(const char *path, char **device, GError **error);

/* Sets the error for a port that could not be opened, from an errno. */
void ws_port_set_open_error(GError **error, const char *path, int failure);
