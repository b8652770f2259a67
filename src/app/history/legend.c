#include "app/history/legend.h"

#include <glib/gi18n.h>

#include "app/history/pen.h"
#include "app/history/samples.h"
#include "app/history/trend-text.h"
#include "app/widgets.h"

#define NOTHING "—"

typedef enum {
  COLUMN_SWATCH,
  COLUMN_POINT,
  COLUMN_PLACE,
  COLUMN_CURSOR,
  COLUMN_LOWEST,
  COLUMN_HIGHEST,
  COLUMN_REMOVE,
} Column;

static const struct {
  const char *heading;
  int width; /* in characters, so that the columns stand still as the values change */
} columns[] = {
  [COLUMN_POINT] = { N_("Point") },          [COLUMN_PLACE] = { N_("Controller") },
  [COLUMN_CURSOR] = { N_("At cursor"), 15 }, [COLUMN_LOWEST] = { N_("Lowest"), 8 },
  [COLUMN_HIGHEST] = { N_("Highest"), 8 },
};

struct _WsLegend {
  GtkGrid parent_instance;
  const WsTrend *trend;
  guint rows; /* below the headings */
};

G_DEFINE_FINAL_TYPE(WsLegend, ws_legend, GTK_TYPE_GRID)

static guint remove_signal;

static guint
get_index(WsLegend *self, gpointer cell)
{
  int row = 0;
  gtk_grid_query_child(GTK_GRID(self), cell, NULL, &row, NULL, NULL);
  return row - 1;
}

static GtkWidget *
get_cell(WsLegend *self, Column column, guint index)
{
  return gtk_grid_get_child_at(GTK_GRID(self), column, (int) index + 1);
}

static void
draw_swatch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  WsLegend *self = data;
  const WsTrace *trace = self->trend->traces->pdata[get_index(self, area)];
  g_auto(WsPen) pen = ws_pen_start(cr, gtk_widget_get_pango_context(GTK_WIDGET(area)),
                                   adw_style_manager_get_dark(adw_style_manager_get_default()));
  ws_pen_draw_tag(&pen, trace, 0, height / 2.0);
  cairo_move_to(cr, pen.line_height + 4, height / 2.0);
  cairo_line_to(cr, width, height / 2.0);
  ws_pen_stroke_trace(&pen, self->trend, trace);
}

static void
on_remove(WsLegend *self, GtkWidget *button)
{
  g_signal_emit(self, remove_signal, 0, get_index(self, button));
}

static GtkWidget *
add_label(WsLegend *self, Column column, int row)
{
  gboolean number = columns[column].width > 0;
  GtkWidget *label =
      g_object_new(GTK_TYPE_LABEL, "xalign", number ? 1.0 : 0.0, "width-chars",
                   columns[column].width, "hexpand", column == COLUMN_PLACE, "ellipsize",
                   number ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_MIDDLE, NULL);
  gtk_grid_attach(GTK_GRID(self), label, column, row, 1, 1);
  return label;
}

static void
add_row(WsLegend *self)
{
  int row = (int) ++self->rows;
  GtkWidget *swatch = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 52, "accessible-role",
                                   GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(swatch), draw_swatch, self, NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                          G_CALLBACK(gtk_widget_queue_draw), swatch, G_CONNECT_SWAPPED);
  gtk_grid_attach(GTK_GRID(self), swatch, COLUMN_SWATCH, row, 1, 1);

  for (Column column = COLUMN_POINT; column < COLUMN_REMOVE; column++) {
    GtkWidget *label = add_label(self, column, row);
    ws_widget_set_spoken_state(label, _(columns[column].heading), FALSE);
    gtk_widget_add_css_class(label, column == COLUMN_CURSOR ? "at-cursor" : "numeric");
  }

  GtkWidget *button = gtk_button_new_from_icon_name("window-close-symbolic");
  gtk_widget_add_css_class(button, "flat");
  gtk_widget_set_tooltip_text(button, _("Remove from the trend"));
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_remove), self);
  gtk_grid_attach(GTK_GRID(self), button, COLUMN_REMOVE, row, 1, 1);
}

/* Takes over `text`, which may be NULL. */
static void
fill_cell(WsLegend *self, Column column, guint index, char *text)
{
  ws_label_update(get_cell(self, column, index), text != NULL ? text : NOTHING);
  g_free(text);
}

static void
fill_row(WsLegend *self, guint index, WsPeriod view, gint64 cursor)
{
  const WsTrace *trace = self->trend->traces->pdata[index];
  double low = 0;
  double high = 0;
  gboolean seen = ws_samples_get_range(trace->samples, view, &low, &high);
  fill_cell(self, COLUMN_POINT, index, g_strdup(trace->series->label));
  fill_cell(self, COLUMN_PLACE, index, ws_trace_dup_place(trace));
  fill_cell(self, COLUMN_CURSOR, index,
            cursor != 0 || trace->missing ? ws_trace_dup_value_at(trace, cursor) : NULL);
  fill_cell(self, COLUMN_LOWEST, index, seen ? ws_trace_format(trace, low) : NULL);
  fill_cell(self, COLUMN_HIGHEST, index, seen ? ws_trace_format(trace, high) : NULL);

  g_autofree char *removal = g_strdup_printf(_("Remove %s"), trace->series->label);
  ws_widget_set_spoken_name(get_cell(self, COLUMN_REMOVE, index), removal);
  gtk_widget_queue_draw(get_cell(self, COLUMN_SWATCH, index));
}

void
ws_legend_show(WsLegend *self, const WsTrend *trend, WsPeriod view, gint64 cursor)
{
  self->trend = trend;
  while (self->rows < trend->traces->len)
    add_row(self);
  while (self->rows > trend->traces->len)
    gtk_grid_remove_row(GTK_GRID(self), (int) self->rows--);
  for (guint i = 0; i < self->rows; i++)
    fill_row(self, i, view, cursor);
}

static void
ws_legend_class_init(WsLegendClass *class)
{
  remove_signal = g_signal_new("remove", WS_TYPE_LEGEND, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_UINT);
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
ws_legend_init(WsLegend *self)
{
  ws_widget_set_spoken_name(GTK_WIDGET(self), _("Legend"));
  gtk_widget_add_css_class(GTK_WIDGET(self), "trend-legend");
  gtk_grid_set_column_spacing(GTK_GRID(self), 12);
  for (Column column = COLUMN_POINT; column < COLUMN_REMOVE; column++) {
    GtkWidget *heading = add_label(self, column, 0);
    ws_label_update(heading, _(columns[column].heading));
    gtk_widget_add_css_class(heading, "column-heading");
  }
}
