/* A controller's view in a real window, judged by what it draws and what it tells a screen
 * reader. */
#include <adwaita.h>

#include "app/panels/controller-view.h"
#include "app/panels/lcd-font.h"
#include "app/panels/widgets.h"
#include "app/panels/wrap-layout.h"
#include "scenes.h"

#define PATIENCE (60 * G_TIME_SPAN_SECOND)

#define wait_until(condition)                                                                      \
  for (gint64 deadline = g_get_monotonic_time() + PATIENCE; !(condition); spin(deadline))

typedef struct {
  GtkWidget *window;
  WsControllerView *view;
  GString *commands;
} Rig;

typedef gboolean (*Match)(GtkWidget *widget, const char *text);

static void
do_nothing(gpointer data)
{
}

static void
spin(gint64 deadline)
{
  g_assert_cmpint(g_get_monotonic_time(), <, deadline);
  g_timeout_add_once(20, do_nothing, NULL);
  g_main_context_iteration(NULL, TRUE);
}

static void
set_true(gboolean *flag)
{
  *flag = TRUE;
}

static void
wait_for_frame(Rig *rig)
{
  gboolean painted = FALSE;
  wait_until(gtk_widget_get_mapped(rig->window));
  GdkFrameClock *clock = gtk_widget_get_frame_clock(rig->window);
  gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_true), &painted);
  gtk_widget_queue_draw(rig->window);
  wait_until(painted);
  g_signal_handler_disconnect(clock, handler);
}

static void
show(Rig *rig, WsReading *taken)
{
  g_autoptr(WsReading) reading = taken;
  ws_controller_view_set_reading(rig->view, reading);
  wait_for_frame(rig);
}

static WsReading *
scene(const char *name)
{
  return ws_scene_find(name)->make();
}

static void
note_command(GString *commands, const char *name)
{
  g_string_append_printf(commands, "%s;", name);
}

static void
open_rig(Rig *rig, gconstpointer scene_name)
{
  rig->commands = g_string_new(NULL);
  rig->view = WS_CONTROLLER_VIEW(ws_controller_view_new(ws_scene_find(scene_name)->type));
  g_signal_connect_swapped(rig->view, "command", G_CALLBACK(note_command), rig->commands);
  ws_controller_view_set_operable(rig->view, TRUE);
  rig->window = g_object_new(GTK_TYPE_WINDOW, "decorated", FALSE, "default-width", 1280,
                             "default-height", 540, "child", rig->view, NULL);
  gtk_window_present(GTK_WINDOW(rig->window));
  show(rig, scene(scene_name));
}

static void
close_rig(Rig *rig, gconstpointer scene_name)
{
  gtk_window_destroy(GTK_WINDOW(rig->window));
  g_string_free(rig->commands, TRUE);
}

static GtkWidget *
search(GtkWidget *root, Match match, const char *text)
{
  GtkWidget *widget = root;
  while (widget != NULL && !(gtk_widget_is_visible(widget) && match(widget, text)))
    widget = ws_widget_walk(root, widget);
  return widget;
}

static gboolean
is_named(GtkWidget *widget, const char *name)
{
  return g_strcmp0(ws_widget_get_spoken_name(widget), name) == 0;
}

static gboolean
is_in_state(GtkWidget *widget, const char *state)
{
  return g_strcmp0(ws_widget_get_spoken_state(widget), state) == 0;
}

static gboolean
reads(GtkWidget *widget, const char *pattern)
{
  return GTK_IS_LABEL(widget) &&
         g_pattern_match_simple(pattern, gtk_label_get_text(GTK_LABEL(widget)));
}

static gboolean
is_of_type(GtkWidget *widget, const char *type)
{
  return g_str_equal(G_OBJECT_TYPE_NAME(widget), type);
}

static GtkWidget *
named(Rig *rig, const char *name)
{
  GtkWidget *widget = search(rig->window, is_named, name);
  if (widget == NULL)
    g_error("Nothing is named %s", name);
  return widget;
}

static void
assert_state(Rig *rig, const char *name, const char *state)
{
  g_assert_cmpstr(ws_widget_get_spoken_state(named(rig, name)), ==, state);
}

/* How many of the widget's pixels are a strong colour, as drawn in the last frame. */
static guint
count_vivid(Rig *rig, const char *name)
{
  GtkWidget *widget = named(rig, name);
  int width = gtk_widget_get_width(widget);
  int height = gtk_widget_get_height(widget);
  g_autoptr(GdkPaintable) picture = gtk_widget_paintable_new(widget);
  GtkSnapshot *snapshot = gtk_snapshot_new();
  gdk_paintable_snapshot(picture, snapshot, width, height);
  g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
  g_autoptr(GdkTexture) texture =
      gsk_renderer_render_texture(gtk_native_get_renderer(GTK_NATIVE(rig->window)), node,
                                  &GRAPHENE_RECT_INIT(0, 0, width, height));
  gsize count = (gsize) width * height;
  g_autofree guint32 *pixels = g_new(guint32, count);
  gdk_texture_download(texture, (guchar *) pixels, width * sizeof(guint32));

  guint vivid = 0;
  for (gsize i = 0; i < count; i++) {
    guint8 red = pixels[i] >> 16;
    guint8 green = pixels[i] >> 8;
    guint8 blue = pixels[i];
    vivid += MAX(red, green) - blue > 80;
  }
  return vivid;
}

static void
assert_lamp(Rig *rig, const char *name, const char *state)
{
  assert_state(rig, name, state);
  g_assert_cmpint(count_vivid(rig, name) > 0, ==, g_str_equal(state, "on"));
}

static void
click_all(Rig *rig, const char *names)
{
  g_auto(GStrv) keys = g_strsplit(names, ";", -1);
  g_string_truncate(rig->commands, 0);
  for (char **key = keys; *key != NULL; key++)
    g_signal_emit_by_name(named(rig, *key), "clicked");
}

#define MEC20_KEYS                                                                                 \
  "Exit;Decrement;Increment;Enter;Silence;Lamp Test;Reset;Run;Off;Auto;Load Test;Emergency Stop"

static void
test_mec20_keys(Rig *rig, gconstpointer data)
{
  click_all(rig, MEC20_KEYS);
  g_assert_cmpstr(rig->commands->str, ==,
                  "key.escape;key.decrement;key.increment;key.enter;horn.silence;lamp.test;"
                  "fault.reset;mode.manual;mode.off;mode.auto;mode.test;stop.emergency;");
  wait_for_frame(rig);
  assert_lamp(rig, "Auto lamp", "on");
  assert_lamp(rig, "Load Test lamp", "off");
}

static void
test_tsc800_keys(Rig *rig, gconstpointer data)
{
  click_all(rig, "Previous;Decrement;Increment;Next;Lamp Test;No Test;Off-load Test;On-load Test");
  g_assert_cmpstr(rig->commands->str, ==,
                  "key.escape;key.decrement;key.increment;key.enter;lamp.test;test.none;"
                  "test.offload;test.onload;");
}

static void
test_disabled_keys(Rig *rig, gconstpointer data)
{
  show(rig, scene("mec-stale"));
  click_all(rig, MEC20_KEYS);
  g_assert_cmpstr(rig->commands->str, ==, "stop.emergency;");

  show(rig, scene("mec-ready"));
  ws_controller_view_set_operable(rig->view, FALSE);
  click_all(rig, MEC20_KEYS);
  g_assert_cmpstr(rig->commands->str, ==, "");
}

static void
test_follows_readings(Rig *rig, gconstpointer data)
{
  assert_lamp(rig, "Speed Signal lamp", "on");
  assert_lamp(rig, "Shutdown lamp", "off");
  assert_state(rig, "Display", "Engine Running\n480V 60.0Hz 82°C");
  assert_state(rig, "engine.speed", "1800 rpm");
  assert_state(rig, "Low Oil Press 2", "Inactive shutdown");
  GtkWidget *speed = named(rig, "engine.speed");
  guint backlight = count_vivid(rig, "Display");

  show(rig, scene("mec-shutdown"));
  assert_lamp(rig, "Speed Signal lamp", "off");
  assert_lamp(rig, "Shutdown lamp", "on");
  assert_state(rig, "Display", "*** SHUTDOWN ***\nLow Oil Press 2");
  g_assert_cmpuint(count_vivid(rig, "Display"), !=, backlight);
  assert_state(rig, "State", "Shutdown");
  assert_state(rig, "engine.speed", "0 rpm");
  g_assert_true(named(rig, "engine.speed") == speed);

  assert_state(rig, "Faults", "1 shutdown, 2 alarms");
  assert_state(rig, "Low Oil Press 2", "Active shutdown");
  GtkWidget *first = named(rig, "Low Oil Press 2");
  g_assert_null(gtk_widget_get_prev_sibling(first));
  g_assert_true(is_in_state(gtk_widget_get_next_sibling(first), "Active alarm"));
}

static void
test_one_phase(Rig *rig, gconstpointer data)
{
  named(rig, "generator.current.c");
  show(rig, scene("mec-one-phase"));
  assert_state(rig, "generator.voltage.an", "120 V");
  assert_state(rig, "engine.temperature", "No value");
  assert_state(rig, "status.timer", "4:32");
  g_assert_null(search(rig->window, is_named, "generator.current.c"));
}

static void
test_stale(Rig *rig, gconstpointer data)
{
  g_assert_cmpuint(count_vivid(rig, "Display"), >, 0);
  show(rig, scene("mec-stale"));
  g_assert_cmpuint(count_vivid(rig, "Display"), ==, 0);
  g_assert_cmpuint(count_vivid(rig, "Faults"), ==, 0);
  g_assert_null(search(rig->window, is_in_state, "on"));
  g_assert_null(search(rig->window, is_in_state, "off"));
  assert_lamp(rig, "Auto lamp", "unknown");
  assert_lamp(rig, "Alarm lamp", "unknown");
  assert_state(rig, "Display", "Last known: Engine Running\n480V 60.0Hz 82°C");
  assert_state(rig, "engine.speed", "Last known: 1800 rpm");
  assert_state(rig, "Low Fuel Level", "Last known: Active alarm");
  g_assert_nonnull(search(rig->window, reads, "EastWing does not answer.*"));

  GtkLabel *age = GTK_LABEL(search(rig->window, reads, "Not live.* s ago."));
  g_autofree char *before = g_strdup(gtk_label_get_text(age));
  wait_until(!g_str_equal(gtk_label_get_text(age), before));

  show(rig, scene("mec-running"));
  assert_lamp(rig, "Auto lamp", "on");
  g_assert_null(search(rig->window, reads, "Not live*"));
  g_assert_null(search(rig->window, reads, "*ast known*"));
}

static void
test_stale_point(Rig *rig, gconstpointer data)
{
  g_assert_cmpuint(count_vivid(rig, "Display"), >, 0);
  assert_state(rig, "Display", "Last known: Engine Running\n480V 60.0Hz 82°C");
  assert_state(rig, "engine.speed", "1800 rpm");
  assert_lamp(rig, "Auto lamp", "on");
}

static void
test_reading_withdrawn(Rig *rig, gconstpointer data)
{
  show(rig, NULL);
  assert_state(rig, "Display", "\n");
  assert_state(rig, "engine.speed", "No value");
  assert_state(rig, "Faults", "Not known");
  assert_lamp(rig, "Ready lamp", "unknown");

  show(rig, scene("mec-never-read"));
  assert_state(rig, "Faults", "Not known");
  g_assert_null(search(rig->window, reads, "*ago*"));
}

static void
test_mimic(Rig *rig, gconstpointer data)
{
  assert_state(rig, "Mimic", "Utility: Available. Generator: Not available. Load on utility.");
  assert_lamp(rig, "No Test lamp", "on");
  show(rig, scene("tsc-failed"));
  assert_state(rig, "Mimic",
               "Utility: Not available. Generator: Available. Load on neither source.");
  assert_lamp(rig, "Transfer Failed lamp", "on");
  show(rig, scene("tsc-dual-prime"));
  assert_state(rig, "Mimic", "Source 1: Available. Source 2: Available. Load on both sources.");
  assert_lamp(rig, "On-load Test lamp", "on");
  assert_lamp(rig, "Off-load Test lamp", "off");
  g_assert_cmpuint(count_vivid(rig, "Mimic"), >, 0);
  show(rig, scene("tsc-stale"));
  assert_state(rig, "Mimic", "Utility: Unknown. Generator: Unknown. Position unknown.");
  g_assert_cmpuint(count_vivid(rig, "Mimic"), ==, 0);
}

static void
test_markup_stays_text(Rig *rig, gconstpointer data)
{
  g_autoptr(WsReading) live = scene("mec-ready");
  ws_reading_add_fault(live, "digital.13", "<b>A_B</b> & %s", WS_SEVERITY_ALARM, TRUE);
  ws_scene_set_text(live, "version.software", "<i>1&amp;");
  show(rig, ws_reading_copy_stale(live, live->time, "<u>East_Wing</u> & co"));
  g_assert_nonnull(search(rig->window, reads, "<b>A_B</b> & %s"));
  g_assert_nonnull(search(rig->window, reads, "<i>1&amp;"));
  g_assert_nonnull(search(rig->window, reads, "<u>East_Wing</u> & co"));
}

static void
test_fits(Rig *rig, gconstpointer data)
{
  GtkScrolledWindow *side = GTK_SCROLLED_WINDOW(named(rig, "Faults and values"));
  GtkAdjustment *ways[] = { gtk_scrolled_window_get_hadjustment(side),
                            gtk_scrolled_window_get_vadjustment(side) };
  g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(rig->view)), ==, 540);
  for (guint i = 0; i < G_N_ELEMENTS(ways); i++)
    g_assert_cmpfloat(gtk_adjustment_get_upper(ways[i]), ==, gtk_adjustment_get_page_size(ways[i]));
}

static void
test_no_panel(Rig *rig, gconstpointer data)
{
  g_assert_null(search(rig->window, is_of_type, "WsFaceplate"));
  assert_state(rig, "Low Fuel Level", "Active alarm");
  g_autoptr(WsReading) reading = scene(data);
  for (guint i = 0; i < reading->points->len; i++)
    named(rig, g_array_index(reading->points, WsPoint, i).label);
  assert_state(rig, "battery.voltage", "27.4 V");
}

static int
natural_size(GtkWidget *widget, GtkOrientation orientation, int for_size)
{
  int natural = 0;
  gtk_widget_measure(widget, orientation, for_size, NULL, &natural, NULL, NULL);
  return natural;
}

static void
assert_same_sizes(GtkWidget *ours, GtkWidget *plain)
{
  int width = natural_size(plain, GTK_ORIENTATION_HORIZONTAL, -1);
  g_assert_cmpint(natural_size(ours, GTK_ORIENTATION_HORIZONTAL, -1), ==, width);
  for (int room = MAX(width / 3, 40); room < width + 3; room++)
    g_assert_cmpint(natural_size(ours, GTK_ORIENTATION_VERTICAL, room), ==,
                    natural_size(plain, GTK_ORIENTATION_VERTICAL, room));
}

/* GTK's own label is the judge, through changes of text and of font. */
static void
test_wrap_layout(Rig *rig, gconstpointer data)
{
  static const char *const texts[] = { "Low Oil Pressure 2", "Kraftstoffvorratsbehälter leer", "" };
  GtkWidget *ours = gtk_label_new(NULL);
  GtkWidget *plain =
      g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  ws_label_wrap(ours);
  gtk_box_append(GTK_BOX(box), ours);
  gtk_box_append(GTK_BOX(box), plain);
  gtk_window_set_child(GTK_WINDOW(rig->window), box);
  for (guint i = 0; i < 2 * G_N_ELEMENTS(texts); i++) {
    ws_label_update(ours, texts[i / 2]);
    ws_label_update(plain, texts[i / 2]);
    ws_widget_set_class(box, "title-1", i % 2 == 1);
    wait_for_frame(rig);
    assert_same_sizes(ours, plain);
  }
}

static gint64
glyph_bits(gunichar character)
{
  gint64 bits = 0;
  for (guint i = 0; i < WS_GLYPH_COLUMNS * WS_GLYPH_ROWS; i++)
    bits = bits * 2 + ws_lcd_font_has_dot(character, i % WS_GLYPH_COLUMNS, i / WS_GLYPH_COLUMNS);
  return bits;
}

static void
test_glyphs_differ(void)
{
  for (gunichar one = ' '; one <= '~'; one++) {
    for (gunichar other = ' '; other < one; other++)
      g_assert_cmpint(glyph_bits(one), !=, glyph_bits(other));
    g_assert_cmpint(glyph_bits(one), !=, glyph_bits(0xB0));
    g_assert_cmpint(glyph_bits(one), !=, glyph_bits(0xFFFD));
  }
  g_assert_cmpint(glyph_bits(0xB0), !=, glyph_bits(0xFFFD));
  g_assert_cmpint(glyph_bits(0x416), ==, glyph_bits(0xFFFD));
}

int
main(int argc, char **argv)
{
  static const struct {
    const char *path, *scene;
    void (*run)(Rig *rig, gconstpointer data);
  } tests[] = {
    { "/panels/keys/mec20", "mec-ready", test_mec20_keys },
    { "/panels/keys/tsc800", "tsc-normal", test_tsc800_keys },
    { "/panels/keys/disabled", "mec-ready", test_disabled_keys },
    { "/panels/follows-readings", "mec-running", test_follows_readings },
    { "/panels/one-phase", "mec-running", test_one_phase },
    { "/panels/stale/reading", "mec-running", test_stale },
    { "/panels/stale/point", "mec-key-under-way", test_stale_point },
    { "/panels/reading-withdrawn", "mec-running", test_reading_withdrawn },
    { "/panels/mimic", "tsc-normal", test_mimic },
    { "/panels/markup-stays-text", "mec-ready", test_markup_stays_text },
    { "/panels/fits/all-faults-active", "mec-crowded", test_fits },
    { "/panels/fits/stale", "mec-stale", test_fits },
    { "/panels/fits/tsc800", "tsc-stale", test_fits },
    { "/panels/no-panel", "no-panel", test_no_panel },
    { "/panels/wrap-layout", "no-panel", test_wrap_layout },
  };
  g_test_init(&argc, &argv, NULL);
  adw_init();
  for (guint i = 0; i < G_N_ELEMENTS(tests); i++)
    g_test_add(tests[i].path, Rig, tests[i].scene, open_rig, tests[i].run, close_rig);
  g_test_add_func("/panels/glyphs-differ", test_glyphs_differ);
  return g_test_run();
}
