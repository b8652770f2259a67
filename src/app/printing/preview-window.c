#include "app/printing/preview-window.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

#define FIRST_WIDTH 816.0 /* pixels: Letter at its true size */
#define ZOOM_STEP 1.25
#define MIN_WIDTH 400.0
#define MAX_WIDTH 2000.0

struct _WsPreviewWindow {
  AdwWindow parent_instance;
  WsPrintout *printout;
  double paper_width, paper_height; /* points */
  double sheet_width;               /* pixels */

  AdwWindowTitle *heading;
  GtkWidget *sheets;
};

G_DEFINE_FINAL_TYPE(WsPreviewWindow, ws_preview_window, ADW_TYPE_WINDOW)

static guint print_signal;

static void
set_sheet_width(WsPreviewWindow *self, double width)
{
  self->sheet_width = width;
  for (GtkWidget *sheet = gtk_widget_get_first_child(self->sheets); sheet != NULL;
       sheet = gtk_widget_get_next_sibling(sheet))
    gtk_widget_set_size_request(sheet, (int) width,
                                (int) (width * self->paper_height / self->paper_width));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "preview.zoom-in", width * ZOOM_STEP < MAX_WIDTH);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "preview.zoom-out",
                                width / ZOOM_STEP > MIN_WIDTH);
}

static void
zoom(GtkWidget *widget, const char *action, GVariant *parameter)
{
  WsPreviewWindow *self = WS_PREVIEW_WINDOW(widget);
  double factor = g_str_equal(action, "preview.zoom-in") ? ZOOM_STEP : 1 / ZOOM_STEP;
  set_sheet_width(self, self->sheet_width * factor);
}

static void
print(GtkWidget *widget, const char *action, GVariant *parameter)
{
  gtk_widget_hide(widget);
  g_signal_emit(widget, print_signal, 0, WS_PREVIEW_WINDOW(widget)->printout);
  gtk_window_destroy(GTK_WINDOW(widget));
}

static void
draw_sheet(GtkDrawingArea *sheet, cairo_t *cr, int width, int height, gpointer page)
{
  WsPreviewWindow *self = WS_PREVIEW_WINDOW(gtk_widget_get_root(GTK_WIDGET(sheet)));
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  cairo_scale(cr, width / self->paper_width, width / self->paper_width);
  ws_printout_draw(self->printout, cr, GPOINTER_TO_UINT(page));
}

static void
add_sheet(WsPreviewWindow *self, guint page, guint count)
{
  GtkWidget *sheet =
      g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
  g_autofree char *name = g_strdup_printf(_("Page %u of %u"), page + 1, count);
  ws_widget_set_spoken_name(sheet, name);
  gtk_widget_add_css_class(sheet, "card");
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(sheet), draw_sheet, GUINT_TO_POINTER(page), NULL);
  gtk_box_append(GTK_BOX(self->sheets), sheet);
}

static void
finalize(GObject *object)
{
  g_clear_object(&WS_PREVIEW_WINDOW(object)->printout);
  G_OBJECT_CLASS(ws_preview_window_parent_class)->finalize(object);
}

static void
ws_preview_window_class_init(WsPreviewWindowClass *class)
{
  static const struct {
    guint key;
    GdkModifierType modifiers;
    const char *action;
  } bindings[] = {
    { GDK_KEY_Escape, 0, "window.close" },
    { GDK_KEY_p, GDK_CONTROL_MASK, "preview.print" },
    { GDK_KEY_plus, GDK_CONTROL_MASK, "preview.zoom-in" },
    { GDK_KEY_equal, GDK_CONTROL_MASK, "preview.zoom-in" },
    { GDK_KEY_minus, GDK_CONTROL_MASK, "preview.zoom-out" },
  };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("printing/preview-window"));
  gtk_widget_class_bind_template_child(widget_class, WsPreviewWindow, heading);
  gtk_widget_class_bind_template_child(widget_class, WsPreviewWindow, sheets);
  gtk_widget_class_install_action(widget_class, "preview.print", NULL, print);
  gtk_widget_class_install_action(widget_class, "preview.zoom-in", NULL, zoom);
  gtk_widget_class_install_action(widget_class, "preview.zoom-out", NULL, zoom);
  for (gsize i = 0; i < G_N_ELEMENTS(bindings); i++)
    gtk_widget_class_add_binding_action(widget_class, bindings[i].key, bindings[i].modifiers,
                                        bindings[i].action, NULL);
  print_signal = g_signal_new("print", WS_TYPE_PREVIEW_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                              NULL, G_TYPE_NONE, 1, WS_TYPE_PRINTOUT);
}

static void
ws_preview_window_init(WsPreviewWindow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsPreviewWindow *
ws_preview_window_new(WsPrintout *printout, GtkPageSetup *paper)
{
  WsPreviewWindow *self = g_object_new(WS_TYPE_PREVIEW_WINDOW, NULL);
  self->printout = g_object_ref(printout);
  self->paper_width = gtk_page_setup_get_paper_width(paper, GTK_UNIT_POINTS);
  self->paper_height = gtk_page_setup_get_paper_height(paper, GTK_UNIT_POINTS);

  guint count = ws_printout_paginate(printout, paper);
  for (guint page = 0; page < count; page++)
    add_sheet(self, page, count);
  set_sheet_width(self, FIRST_WIDTH);

  /* Translators: %s is a paper size, such as "A4". */
  g_autofree char *summary =
      g_strdup_printf(ngettext("%u page, %s", "%u pages, %s", count), count,
                      gtk_paper_size_get_display_name(gtk_page_setup_get_paper_size(paper)));
  adw_window_title_set_subtitle(self->heading, summary);
  return self;
}
