/* The engine as the window uses it, recording, on the first site of a list, until it is killed.
 * With `focus`, controller 1 is in view; with `keys`, its INCREMENT key is also pressed at random
 * moments. */
#include "watch/engine.h"

#include <stdlib.h>

#include "note.h"

enum {
  IN_VIEW = 1,
  SHORTEST_PAUSE_MS = 100,
  LONGEST_PAUSE_MS = 600,
};

typedef struct {
  WsEngine *engine;
  const WsSite *site;
  gboolean presses_keys;
  guint sweeps;
  char *lcd;
  gint64 pressed_at; /* 0 unless new text is awaited */
} Bench;

static gboolean
press(gpointer data)
{
  Bench *self = data;
  self->pressed_at = g_get_monotonic_time();
  note("press", IN_VIEW);
  ws_engine_command(self->engine, &(WsOrder){ self->site->name, IN_VIEW, "key.increment" });
  return G_SOURCE_REMOVE;
}

static void
press_soon(Bench *self)
{
  g_timeout_add(g_random_int_range(SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS), press, self);
}

static void
follow_lcd(Bench *self, const WsReading *reading)
{
  const WsPoint *line = ws_reading_find(reading, "display.line1");
  if (line == NULL || line->quality != WS_QUALITY_GOOD || g_strcmp0(line->text, self->lcd) == 0)
    return;
  g_free(self->lcd);
  self->lcd = g_strdup(line->text);
  if (self->pressed_at != 0) {
    note("lcd", g_get_monotonic_time() - self->pressed_at);
    self->pressed_at = 0;
    press_soon(self);
  }
}

static void
on_event(const WsEvent *event, gpointer data)
{
  Bench *self = data;
  if (event->kind == WS_EVENT_READING && ws_reading_is_live(event->reading)) {
    note("read", event->reading->address);
    if (event->reading->address == IN_VIEW)
      follow_lcd(self, event->reading);
  } else if (event->kind == WS_EVENT_ALARM && event->fault.active) {
    note("alarm", event->address);
  } else if (event->kind == WS_EVENT_SWEEP) {
    note("sweep", ++self->sweeps);
    if (self->sweeps == 2 && self->presses_keys)
      press_soon(self);
  } else if (event->error != NULL) {
    g_printerr("%s\n", event->message);
  }
}

int
main(int argc, char **argv)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = argc == 3 ? ws_site_list_load(argv[1], &error) : NULL;
  if (list == NULL || list->sites->len == 0) {
    g_printerr("%s\n",
               error != NULL ? error->message : "Usage: bench-engine FILE plain|focus|keys");
    return EXIT_FAILURE;
  }

  Bench self = { .site = list->sites->pdata[0], .presses_keys = g_str_equal(argv[2], "keys") };
  self.engine = ws_engine_new(on_event, &self);
  g_autofree char *journal = g_strconcat(argv[1], ".db", NULL);
  ws_engine_record(self.engine, journal, WS_RECORD_DEFAULT);
  ws_engine_connect(self.engine, self.site, ws_site_list_get_connection(list, self.site),
                    WS_CONNECT_ADOPT);
  if (!g_str_equal(argv[2], "plain"))
    ws_engine_set_focus(self.engine, self.site->name, IN_VIEW);
  for (;;)
    g_main_context_iteration(NULL, TRUE);
}
