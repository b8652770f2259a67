#include "app/help/guide-window.h"

#include <glib/gi18n.h>

#include "app/help/page-view.h"
#include "app/widgets.h"

struct _WsGuideWindow {
  AdwWindow parent_instance;
  WsGuide *guide;
  GPtrArray *query;
  const WsTopic *topic;
  const WsTopic *first_found; /* or NULL */
  GPtrArray *history;         /* WsTopic: those shown before this one */
  const WsTopic *linked;      /* to be shown when idle */
  guint link_idle;

  GtkEditable *search;
  GtkListBox *contents; /* a row for each topic, in order */
  WsPageView *view;
};

G_DEFINE_FINAL_TYPE(WsGuideWindow, ws_guide_window, ADW_TYPE_WINDOW)

static gboolean
is_page_title(const WsTopic *topic)
{
  return topic->heading->level == 1;
}

static GtkWidget *
new_row(const WsTopic *topic)
{
  GtkWidget *title = ws_label_new(topic->title, is_page_title(topic) ? "heading" : "topic");
  gtk_label_set_wrap(GTK_LABEL(title), TRUE);
  GtkWidget *excerpt = ws_label_new("", "excerpt");
  g_object_set(excerpt, "wrap", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "lines", 2, NULL);

  GtkWidget *box =
      ws_box_new(GTK_ORIENTATION_VERTICAL, is_page_title(topic) ? "guide-title" : "guide-topic");
  gtk_widget_set_valign(box, GTK_ALIGN_CENTER);
  gtk_box_append(GTK_BOX(box), title);
  gtk_box_append(GTK_BOX(box), excerpt);
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
  ws_widget_set_spoken_name(row, topic->title);
  return row;
}

/* While searching, what was found, under its page. Otherwise the pages, with this one's topics. */
static void
update_contents(WsGuideWindow *self)
{
  gboolean searching = self->query->len > 0;
  GtkWidget *page_row = NULL;
  self->first_found = NULL;
  for (guint i = 0; i < self->guide->topics->len; i++) {
    const WsTopic *topic = self->guide->topics->pdata[i];
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->contents, (int) i);
    g_autofree char *excerpt = searching ? ws_topic_search(topic, self->query) : NULL;
    gboolean listed = is_page_title(topic) || topic->page == self->topic->page;
    gtk_widget_set_visible(GTK_WIDGET(row), searching ? excerpt != NULL : listed);
    ws_label_show_text(GTK_LABEL(gtk_widget_get_last_child(gtk_list_box_row_get_child(row))),
                       excerpt);
    if (is_page_title(topic))
      page_row = GTK_WIDGET(row);
    if (excerpt != NULL && page_row != NULL)
      gtk_widget_show(page_row);
    if (excerpt != NULL && self->first_found == NULL)
      self->first_found = topic;
    if (topic == self->topic)
      gtk_list_box_select_row(self->contents, row);
  }
}

static void
show_topic(WsGuideWindow *self, const WsTopic *topic)
{
  self->topic = topic;
  ws_page_view_show(self->view, topic);
  update_contents(self);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "guide.back", self->history->len > 0);
}

static void
go_to(WsGuideWindow *self, const WsTopic *topic)
{
  if (topic != self->topic)
    g_ptr_array_add(self->history, (gpointer) self->topic);
  show_topic(self, topic);
}

static void
go_back(GtkWidget *widget, const char *action, GVariant *parameter)
{
  WsGuideWindow *self = WS_GUIDE_WINDOW(widget);
  ws_page_view_focus(self->view);
  if (self->history->len > 0)
    show_topic(self, g_ptr_array_steal_index(self->history, self->history->len - 1));
}

static void
start_search(GtkWidget *widget, const char *action, GVariant *parameter)
{
  WsGuideWindow *self = WS_GUIDE_WINDOW(widget);
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  gtk_editable_select_region(self->search, 0, -1);
}

static void
follow_link(gpointer data)
{
  WsGuideWindow *self = data;
  self->link_idle = 0;
  ws_page_view_focus(self->view);
  go_to(self, self->linked);
}

/* Not at once: another page would destroy the label that is still handling the click. */
static void
on_link(WsGuideWindow *self, const char *target)
{
  const WsTopic *topic = ws_guide_resolve(self->guide, self->topic->page, target);
  if (topic == NULL) {
    gtk_widget_error_bell(GTK_WIDGET(self));
    return;
  }
  self->linked = topic;
  if (self->link_idle == 0)
    self->link_idle = g_idle_add_once(follow_link, self);
}

static void
on_row_activated(WsGuideWindow *self, GtkListBoxRow *row)
{
  go_to(self, self->guide->topics->pdata[gtk_list_box_row_get_index(row)]);
}

static void
on_search_changed(WsGuideWindow *self)
{
  g_ptr_array_unref(self->query);
  self->query = ws_query_new(gtk_editable_get_text(self->search));
  ws_page_view_highlight(self->view, self->query);
  update_contents(self);
}

static void
on_search_activated(WsGuideWindow *self)
{
  /* The entry reports a change only after a pause in the typing. */
  on_search_changed(self);
  if (self->first_found != NULL)
    go_to(self, self->first_found);
}

static void
on_search_stopped(WsGuideWindow *self)
{
  gtk_editable_set_text(self->search, "");
  ws_page_view_focus(self->view);
}

static void
dispose(GObject *object)
{
  g_clear_handle_id(&WS_GUIDE_WINDOW(object)->link_idle, g_source_remove);
  G_OBJECT_CLASS(ws_guide_window_parent_class)->dispose(object);
}

static void
finalize(GObject *object)
{
  WsGuideWindow *self = WS_GUIDE_WINDOW(object);
  g_ptr_array_unref(self->history);
  g_ptr_array_unref(self->query);
  ws_guide_free(self->guide);
  G_OBJECT_CLASS(ws_guide_window_parent_class)->finalize(object);
}

static void
ws_guide_window_class_init(WsGuideWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_type_ensure(WS_TYPE_PAGE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("help/guide-window"));
  gtk_widget_class_bind_template_child(widget_class, WsGuideWindow, search);
  gtk_widget_class_bind_template_child(widget_class, WsGuideWindow, contents);
  gtk_widget_class_bind_template_child(widget_class, WsGuideWindow, view);
  gtk_widget_class_bind_template_callback(widget_class, on_link);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_search_stopped);

  gtk_widget_class_install_action(widget_class, "guide.back", NULL, go_back);
  gtk_widget_class_install_action(widget_class, "guide.search", NULL, start_search);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Left, GDK_ALT_MASK, "guide.back", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_f, GDK_CONTROL_MASK, "guide.search",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

  g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(style, "/org/watchstand/Watchstand/help/guide.css");
  gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
ws_guide_window_init(WsGuideWindow *self)
{
  self->guide = ws_guide_new();
  self->query = ws_query_new("");
  self->history = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  for (guint i = 0; i < self->guide->topics->len; i++)
    gtk_list_box_append(self->contents, new_row(self->guide->topics->pdata[i]));
  show_topic(self, self->guide->topics->pdata[0]);
  ws_page_view_focus(self->view);
}

GtkWindow *
ws_guide_window_new(void)
{
  GtkWindow *self = g_object_new(WS_TYPE_GUIDE_WINDOW, NULL);
  /* In a group of its own, it can be read while a modal dialog is being filled in. */
  g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
  gtk_window_group_add_window(group, self);
  return self;
}
