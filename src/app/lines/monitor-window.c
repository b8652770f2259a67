#include "app/lines/monitor-window.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/dialogs/message.h"
#include "app/lines/frame-log.h"
#include "app/lines/frame-view.h"
#include "app/lines/trace-file.h"
#include "app/widgets.h"
#include "model/clock.h"

enum {
  BATCH_MS = 250,
  LINES_PER_BATCH = 25,   /* the choice of lines builds widgets for each, even while it is shut */
  LONGEST_LINE_NAME = 32, /* characters, in the choice of lines */
};

typedef enum {
  FIGURE_REQUESTS,
  FIGURE_TIMEOUTS,
  FIGURE_BAD_CHECKS,
  FIGURE_NOISE,
  FIGURE_RETRIES,
  FIGURE_LAST,
  FIGURE_MEAN,
  FIGURE_LONGEST,
  N_FIGURES,
} Figure;

static const char *const figure_titles[N_FIGURES] = {
  N_("Requests"), N_("Timeouts"),   N_("Bad checks"), N_("Noise bytes"),
  N_("Retries"),  N_("Last reply"), N_("Mean reply"), N_("Longest reply"),
};

struct _WsMonitorWindow {
  AdwWindow parent_instance;
  WsDocument *document;
  WsLiveSites *live;
  WsFrameLog *log;
  guint batch;
  GtkFileChooserNative *chooser;
  GtkWidget *figures[N_FIGURES];

  AdwWindowTitle *title;
  GtkDropDown *line_choice;
  GtkStringList *line_names; /* "All lines", then the log's */
  GtkToggleButton *pause_button;
  GtkBox *figure_box;
  WsFrameView *view;
  GtkWidget *state_label;
  GtkLabel *outcome_label;
  GtkWidget *newest_button;
};

G_DEFINE_FINAL_TYPE(WsMonitorWindow, ws_monitor_window, ADW_TYPE_WINDOW)

/* Showing */

static void
show_count(WsMonitorWindow *self, Figure figure, guint64 count)
{
  g_autofree char *text = g_strdup_printf("%" G_GUINT64_FORMAT, count);
  ws_label_update(self->figures[figure], text);
  ws_widget_set_class(self->figures[figure], "error", figure != FIGURE_REQUESTS && count > 0);
}

static void
show_time(WsMonitorWindow *self, Figure figure, const WsTally *tally, GTimeSpan time)
{
  g_autofree char *text = g_strdup_printf(_("%d ms"), (int) (time / WS_MSEC));
  ws_label_update(self->figures[figure], tally->replies > 0 ? text : "–");
}

static char *
describe_state(WsMonitorWindow *self, const WsTally *tally)
{
  gulong left_out = (gulong) tally->left_out;
  if (gtk_toggle_button_get_active(self->pause_button))
    return g_strdup_printf(ngettext("Paused: %lu frame left out. The counts go on.",
                                    "Paused: %lu frames left out. The counts go on.", left_out),
                           left_out);
  if (ws_frame_view_is_held(self->view))
    return g_strdup(_("The list is held while you read it."));
  guint listed = ws_frame_log_get_list(self->log)->len;
  return g_strdup_printf(listed < WS_MOST_FRAMES
                             ? ngettext("%u frame", "%u frames", listed)
                             : ngettext("The latest %u frame", "The latest %u frames", listed),
                         listed);
}

static void
show_tally(WsMonitorWindow *self)
{
  WsTally tally = ws_frame_log_get_tally(self->log);
  show_count(self, FIGURE_REQUESTS, tally.requests);
  show_count(self, FIGURE_TIMEOUTS, tally.timeouts);
  show_count(self, FIGURE_BAD_CHECKS, tally.bad_checks);
  show_count(self, FIGURE_NOISE, tally.noise_bytes);
  show_count(self, FIGURE_RETRIES, tally.retries);
  show_time(self, FIGURE_LAST, &tally, tally.last_reply_time);
  show_time(self, FIGURE_MEAN, &tally, tally.total_reply_time / (gint64) MAX(tally.replies, 1));
  show_time(self, FIGURE_LONGEST, &tally, tally.longest_reply_time);

  g_autofree char *state = describe_state(self, &tally);
  ws_label_update(self->state_label, state);
  gtk_widget_set_visible(self->newest_button, ws_frame_view_is_held(self->view));
}

static gboolean
is_on_line(const WsConnection *connection, const char *line)
{
  if (connection == NULL || connection->method != WS_METHOD_TCP)
    return connection != NULL && g_str_equal(connection->port, line);
  const char *port = strrchr(line, ':');
  if (port == NULL || g_ascii_strtoull(port + 1, NULL, 10) != connection->tcp_port)
    return FALSE;
  g_autofree char *name = ws_connection_describe(connection);
  return g_str_equal(name, line);
}

/* People know a line by its site, if it has only one. Long ports differ at their ends. */
static char *
name_line(WsMonitorWindow *self, const char *line)
{
  const WsSiteList *list = ws_document_get_list(self->document);
  const WsSite *user = NULL;
  guint users = 0;
  for (guint i = 0; list != NULL && i < list->sites->len; i++) {
    if (is_on_line(ws_site_list_get_connection(list, list->sites->pdata[i]), line)) {
      user = list->sites->pdata[i];
      users++;
    }
  }
  glong excess = MAX(g_utf8_strlen(line, -1) - LONGEST_LINE_NAME, 0);
  return g_strconcat(users == 1 ? user->name : "", users == 1 ? " · " : "", excess > 0 ? "…" : "",
                     g_utf8_offset_to_pointer(line, excess), NULL);
}

static void
offer_new_lines(WsMonitorWindow *self)
{
  guint offered = g_list_model_get_n_items(G_LIST_MODEL(self->line_names)) - 1;
  guint end = MIN(ws_frame_log_count_lines(self->log), offered + LINES_PER_BATCH);
  for (guint i = offered; i < end; i++)
    gtk_string_list_take(self->line_names, name_line(self, ws_frame_log_get_line(self->log, i)));
}

static void
show_newest(WsMonitorWindow *self)
{
  ws_frame_log_catch_up(self->log);
  ws_frame_view_show_newest(self->view, ws_frame_log_get_list(self->log));
  show_tally(self);
}

static void
refresh(WsMonitorWindow *self)
{
  if (ws_frame_view_is_held(self->view))
    show_tally(self);
  else
    show_newest(self);
}

static gboolean
on_batch_due(gpointer data)
{
  WsMonitorWindow *self = data;
  offer_new_lines(self);
  refresh(self);
  if (g_list_model_get_n_items(G_LIST_MODEL(self->line_names)) <=
      ws_frame_log_count_lines(self->log))
    return G_SOURCE_CONTINUE;
  self->batch = 0;
  return G_SOURCE_REMOVE;
}

static void
start_batch(WsMonitorWindow *self)
{
  if (self->batch == 0)
    self->batch = g_timeout_add(BATCH_MS, on_batch_due, self);
}

static void
on_event(WsMonitorWindow *self, const WsEvent *event)
{
  if (event->kind != WS_EVENT_TRACE)
    return;
  ws_frame_log_add(self->log, event);
  start_batch(self);
}

/* The controls */

static void
on_line_chosen(WsMonitorWindow *self)
{
  guint position = gtk_drop_down_get_selected(self->line_choice);
  gboolean one = position > 0 && position != GTK_INVALID_LIST_POSITION;
  ws_frame_log_choose(self->log, one ? ws_frame_log_get_line(self->log, position - 1) : NULL);
  ws_label_show_text(self->outcome_label, NULL);
  show_newest(self);
}

static void
on_pause_toggled(WsMonitorWindow *self)
{
  ws_frame_log_set_paused(self->log, gtk_toggle_button_get_active(self->pause_button));
  refresh(self);
}

static void
clear(WsMonitorWindow *self)
{
  ws_frame_log_clear(self->log);
  ws_label_show_text(self->outcome_label, NULL);
  show_newest(self);
}

/* Copying and saving */

static GBytes *
dup_text(WsMonitorWindow *self)
{
  refresh(self);
  g_autoptr(GDateTime) now = g_date_time_new_now_local();
  g_autofree char *time = g_date_time_format(now, "%F %T %z");
  GString *text = g_string_new(NULL);
  g_string_append_printf(
      text, "%s, %s\n%s\n%s\n\n", WS_TRACE_MARK, time,
      gtk_string_list_get_string(self->line_names, gtk_drop_down_get_selected(self->line_choice)),
      adw_window_title_get_subtitle(self->title));
  for (Figure i = 0; i < N_FIGURES; i++)
    g_string_append_printf(text, "%s: %s\n", _(figure_titles[i]),
                           gtk_label_get_text(GTK_LABEL(self->figures[i])));
  g_string_append_c(text, '\n');

  const GPtrArray *frames = ws_frame_log_get_list(self->log);
  for (guint i = 0; i < frames->len; i++) {
    ws_frame_append_text(frames->pdata[i], text);
    g_string_append_c(text, '\n');
  }
  if (gtk_toggle_button_get_active(self->pause_button))
    g_string_append_printf(text, "%s\n", gtk_label_get_text(GTK_LABEL(self->state_label)));
  return g_string_free_to_bytes(text);
}

static void
copy(WsMonitorWindow *self)
{
  g_autoptr(GBytes) bytes = dup_text(self);
  g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
  ws_label_show_text(self->outcome_label, _("Copied to the clipboard."));
}

static void
on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr(WsMonitorWindow) self = data;
  g_autoptr(GError) error = NULL;
  g_autofree char *path = ws_trace_file_save_finish(result, &error);
  gboolean open = gtk_widget_get_visible(GTK_WIDGET(self));
  GtkWindow *asker = open ? GTK_WINDOW(self) : gtk_window_get_transient_for(GTK_WINDOW(self));
  g_autofree char *message = path != NULL ? g_strdup_printf(_("Saved %s."), path) : NULL;
  if (open)
    ws_label_show_text(self->outcome_label, message);
  if (path == NULL && asker != NULL)
    ws_message_show_error(asker, _("The trace was not saved"), error);
}

static void
on_file_chosen(WsMonitorWindow *self, int response)
{
  g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
  g_autofree char *path = ws_chooser_dup_path(chooser, response);
  if (path == NULL)
    return;
  ws_trace_file_save_async(path, g_object_get_data(G_OBJECT(chooser), "text"), on_saved,
                           g_object_ref(self));
}

/* The text is that of the moment of asking: on a busy line it is gone before a name is typed. */
static void
choose_file(WsMonitorWindow *self, const char *name, GBytes *text)
{
  self->chooser = gtk_file_chooser_native_new(_("Save Trace"), GTK_WINDOW(self),
                                              GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), name);
  g_object_set_data_full(G_OBJECT(self->chooser), "text", g_bytes_ref(text),
                         (GDestroyNotify) g_bytes_unref);
  g_signal_connect_object(self->chooser, "response", G_CALLBACK(on_file_chosen), self,
                          G_CONNECT_SWAPPED);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void
save(WsMonitorWindow *self)
{
  /* A button reports a key press a moment later, when the window may have gone. */
  if (self->chooser != NULL || !gtk_widget_get_visible(GTK_WIDGET(self)))
    return;
  g_autofree char *name = ws_trace_file_suggest_name();
  g_autoptr(GBytes) text = dup_text(self);
  if (ws_access_may_choose_files(WS_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(self))))) {
    choose_file(self, name, text);
    return;
  }
  g_autofree char *path = ws_documents_dup_path(name);
  ws_trace_file_save_async(path, text, on_saved, g_object_ref(self));
}

/* The type */

static void
set_tracing(WsMonitorWindow *self, gboolean enabled)
{
  WsEngine *engine = ws_live_sites_get_engine(self->live);
  if (engine != NULL)
    ws_engine_set_trace(engine, enabled);
}

/* Not left to dispose(), since a save may hold the window after it has closed. */
static void
unrealize(GtkWidget *widget)
{
  WsMonitorWindow *self = WS_MONITOR_WINDOW(widget);
  set_tracing(self, FALSE);
  g_signal_handlers_disconnect_by_data(self->live, self);
  g_signal_handlers_disconnect_by_data(self->document, self);
  if (self->chooser != NULL)
    gtk_native_dialog_hide(GTK_NATIVE_DIALOG(self->chooser));
  g_clear_object(&self->chooser);
  GTK_WIDGET_CLASS(ws_monitor_window_parent_class)->unrealize(widget);
}

static void
dispose(GObject *object)
{
  g_clear_handle_id(&WS_MONITOR_WINDOW(object)->batch, g_source_remove);
  G_OBJECT_CLASS(ws_monitor_window_parent_class)->dispose(object);
}

static void
finalize(GObject *object)
{
  WsMonitorWindow *self = WS_MONITOR_WINDOW(object);
  ws_frame_log_free(self->log);
  g_object_unref(self->document);
  g_object_unref(self->live);
  G_OBJECT_CLASS(ws_monitor_window_parent_class)->finalize(object);
}

static void
ws_monitor_window_class_init(WsMonitorWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  widget_class->unrealize = unrealize;
  ws_load_style("lines/lines.css");
  g_type_ensure(WS_TYPE_FRAME_VIEW);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("lines/monitor-window"));
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, title);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, line_choice);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, line_names);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, pause_button);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, figure_box);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, view);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, state_label);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, outcome_label);
  gtk_widget_class_bind_template_child(widget_class, WsMonitorWindow, newest_button);
  gtk_widget_class_bind_template_callback(widget_class, on_pause_toggled);
  gtk_widget_class_bind_template_callback(widget_class, start_batch);
  gtk_widget_class_bind_template_callback(widget_class, show_newest);
  gtk_widget_class_bind_template_callback(widget_class, clear);
  gtk_widget_class_bind_template_callback(widget_class, copy);
  gtk_widget_class_bind_template_callback(widget_class, save);
}

static void
add_figure(WsMonitorWindow *self, Figure figure)
{
  GtkWidget *box = ws_box_new(GTK_ORIENTATION_VERTICAL, "figure");
  self->figures[figure] = ws_label_new("", "numeric");
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->figures[figure]),
                                 GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, _(figure_titles[figure]), -1);
  gtk_box_append(GTK_BOX(box), ws_label_new(_(figure_titles[figure]), "dim-label"));
  gtk_box_append(GTK_BOX(box), self->figures[figure]);
  gtk_box_append(self->figure_box, box);
}

static void
ws_monitor_window_init(WsMonitorWindow *self)
{
  self->log = ws_frame_log_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  for (Figure i = 0; i < N_FIGURES; i++)
    add_figure(self, i);
  ws_choice_search_on_typing(GTK_WIDGET(self->line_choice), _("Search the lines"));
  g_signal_connect_object(self->line_choice, "notify::selected", G_CALLBACK(on_line_chosen), self,
                          G_CONNECT_SWAPPED);
  show_newest(self);
}

WsMonitorWindow *
ws_monitor_window_new(WsWindow *parent, WsDocument *document, WsLiveSites *live)
{
  WsMonitorWindow *self = g_object_new(WS_TYPE_MONITOR_WINDOW, "transient-for", parent, NULL);
  self->document = g_object_ref(document);
  self->live = g_object_ref(live);
  if (ws_document_get_demo(document) != NULL)
    adw_window_title_set_subtitle(self->title,
                                  _("Demo: simulated lines. Passwords are shown as **"));
  g_signal_connect_swapped(live, "event", G_CALLBACK(on_event), self);
  g_signal_connect_swapped(document, "replaced", G_CALLBACK(gtk_window_destroy), self);
  set_tracing(self, TRUE);
  return self;
}
