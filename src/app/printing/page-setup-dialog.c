#include "app/printing/page-setup-dialog.h"

#include "app/widgets.h"

struct _WsPageSetupDialog {
  WsFormDialog parent_instance;
  GPtrArray *sizes; /* GtkPaperSize, as in `size_names` */

  GtkStringList *size_names;
  AdwComboRow *size_row;
  AdwComboRow *orientation_row; /* in the order of GtkPageOrientation */
};

G_DEFINE_FINAL_TYPE(WsPageSetupDialog, ws_page_setup_dialog, WS_TYPE_FORM_DIALOG)

static void
finalize(GObject *object)
{
  g_ptr_array_unref(WS_PAGE_SETUP_DIALOG(object)->sizes);
  G_OBJECT_CLASS(ws_page_setup_dialog_parent_class)->finalize(object);
}

static void
ws_page_setup_dialog_class_init(WsPageSetupDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("printing/page-setup-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsPageSetupDialog, size_names);
  gtk_widget_class_bind_template_child(widget_class, WsPageSetupDialog, size_row);
  gtk_widget_class_bind_template_child(widget_class, WsPageSetupDialog, orientation_row);
}

static void
add_size(WsPageSetupDialog *self, GtkPaperSize *size)
{
  g_ptr_array_add(self->sizes, size);
  gtk_string_list_append(self->size_names, gtk_paper_size_get_display_name(size));
}

static void
ws_page_setup_dialog_init(WsPageSetupDialog *self)
{
  static const char *const names[] = { GTK_PAPER_NAME_LETTER, GTK_PAPER_NAME_LEGAL,
                                       GTK_PAPER_NAME_A4, GTK_PAPER_NAME_A5 };
  gtk_widget_init_template(GTK_WIDGET(self));
  self->sizes = g_ptr_array_new_with_free_func((GDestroyNotify) gtk_paper_size_free);
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
    add_size(self, gtk_paper_size_new(names[i]));
}

WsPageSetupDialog *
ws_page_setup_dialog_new(GtkPageSetup *paper)
{
  WsPageSetupDialog *self = g_object_new(WS_TYPE_PAGE_SETUP_DIALOG, NULL);
  GtkPaperSize *size = gtk_page_setup_get_paper_size(paper);
  guint index = self->sizes->len;
  /* The print dialog offers a printer's other sizes. */
  if (!g_ptr_array_find_with_equal_func(self->sizes, size, (GEqualFunc) gtk_paper_size_is_equal,
                                        &index))
    add_size(self, gtk_paper_size_copy(size));
  adw_combo_row_set_selected(self->size_row, index);

  GtkPageOrientation orientation = gtk_page_setup_get_orientation(paper);
  gboolean wide = orientation == GTK_PAGE_ORIENTATION_LANDSCAPE ||
                  orientation == GTK_PAGE_ORIENTATION_REVERSE_LANDSCAPE;
  adw_combo_row_set_selected(self->orientation_row,
                             wide ? GTK_PAGE_ORIENTATION_LANDSCAPE : GTK_PAGE_ORIENTATION_PORTRAIT);
  gtk_widget_grab_focus(GTK_WIDGET(self->size_row));
  return self;
}

GtkPageSetup *
ws_page_setup_dialog_dup_paper(WsPageSetupDialog *self)
{
  GtkPageSetup *paper = gtk_page_setup_new();
  gtk_page_setup_set_paper_size_and_default_margins(
      paper, self->sizes->pdata[adw_combo_row_get_selected(self->size_row)]);
  gtk_page_setup_set_orientation(paper, adw_combo_row_get_selected(self->orientation_row));
  return paper;
}
