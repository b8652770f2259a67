#include "app/printing/preview-window.h"

#include "app/printing/sheet-view.h"
#include "app/widgets.h"

struct _WsPreviewWindow {
  AdwWindow parent_instance;
  WsPrintout *printout;

  AdwWindowTitle *heading;
  WsSheetView *view;
};

G_DEFINE_FINAL_TYPE(WsPreviewWindow, ws_preview_window, ADW_TYPE_WINDOW)

static guint print_signal;

static void
print(GtkWidget *widget, const char *action, GVariant *parameter)
{
  gtk_widget_hide(widget);
  g_signal_emit(widget, print_signal, 0, WS_PREVIEW_WINDOW(widget)->printout);
  gtk_window_destroy(GTK_WINDOW(widget));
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
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_type_ensure(WS_TYPE_SHEET_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("printing/preview-window"));
  gtk_widget_class_bind_template_child(widget_class, WsPreviewWindow, heading);
  gtk_widget_class_bind_template_child(widget_class, WsPreviewWindow, view);
  gtk_widget_class_install_action(widget_class, "preview.print", NULL, print);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_p, GDK_CONTROL_MASK, "preview.print",
                                      NULL);
  print_signal = g_signal_new("print", WS_TYPE_PREVIEW_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                              NULL, G_TYPE_NONE, 1, WS_TYPE_PRINTOUT);
}

static void
ws_preview_window_init(WsPreviewWindow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_sheet_view_offer_zoom(self->view, self);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

WsPreviewWindow *
ws_preview_window_new(WsPrintout *printout, GtkPageSetup *paper)
{
  WsPreviewWindow *self = g_object_new(WS_TYPE_PREVIEW_WINDOW, NULL);
  self->printout = g_object_ref(printout);
  g_autofree char *summary = ws_sheet_view_show(self->view, printout, paper);
  adw_window_title_set_subtitle(self->heading, summary);
  return self;
}
