#include "app/panels/wrap-layout.h"

struct _WsWrapLayout {
  GtkLayoutManager parent_instance;
  PangoLayout
      *unwrapped; /* a copy of the label's; it follows changes of font through the context */
};

G_DEFINE_FINAL_TYPE(WsWrapLayout, ws_wrap_layout, GTK_TYPE_LAYOUT_MANAGER)

static gboolean
have_same_text(PangoLayout *a, PangoLayout *b)
{
  return pango_layout_get_context(a) == pango_layout_get_context(b) &&
         g_str_equal(pango_layout_get_text(a), pango_layout_get_text(b)) &&
         pango_attr_list_equal(pango_layout_get_attributes(a), pango_layout_get_attributes(b));
}

static PangoLayout *
get_unwrapped(WsWrapLayout *self, GtkLabel *label)
{
  PangoLayout *shown = gtk_label_get_layout(label);
  if (self->unwrapped == NULL || !have_same_text(self->unwrapped, shown)) {
    g_clear_object(&self->unwrapped);
    self->unwrapped = pango_layout_copy(shown);
    pango_layout_set_width(self->unwrapped, -1);
  }
  return self->unwrapped;
}

static GtkSizeRequestMode
get_request_mode(GtkLayoutManager *manager, GtkWidget *label)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* For a number of letters that is -1 where the label sets none. */
static int
width_of_letters(GtkWidget *label, int count, int otherwise)
{
  if (count < 0)
    return otherwise;
  PangoFontMetrics *metrics =
      pango_context_get_metrics(gtk_widget_get_pango_context(label), NULL, NULL);
  int letter = MAX(pango_font_metrics_get_approximate_char_width(metrics),
                   pango_font_metrics_get_approximate_digit_width(metrics));
  pango_font_metrics_unref(metrics);
  return PANGO_PIXELS_CEIL(count * letter);
}

static void
measure(GtkLayoutManager *manager, GtkWidget *label, GtkOrientation orientation, int for_size,
        int *minimum, int *natural, int *minimum_baseline, int *natural_baseline)
{
  PangoLayout *unwrapped = get_unwrapped(WS_WRAP_LAYOUT(manager), GTK_LABEL(label));
  int width = 0;
  int height = 0;
  pango_layout_get_pixel_size(unwrapped, &width, &height);

  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    /* No letter is much wider than a line is high. */
    int letter = MIN(width, height / pango_layout_get_line_count(unwrapped));
    int least = width_of_letters(label, gtk_label_get_width_chars(GTK_LABEL(label)), 0);
    int most = width_of_letters(label, gtk_label_get_max_width_chars(GTK_LABEL(label)), width);
    *minimum = MAX(letter, least);
    *natural = MAX(*minimum, MIN(width, most));
  } else if (for_size < 0 || for_size >= width) {
    *minimum = *natural = height;
    *minimum_baseline = *natural_baseline = pango_layout_get_baseline(unwrapped) / PANGO_SCALE;
  } else {
    GTK_WIDGET_GET_CLASS(label)->measure(label, orientation, for_size, minimum, natural,
                                         minimum_baseline, natural_baseline);
  }
}

static void
allocate(GtkLayoutManager *manager, GtkWidget *label, int width, int height, int baseline)
{
  GTK_WIDGET_GET_CLASS(label)->size_allocate(label, width, height, baseline);
}

static void
finalize(GObject *object)
{
  g_clear_object(&WS_WRAP_LAYOUT(object)->unwrapped);
  G_OBJECT_CLASS(ws_wrap_layout_parent_class)->finalize(object);
}

static void
ws_wrap_layout_class_init(WsWrapLayoutClass *klass)
{
  GtkLayoutManagerClass *manager_class = GTK_LAYOUT_MANAGER_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = finalize;
  manager_class->get_request_mode = get_request_mode;
  manager_class->measure = measure;
  manager_class->allocate = allocate;
}

static void
ws_wrap_layout_init(WsWrapLayout *self)
{
}

void
ws_label_wrap(GtkWidget *label)
{
  gtk_label_set_wrap(GTK_LABEL(label), TRUE);
  gtk_label_set_wrap_mode(GTK_LABEL(label), PANGO_WRAP_WORD_CHAR);
  gtk_widget_set_layout_manager(label, g_object_new(WS_TYPE_WRAP_LAYOUT, NULL));
}
