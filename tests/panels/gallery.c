/* Shows one scene in a bare window, for looking at the artwork and measuring its cost. Prints the
 * command of each key that is pressed. */
#include <adwaita.h>

#include "app/panels/controller-view.h"
#include "scenes.h"

static int width = 1280;
static int height = 540;
static int rate;
static gboolean dark;
static const WsScene *scene;

static const GOptionEntry options[] = {
  { "width", 0, 0, G_OPTION_ARG_INT, &width, "Width of the view", "PIXELS" },
  { "height", 0, 0, G_OPTION_ARG_INT, &height, "Height of the view", "PIXELS" },
  { "dark", 0, 0, G_OPTION_ARG_NONE, &dark, "Use the dark style" },
  { "rate", 0, 0, G_OPTION_ARG_INT, &rate, "Readings a second, with every measurement moving",
    "N" },
  { NULL },
};

static void
disturb(WsReading *reading, guint step)
{
  for (guint i = 0; i < reading->points->len; i++) {
    WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    if (point->unit != NULL && point->number > 0)
      point->number += (step % 3) * (point->decimals > 0 ? 0.1 : 1);
  }
  if (ws_reading_find(reading, "display.line2") != NULL) {
    g_autofree char *line = g_strdup_printf("Reading %u", step);
    ws_scene_set_text(reading, "display.line2", line);
  }
}

static gboolean
show_reading(gpointer view)
{
  static guint step;
  g_autoptr(WsReading) reading = scene->make();
  if (reading != NULL && rate > 0)
    disturb(reading, step++);
  ws_controller_view_set_reading(view, reading);
  return G_SOURCE_CONTINUE;
}

static void
print_command(WsControllerView *view, const char *name)
{
  g_print("%s\n", name);
}

static void
run_window(void)
{
  GtkWidget *view = ws_controller_view_new(scene->type);
  ws_controller_view_set_operable(WS_CONTROLLER_VIEW(view), TRUE);
  g_signal_connect(view, "command", G_CALLBACK(print_command), NULL);
  show_reading(view);
  if (rate > 0)
    g_timeout_add(1000 / rate, show_reading, view);

  gtk_window_present(g_object_new(GTK_TYPE_WINDOW, "title", scene->name, "decorated", FALSE,
                                  "default-width", width, "default-height", height, "child", view,
                                  NULL));
  while (g_list_model_get_n_items(gtk_window_get_toplevels()) > 0)
    g_main_context_iteration(NULL, TRUE);
}

int
main(int argc, char **argv)
{
  g_autoptr(GOptionContext) context = g_option_context_new("SCENE");
  g_option_context_add_main_entries(context, options, NULL);
  if (g_option_context_parse(context, &argc, &argv, NULL) && argc == 2)
    scene = ws_scene_find(argv[1]);
  if (scene == NULL) {
    g_printerr("Name one of these scenes; --help lists the options.\n");
    for (const WsScene *row = ws_scenes; row->name != NULL; row++)
      g_printerr("  %s\n", row->name);
    return 2;
  }

  adw_init();
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                     dark ? ADW_COLOR_SCHEME_FORCE_DARK
                                          : ADW_COLOR_SCHEME_FORCE_LIGHT);
  run_window();
  return 0;
}
