#include "app/help/page-view.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

enum {
  READING_WIDTH = 800,
  LIST_INDENT = 28,
  MIN_COLUMN_LIMIT = 10,
  SPACE_ABOVE_TOPIC = 12,
};

struct _WsPageView {
  AdwBin parent_instance;
  GtkWidget *scroller;
  GtkWidget *column;
  const WsTopic *topic;
  GHashTable *headings; /* WsMarkdownBlock to GtkWidget */
  GPtrArray *query;     /* or NULL */
  guint scroll_tick;
};

G_DEFINE_FINAL_TYPE(WsPageView, ws_page_view, ADW_TYPE_BIN)

static guint link_signal;

static gboolean
on_link(WsPageView *self, const char *target)
{
  if (g_uri_peek_scheme(target) != NULL)
    return GDK_EVENT_PROPAGATE;
  g_signal_emit(self, link_signal, 0, target);
  return GDK_EVENT_STOP;
}

static GtkWidget *
new_text(WsPageView *self, const WsMarkdownText *text, const char *css_class)
{
  GtkWidget *widget = ws_label_new("", css_class);
  GtkLabel *label = GTK_LABEL(widget);
  gtk_label_set_markup(label, text->markup);
  gtk_label_set_wrap(label, TRUE);
  gtk_label_set_wrap_mode(label, PANGO_WRAP_WORD_CHAR);
  gtk_label_set_yalign(label, 0);
  g_signal_connect_swapped(label, "activate-link", G_CALLBACK(on_link), self);
  return widget;
}

/* In characters. One long cell should wrap, not take the room of a column full of text. */
static int
limit_column(const WsMarkdownBlock *table, guint column)
{
  glong total = 0;
  for (guint i = column; i < table->texts->len; i += table->n_columns)
    total += g_utf8_strlen(ws_markdown_block_get_text(table, i)->plain, -1);
  return MIN_COLUMN_LIMIT + (int) (total * table->n_columns / table->texts->len);
}

static GtkWidget *
new_table(WsPageView *self, const WsMarkdownBlock *block)
{
  GtkWidget *grid = gtk_grid_new();
  gtk_widget_add_css_class(grid, "guide-table");
  gtk_widget_set_overflow(grid, GTK_OVERFLOW_HIDDEN);
  for (guint i = 0; i < block->texts->len; i++) {
    guint row = i / block->n_columns;
    GtkWidget *cell =
        new_text(self, ws_markdown_block_get_text(block, i), row == 0 ? "header" : "cell");
    gtk_label_set_max_width_chars(GTK_LABEL(cell), limit_column(block, i % block->n_columns));
    gtk_widget_set_hexpand(cell, TRUE);
    gtk_grid_attach(GTK_GRID(grid), cell, (int) (i % block->n_columns), (int) row, 1, 1);
  }
  return grid;
}

static GtkWidget *
new_block(WsPageView *self, const WsMarkdownBlock *block)
{
  static const char *const heading_classes[] = { "title-1", "title-3", "heading" };
  if (block->kind == WS_MARKDOWN_TABLE)
    return new_table(self, block);

  const WsMarkdownText *text = ws_markdown_block_get_text(block, 0);
  if (block->kind == WS_MARKDOWN_PARAGRAPH)
    return new_text(self, text, "paragraph");
  if (block->kind == WS_MARKDOWN_CODE) {
    GtkWidget *code = new_text(self, text, "code");
    gtk_label_set_selectable(GTK_LABEL(code), TRUE);
    return code;
  }
  guint style = MIN(block->level, G_N_ELEMENTS(heading_classes)) - 1;
  GtkWidget *heading = new_text(self, text, heading_classes[style]);
  g_hash_table_insert(self->headings, (gpointer) block, heading);
  return heading;
}

static GtkWidget *
indent(GtkWidget *widget, const WsMarkdownBlock *block)
{
  GtkWidget *item = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "item");
  GtkWidget *bullet = ws_label_new(block->bullet != NULL ? block->bullet : "", "paragraph");
  gtk_label_set_yalign(GTK_LABEL(bullet), 0);
  gtk_widget_set_size_request(bullet, LIST_INDENT, -1);
  gtk_widget_set_margin_start(item, LIST_INDENT * (int) (block->depth - 1));
  gtk_widget_set_hexpand(widget, TRUE);
  gtk_box_append(GTK_BOX(item), bullet);
  gtk_box_append(GTK_BOX(item), widget);
  return item;
}

static void
mark_range(PangoAttrList *marks, int start, int end)
{
  PangoAttribute *attributes[] = { pango_attr_background_new(0xF9F9, 0xF0F0, 0x6B6B),
                                   pango_attr_background_alpha_new(0xFFFF),
                                   pango_attr_foreground_new(0, 0, 0) };
  for (guint i = 0; i < G_N_ELEMENTS(attributes); i++) {
    attributes[i]->start_index = start;
    attributes[i]->end_index = end;
    pango_attr_list_insert(marks, attributes[i]);
  }
}

static void
mark_words(GtkLabel *label, const GPtrArray *query)
{
  g_autoptr(PangoAttrList) marks = pango_attr_list_new();
  pango_attr_list_insert(marks, pango_attr_insert_hyphens_new(FALSE));
  for (guint i = 0; query != NULL && i < query->len; i++) {
    g_autoptr(GMatchInfo) match = NULL;
    g_regex_match(query->pdata[i], gtk_label_get_text(label), 0, &match);
    for (int start, end; g_match_info_matches(match); g_match_info_next(match, NULL)) {
      g_match_info_fetch_pos(match, 0, &start, &end);
      mark_range(marks, start, end);
    }
  }
  gtk_label_set_attributes(label, marks);
}

static void
mark_page(WsPageView *self)
{
  for (GtkWidget *each = self->column; each != NULL; each = ws_widget_walk(self->column, each)) {
    if (GTK_IS_LABEL(each))
      mark_words(GTK_LABEL(each), self->query);
  }
}

void
ws_page_view_highlight(WsPageView *self, GPtrArray *query)
{
  g_clear_pointer(&self->query, g_ptr_array_unref);
  self->query = g_ptr_array_ref(query);
  mark_page(self);
}

void
ws_page_view_focus(WsPageView *self)
{
  gtk_widget_grab_focus(self->scroller);
}

static void
fill(WsPageView *self, const WsGuidePage *page)
{
  g_hash_table_remove_all(self->headings);
  ws_widget_remove_children(self->column);
  for (guint i = 0; i < page->blocks->len; i++) {
    const WsMarkdownBlock *block = page->blocks->pdata[i];
    GtkWidget *widget = new_block(self, block);
    gtk_box_append(GTK_BOX(self->column), block->depth > 0 ? indent(widget, block) : widget);
  }
  mark_page(self);
}

/* A new page has no positions until a frame has laid it out. */
static gboolean
scroll_to_topic(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  WsPageView *self = WS_PAGE_VIEW(widget);
  GtkWidget *heading = g_hash_table_lookup(self->headings, self->topic->heading);
  if (gtk_widget_get_width(heading) == 0)
    return G_SOURCE_CONTINUE;

  double y = 0;
  if (self->topic->heading->level > 1)
    gtk_widget_translate_coordinates(heading, gtk_widget_get_parent(self->column), 0,
                                     -SPACE_ABOVE_TOPIC, NULL, &y);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->scroller)),
                           y);
  self->scroll_tick = 0;
  return G_SOURCE_REMOVE;
}

void
ws_page_view_show(WsPageView *self, const WsTopic *topic)
{
  if (self->topic == NULL || self->topic->page != topic->page)
    fill(self, topic->page);
  self->topic = topic;
  if (self->scroll_tick == 0)
    self->scroll_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_to_topic, NULL, NULL);
}

static void
finalize(GObject *object)
{
  WsPageView *self = WS_PAGE_VIEW(object);
  g_hash_table_unref(self->headings);
  g_clear_pointer(&self->query, g_ptr_array_unref);
  G_OBJECT_CLASS(ws_page_view_parent_class)->finalize(object);
}

static void
ws_page_view_class_init(WsPageViewClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  link_signal = g_signal_new("link", WS_TYPE_PAGE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
ws_page_view_init(WsPageView *self)
{
  self->headings = g_hash_table_new(NULL, NULL);
  self->column = ws_box_new(GTK_ORIENTATION_VERTICAL, "guide-page");
  GtkWidget *clamp =
      g_object_new(ADW_TYPE_CLAMP, "maximum-size", READING_WIDTH, "tightening-threshold",
                   READING_WIDTH, "child", self->column, NULL);
  self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                "child", clamp, NULL);
  gtk_widget_add_css_class(self->scroller, "view");
  ws_widget_set_spoken_name(self->scroller, _("Page"));
  adw_bin_set_child(ADW_BIN(self), self->scroller);
}
