/* Preloaded into a GTK program, it notes each frame of the first window, and each time that the
 * main loop stays away from poll() for over a millisecond. */
#include <dlfcn.h>
#include <gtk/gtk.h>

#include "note.h"

static gint
timed_poll(GPollFD *fds, guint count, gint timeout)
{
  static gint64 woke_at;
  GTimeSpan busy = g_get_monotonic_time() - woke_at;
  if (woke_at != 0 && busy > G_TIME_SPAN_MILLISECOND)
    note("busy", busy);
  gint ready = g_poll(fds, count, timeout);
  woke_at = g_get_monotonic_time();
  return ready;
}

static void
on_painted(GdkFrameClock *clock)
{
  note("frame", gdk_frame_clock_get_frame_counter(clock));
}

void
gtk_window_present(GtkWindow *window)
{
  static void (*present)(GtkWindow *);
  gboolean first = present == NULL;
  if (first)
    present = (void (*)(GtkWindow *)) dlsym(RTLD_NEXT, "gtk_window_present");
  present(window);
  if (first) {
    g_signal_connect_after(gtk_widget_get_frame_clock(GTK_WIDGET(window)), "after-paint",
                           G_CALLBACK(on_painted), NULL);
    g_main_context_set_poll_func(NULL, timed_poll);
  }
}
