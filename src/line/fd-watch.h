/* Waits for descriptors to become readable, in the thread's default context. GLib's own loop looks
 * at every descriptor on every pass, so its work would grow with the square of the number of sites.
 */
#pragma once

#include <glib.h>

typedef struct WsFdWatch WsFdWatch;

/* May free any watch. */
typedef void (*WsFdFunc)(gboolean hung_up, gpointer data);

/* NULL, with errno set, if the descriptor cannot be watched. Free it before closing that. */
WsFdWatch *ws_fd_watch_new(int fd, WsFdFunc func, gpointer data);
void ws_fd_watch_free(WsFdWatch *self);
