#include "app/lines/diagnose-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

struct _WsDiagnoseDialog {
  AdwWindow parent_instance;
  WsDocument *document;
  WsLiveSites *live;
  char *site_name;
  gboolean may_edit;
  guint id;         /* of the diagnosis that is running, or 0 */
  WsEvent *finding; /* of the last one */

  AdwWindowTitle *title;
  GtkButton *close_button;
  GtkButton *start_button;
  GtkSpinner *spinner;
  GtkLabel *line_label;
  GtkBox *step_box;
  GtkLabel *finding_label;
  GtkLabel *advice_label;
  GtkButton *connect_button;
};

G_DEFINE_FINAL_TYPE(WsDiagnoseDialog, ws_diagnose_dialog, ADW_TYPE_WINDOW)

static guint connect_signal;

static const WsSite *
get_site(WsDiagnoseDialog *self)
{
  return ws_document_find_site(self->document, self->site_name);
}

static const WsConnection *
get_connection(WsDiagnoseDialog *self)
{
  return ws_document_get_connection(self->document, self->site_name);
}

/* Taking over what was found */

static gboolean
changes_connection(WsDiagnoseDialog *self)
{
  const WsConnection *found = self->finding->connection;
  const WsConnection *listed = get_connection(self);
  return found->settings.baud != listed->settings.baud ||
         found->settings.parity != listed->settings.parity ||
         found->timeout_ms != listed->timeout_ms;
}

/* Other sites of the list may be answering with that connection as it is. */
static gboolean
shares_connection(WsDiagnoseDialog *self)
{
  const GPtrArray *sites = ws_document_get_list(self->document)->sites;
  guint users = 0;
  for (guint i = 0; i < sites->len; i++)
    users += ((const WsSite *) sites->pdata[i])->connection == NULL ? 1 : 0;
  return get_site(self)->connection == NULL && users > 1;
}

static gboolean
adopt_finding(WsDiagnoseDialog *self, GError **error)
{
  const WsConnection *found = self->finding->connection;
  g_autoptr(WsSite) site = ws_site_copy(get_site(self));
  gboolean changed = changes_connection(self);
  site->cim_id = self->finding->updated->cim_id;
  if (changed && shares_connection(self))
    site->connection = ws_connection_copy(found);
  return ws_document_put_site(self->document, site, site->name, error) &&
         (!changed || ws_document_set_connection(self->document, site->name, found, error));
}

static void
show_finding_text(WsDiagnoseDialog *self, const char *text, gboolean bad)
{
  ws_label_show_text(self->finding_label, text);
  ws_widget_set_class(GTK_WIDGET(self->finding_label), "problem-box", bad);
  ws_widget_set_class(GTK_WIDGET(self->finding_label), "finding-box", !bad);
}

/* A button reports a key press a moment later, when the dialog may have gone or begun anew. */
static gboolean
is_at_rest(WsDiagnoseDialog *self)
{
  return gtk_widget_get_visible(GTK_WIDGET(self)) && self->id == 0 && get_site(self) != NULL;
}

static void
on_connect(WsDiagnoseDialog *self)
{
  g_autoptr(GError) error = NULL;
  if (!is_at_rest(self) || !gtk_widget_get_visible(GTK_WIDGET(self->connect_button)))
    return;
  if (self->finding->updated != NULL && !adopt_finding(self, &error)) {
    show_finding_text(self, error->message, TRUE);
    return;
  }
  gtk_widget_hide(GTK_WIDGET(self));
  g_signal_emit(self, connect_signal, 0, self->site_name);
  gtk_window_destroy(GTK_WINDOW(self));
}

/* Showing how it goes */

static void
offer(WsDiagnoseDialog *self, const char *button, const char *advice)
{
  ws_label_show_text(self->advice_label, advice);
  gtk_widget_set_visible(GTK_WIDGET(self->connect_button), button != NULL);
  if (button != NULL)
    gtk_button_set_label(self->connect_button, button);
}

static void
offer_other_settings(WsDiagnoseDialog *self)
{
  const WsSite *answerer = ws_document_find_site(self->document, self->finding->updated->name);
  const char *use = _("_Use These Settings and Connect");
  if (answerer != NULL && answerer != get_site(self))
    offer(self, NULL, _("That is another site of this list, so its settings are not offered."));
  else if (!self->may_edit)
    offer(self, NULL, _("Changing the site list takes read/write access."));
  else if (changes_connection(self) && shares_connection(self))
    offer(self, use,
          _("Other sites share this connection, and keep it as it is. This site will get one of "
            "its own."));
  else
    offer(self, use, NULL);
}

static void
show_running(WsDiagnoseDialog *self, gboolean running)
{
  gtk_button_set_label(self->close_button, running ? _("_Cancel") : _("_Close"));
  gtk_widget_grab_focus(GTK_WIDGET(self->close_button));
  gtk_widget_set_visible(GTK_WIDGET(self->start_button), !running);
  gtk_widget_set_visible(GTK_WIDGET(self->spinner), running);
  gtk_spinner_set_spinning(self->spinner, running);
}

static void
show_finding(WsDiagnoseDialog *self, const WsEvent *event)
{
  self->id = 0;
  g_clear_pointer(&self->finding, ws_event_free);
  self->finding = ws_event_copy(event);
  show_running(self, FALSE);
  gtk_button_set_label(self->start_button, _("Try _Again"));
  gtk_widget_remove_css_class(GTK_WIDGET(self->start_button), "suggested-action");
  show_finding_text(self, event->message, event->error != NULL);
  if (event->error != NULL || get_site(self) == NULL)
    return;
  if (event->updated != NULL)
    offer_other_settings(self);
  else if (!ws_live_site_is_in_use(ws_live_sites_get(self->live, self->site_name)))
    offer(self, _("Co_nnect"), NULL);
}

static void
add_step(WsDiagnoseDialog *self, const char *text)
{
  GtkWidget *previous = gtk_widget_get_first_child(GTK_WIDGET(self->step_box));
  if (previous != NULL)
    gtk_widget_add_css_class(previous, "dim-label");
  gtk_box_prepend(self->step_box,
                  g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                               "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL));
}

static void
on_event(WsDiagnoseDialog *self, const WsEvent *event)
{
  if (event->kind != WS_EVENT_DIAGNOSIS || event->command_id != self->id)
    return;
  if (event->finished)
    show_finding(self, event);
  else
    add_step(self, event->message);
}

/* A site that is in use is left so, and takes turns with the diagnosis. Were it disconnected, it
 * would no longer come back by itself. */
static void
start(WsDiagnoseDialog *self)
{
  if (!is_at_rest(self))
    return;
  ws_widget_remove_children(GTK_WIDGET(self->step_box));
  add_step(self, _("Waiting for the line"));
  show_running(self, TRUE);
  show_finding_text(self, NULL, FALSE);
  offer(self, NULL, NULL);
  self->id = ws_engine_diagnose(ws_live_sites_get_engine(self->live), get_site(self),
                                get_connection(self));
}

/* The type */

static void
unrealize(GtkWidget *widget)
{
  WsDiagnoseDialog *self = WS_DIAGNOSE_DIALOG(widget);
  WsEngine *engine = ws_live_sites_get_engine(self->live);
  g_signal_handlers_disconnect_by_data(self->live, self);
  if (self->id != 0 && engine != NULL)
    ws_engine_cancel_diagnosis(engine, self->id);
  GTK_WIDGET_CLASS(ws_diagnose_dialog_parent_class)->unrealize(widget);
}

static void
finalize(GObject *object)
{
  WsDiagnoseDialog *self = WS_DIAGNOSE_DIALOG(object);
  g_object_unref(self->document);
  g_object_unref(self->live);
  g_free(self->site_name);
  g_clear_pointer(&self->finding, ws_event_free);
  G_OBJECT_CLASS(ws_diagnose_dialog_parent_class)->finalize(object);
}

static void
ws_diagnose_dialog_class_init(WsDiagnoseDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  widget_class->unrealize = unrealize;
  connect_signal = g_signal_new("connect", WS_TYPE_DIAGNOSE_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  ws_load_style("lines/diagnose.css");
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("lines/diagnose-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, title);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, close_button);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, start_button);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, spinner);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, line_label);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, step_box);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, finding_label);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, advice_label);
  gtk_widget_class_bind_template_child(widget_class, WsDiagnoseDialog, connect_button);
  gtk_widget_class_bind_template_callback(widget_class, start);
  gtk_widget_class_bind_template_callback(widget_class, on_connect);
}

static void
ws_diagnose_dialog_init(WsDiagnoseDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static const char *
describe_cost(WsDiagnoseDialog *self)
{
  if (get_connection(self)->method == WS_METHOD_MODEM)
    return _("It dials the site, once any other call has ended. No callout is answered meanwhile.");
  if (ws_live_site_is_in_use(ws_live_sites_get(self->live, self->site_name)))
    return _(
        "This site and any others on its line are not read meanwhile. They carry on afterwards.");
  return _("Any other sites on its line are not read meanwhile.");
}

WsDiagnoseDialog *
ws_diagnose_dialog_new(WsDocument *document, WsLiveSites *live, const char *site_name,
                       gboolean may_edit)
{
  WsDiagnoseDialog *self = g_object_new(WS_TYPE_DIAGNOSE_DIALOG, NULL);
  self->document = g_object_ref(document);
  self->live = g_object_ref(live);
  self->site_name = g_strdup(site_name);
  self->may_edit = may_edit;
  adw_window_title_set_subtitle(self->title, site_name);
  gtk_label_set_text(self->line_label, describe_cost(self));
  add_step(self, _("Each thing tried is listed here, newest first."));
  gtk_widget_grab_focus(GTK_WIDGET(self->start_button));
  g_signal_connect_swapped(live, "event", G_CALLBACK(on_event), self);
  return self;
}
