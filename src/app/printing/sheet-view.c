#include "app/printing/sheet-view.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "reports/plain-text.h"

#define FIRST_WIDTH 816.0 /* pixels: Letter at its true size */
#define ZOOM_STEP 1.25
#define MIN_WIDTH 400.0
#define MAX_WIDTH 2000.0

struct _WsSheetView {
  AdwBin parent_instance;
  WsPagination *pagination;
  double paper_width, paper_height; /* points */
  double sheet_width;               /* pixels */
  GSimpleActionGroup *actions;

  /* GTK draws every sheet, however far out of sight, so all but these are left blank. */
  guint first_near, last_near;

  GtkScrolledWindow *scroller;
  GtkWidget *sheets;
};

G_DEFINE_FINAL_TYPE(WsSheetView, ws_sheet_view, ADW_TYPE_BIN)

static void
on_scrolled(WsSheetView *self, GtkAdjustment *place)
{
  double length = gtk_adjustment_get_upper(place);
  if (self->pagination == NULL || length <= 0)
    return;
  double pitch = length / ws_pagination_count(self->pagination);
  double top = gtk_adjustment_get_value(place);
  guint first = (guint) MAX(top / pitch - 1, 0);
  guint last = (guint) ((top + gtk_adjustment_get_page_size(place)) / pitch + 1);
  guint page = 0;
  for (GtkWidget *sheet = gtk_widget_get_first_child(self->sheets); sheet != NULL;
       sheet = gtk_widget_get_next_sibling(sheet), page++) {
    if ((page >= first && page <= last) != (page >= self->first_near && page <= self->last_near))
      gtk_widget_queue_draw(sheet);
  }
  self->first_near = first;
  self->last_near = last;
}

static void
enable(WsSheetView *self, const char *name, gboolean enabled)
{
  GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self->actions), name);
  g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

static void
set_sheet_width(WsSheetView *self, double width)
{
  self->sheet_width = width;
  for (GtkWidget *sheet = gtk_widget_get_first_child(self->sheets); sheet != NULL;
       sheet = gtk_widget_get_next_sibling(sheet))
    gtk_widget_set_size_request(sheet, (int) width,
                                (int) (width * self->paper_height / self->paper_width));
  enable(self, "zoom-in", width * ZOOM_STEP < MAX_WIDTH);
  enable(self, "zoom-out", width / ZOOM_STEP > MIN_WIDTH);
}

static void
zoom(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  WsSheetView *self = data;
  gboolean in = g_str_equal(g_action_get_name(G_ACTION(action)), "zoom-in");
  set_sheet_width(self, self->sheet_width * (in ? ZOOM_STEP : 1 / ZOOM_STEP));
}

static void
draw_sheet(GtkDrawingArea *sheet, cairo_t *cr, int width, int height, gpointer data)
{
  WsSheetView *self = WS_SHEET_VIEW(gtk_widget_get_ancestor(GTK_WIDGET(sheet), WS_TYPE_SHEET_VIEW));
  guint page = GPOINTER_TO_UINT(data);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  cairo_scale(cr, width / self->paper_width, width / self->paper_width);
  if (page >= self->first_near && page <= self->last_near)
    ws_pagination_draw(self->pagination, cr, page);
}

static void
add_sheet(WsSheetView *self, guint page, guint count)
{
  GtkWidget *sheet =
      g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
  g_autofree char *name = g_strdup_printf(_("Page %u of %u"), page + 1, count);
  ws_widget_set_spoken_name(sheet, name);
  gtk_widget_add_css_class(sheet, "card");
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(sheet), draw_sheet, GUINT_TO_POINTER(page), NULL);
  gtk_box_append(GTK_BOX(self->sheets), sheet);
}

char *
ws_sheet_view_show(WsSheetView *self, WsPrintout *printout, GtkPageSetup *paper)
{
  ws_widget_remove_children(self->sheets);
  g_clear_pointer(&self->pagination, ws_pagination_free);
  self->pagination = ws_pagination_new(printout, paper);
  self->paper_width = gtk_page_setup_get_paper_width(paper, GTK_UNIT_POINTS);
  self->paper_height = gtk_page_setup_get_paper_height(paper, GTK_UNIT_POINTS);

  guint count = ws_pagination_count(self->pagination);
  for (guint page = 0; page < count; page++)
    add_sheet(self, page, count);
  set_sheet_width(self, self->sheet_width);
  g_autofree char *text = ws_report_to_text(ws_printout_get_report(printout));
  ws_widget_set_spoken_state(GTK_WIDGET(self->scroller), text, FALSE);

  /* Translators: %s is a paper size, such as "A4". */
  return g_strdup_printf(ngettext("%u page, %s", "%u pages, %s", count), count,
                         gtk_paper_size_get_display_name(gtk_page_setup_get_paper_size(paper)));
}

void
ws_sheet_view_rewind(WsSheetView *self)
{
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

static void
add_keys(GtkEventController *controller, const char *keys, const char *action)
{
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(controller),
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(action)));
}

void
ws_sheet_view_offer_zoom(WsSheetView *self, gpointer window)
{
  GtkEventController *controller = gtk_shortcut_controller_new();
  add_keys(controller, "<Control>plus|<Control>equal", "sheets.zoom-in");
  add_keys(controller, "<Control>minus", "sheets.zoom-out");
  gtk_widget_add_controller(window, controller);
  gtk_widget_insert_action_group(window, "sheets", G_ACTION_GROUP(self->actions));
}

static gboolean
grab_focus(GtkWidget *widget)
{
  return gtk_widget_grab_focus(GTK_WIDGET(WS_SHEET_VIEW(widget)->scroller));
}

static void
finalize(GObject *object)
{
  WsSheetView *self = WS_SHEET_VIEW(object);
  g_clear_pointer(&self->pagination, ws_pagination_free);
  g_object_unref(self->actions);
  G_OBJECT_CLASS(ws_sheet_view_parent_class)->finalize(object);
}

static void
ws_sheet_view_class_init(WsSheetViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  widget_class->grab_focus = grab_focus;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("printing/sheet-view"));
  gtk_widget_class_bind_template_child(widget_class, WsSheetView, scroller);
  gtk_widget_class_bind_template_child(widget_class, WsSheetView, sheets);
}

static void
ws_sheet_view_init(WsSheetView *self)
{
  static const GActionEntry actions[] = { { "zoom-in", zoom }, { "zoom-out", zoom } };
  self->sheet_width = FIRST_WIDTH;
  self->actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), actions, G_N_ELEMENTS(actions),
                                  self);
  gtk_widget_init_template(GTK_WIDGET(self));
  GtkAdjustment *place = gtk_scrolled_window_get_vadjustment(self->scroller);
  g_signal_connect_object(place, "changed", G_CALLBACK(on_scrolled), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(place, "value-changed", G_CALLBACK(on_scrolled), self, G_CONNECT_SWAPPED);
}
