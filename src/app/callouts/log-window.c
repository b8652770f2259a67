#include "app/callouts/log-window.h"

#include <glib/gi18n.h>

#include "app/state-icon.h"
#include "app/widgets.h"
#include "model/clock.h"
#include "model/text.h"

struct _WsLogWindow {
  AdwWindow parent_instance;
  WsDocument *document;
  GCancellable *reading;

  AdwWindowTitle *title;
  GtkListBox *call_list;
  GtkLabel *empty_label;
};

G_DEFINE_FINAL_TYPE(WsLogWindow, ws_log_window, ADW_TYPE_WINDOW)

static guint show_site_signal;

static WsCallRecord *
get_call(gpointer widget)
{
  return g_object_get_data(widget, "call");
}

static void
on_show_site(WsLogWindow *self, GtkWidget *button)
{
  g_signal_emit(self, show_site_signal, 0,
                get_call(gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW)));
}

static GtkWidget *
new_heading(const WsCallRecord *call)
{
  g_autofree char *time = ws_call_record_dup_time(call);
  GtkWidget *caller = ws_label_new(call->caller, "heading");
  GtkWidget *when = ws_label_new(time, "dim-label");
  gtk_label_set_ellipsize(GTK_LABEL(caller), PANGO_ELLIPSIZE_END);
  gtk_widget_add_css_class(when, "numeric");
  GtkBox *heading = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
  gtk_box_append(heading, when);
  gtk_box_append(heading, caller);
  return GTK_WIDGET(heading);
}

static GtkWidget *
new_text(const WsCallRecord *call)
{
  GtkBox *text = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                              "hexpand", TRUE, NULL);
  gtk_box_append(text, new_heading(call));
  gtk_box_append(text, g_object_new(GTK_TYPE_LABEL, "label", call->description, "xalign", 0.0,
                                    "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL));
  return GTK_WIDGET(text);
}

static GtkWidget *
new_row(WsLogWindow *self, WsCallRecord *call)
{
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
  GtkWidget *icon =
      g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  WsStateLook look = ws_state_look_of(call->state);
  ws_state_icon_set(GTK_IMAGE(icon), &look);
  gtk_box_append(box, icon);
  gtk_box_append(box, new_text(call));
  if (ws_document_find_site(self->document, call->site) != NULL) {
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "label", _("Show Site"), "valign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_show_site), self);
    gtk_box_append(box, button);
  }

  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, NULL);
  ws_widget_set_spoken_name(row, call->caller);
  g_object_set_data_full(G_OBJECT(row), "call", ws_call_record_ref(call), ws_call_record_unref);
  return row;
}

/* The file keeps whole milliseconds, and no two calls ring in the same one. */
void
ws_log_window_add(WsLogWindow *self, WsCallRecord *call)
{
  int place = 0;
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->call_list, place)) != NULL;
       place++) {
    if (get_call(row)->time / WS_MSEC == call->time / WS_MSEC)
      return;
    if (get_call(row)->time < call->time)
      break;
  }
  gtk_list_box_insert(self->call_list, new_row(self, call), place);
  GtkListBoxRow *excess = gtk_list_box_get_row_at_index(self->call_list, WS_MOST_CALLS_LISTED);
  if (excess != NULL)
    gtk_list_box_remove(self->call_list, GTK_WIDGET(excess));
}

static void
say_if_empty(WsLogWindow *self)
{
  gtk_label_set_text(self->empty_label, _("No calls yet"));
}

static void
on_read(GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr(GPtrArray) entries = g_task_propagate_pointer(G_TASK(result), NULL);
  if (entries == NULL)
    return;
  for (guint i = 0; i < entries->len; i++) {
    g_autoptr(WsCallRecord) call = ws_call_record_new_logged(entries->pdata[i]);
    ws_log_window_add(data, call);
  }
  say_if_empty(data);
}

static void
read_in_thread(GTask *task, gpointer source, gpointer log_file, GCancellable *cancellable)
{
  g_task_return_pointer(task, ws_callout_log_read(log_file, WS_MOST_CALLS_LISTED),
                        (GDestroyNotify) g_ptr_array_unref);
}

static void
read_log(WsLogWindow *self, const char *log_file)
{
  g_autofree char *path = ws_callout_log_resolve(log_file);
  g_autofree char *shown = ws_text_printable(path);
  adw_window_title_set_subtitle(self->title, shown);

  g_autoptr(GTask) task = g_task_new(NULL, self->reading, on_read, self);
  g_task_set_task_data(task, g_strdup(log_file), g_free);
  g_task_run_in_thread(task, read_in_thread);
}

static void
dispose(GObject *object)
{
  WsLogWindow *self = WS_LOG_WINDOW(object);
  g_cancellable_cancel(self->reading);
  g_clear_object(&self->reading);
  g_clear_object(&self->document);
  G_OBJECT_CLASS(ws_log_window_parent_class)->dispose(object);
}

static void
ws_log_window_class_init(WsLogWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  show_site_signal = g_signal_new("show-site", WS_TYPE_LOG_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("callouts/log-window"));
  gtk_widget_class_bind_template_child(widget_class, WsLogWindow, title);
  gtk_widget_class_bind_template_child(widget_class, WsLogWindow, call_list);
  gtk_widget_class_bind_template_child(widget_class, WsLogWindow, empty_label);
}

static void
ws_log_window_init(WsLogWindow *self)
{
  self->reading = g_cancellable_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsLogWindow *
ws_log_window_new(WsDocument *document)
{
  WsLogWindow *self = g_object_new(WS_TYPE_LOG_WINDOW, NULL);
  const WsSiteList *list = ws_document_get_list(document);
  self->document = g_object_ref(document);
  if (ws_document_get_demo(document) != NULL) {
    adw_window_title_set_subtitle(self->title, _("Demo: simulated calls, which are not logged"));
    say_if_empty(self);
  } else {
    read_log(self, list != NULL ? list->auto_answer.log_file : "");
  }
  return self;
}
