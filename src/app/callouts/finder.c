#include "app/callouts/finder.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "devices/catalog.h"

struct _WsFinder {
  AdwBin parent_instance;
  WsDocument *document;
  WsLiveSites *live;
  char *site_name;
  gboolean searching;

  GtkSpinner *spinner;
  GtkLabel *step_label;
  GtkButton *button;
  GtkLabel *problem_label;
};

G_DEFINE_FINAL_TYPE(WsFinder, ws_finder, ADW_TYPE_BIN)

static guint found_signal;

static void
set_searching(WsFinder *self, gboolean searching, const char *step)
{
  self->searching = searching;
  gtk_spinner_set_spinning(self->spinner, searching);
  gtk_widget_set_visible(GTK_WIDGET(self->spinner), searching);
  gtk_label_set_text(self->step_label, step);
  gtk_button_set_label(self->button, searching ? _("_Stop") : _("_Find"));
  ws_label_show_text(self->problem_label, NULL);
}

static void
stop(WsFinder *self)
{
  if (!self->searching)
    return;
  set_searching(self, FALSE, _("The search was stopped."));
  ws_live_sites_disconnect(self->live, self->site_name);
}

static void
on_clicked(WsFinder *self)
{
  const WsSite *site = ws_document_find_site(self->document, self->site_name);
  if (self->searching) {
    stop(self);
  } else if (site != NULL && gtk_widget_get_mapped(GTK_WIDGET(self))) {
    set_searching(self, TRUE, _("Starting…"));
    ws_live_sites_find(self->live, site, ws_document_get_connection(self->document, site->name));
  }
}

static void
on_site_changed(WsFinder *self)
{
  const WsLiveSite *site = ws_live_sites_get(self->live, self->site_name);
  if (!self->searching)
    return;
  if (!ws_live_site_is_in_use(site))
    set_searching(self, FALSE, _("The search was stopped."));
  else if (site->link == WS_LINK_CONNECTING && site->message != NULL)
    gtk_label_set_text(self->step_label, site->message);
}

static void
on_found(WsFinder *self, const WsEvent *event)
{
  if (event->error != NULL) {
    set_searching(self, FALSE, _("No controller was found."));
    ws_label_show_text(self->problem_label, event->message);
    return;
  }
  const WsController *controller = event->controllers->pdata[0];
  /* Translators: the first %s is a type of controller, such as MEC 20. */
  g_autofree char *text = g_strdup_printf(
      _("Found a %s at address %u."), ws_device_type_label(controller->type), controller->address);
  set_searching(self, FALSE, text);
  g_signal_emit(self, found_signal, 0, controller);
}

static void
finalize(GObject *object)
{
  WsFinder *self = WS_FINDER(object);
  g_object_unref(self->document);
  g_object_unref(self->live);
  g_free(self->site_name);
  G_OBJECT_CLASS(ws_finder_parent_class)->finalize(object);
}

static void
ws_finder_class_init(WsFinderClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  found_signal = g_signal_new("found", WS_TYPE_FINDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("callouts/finder"));
  gtk_widget_class_bind_template_child(widget_class, WsFinder, spinner);
  gtk_widget_class_bind_template_child(widget_class, WsFinder, step_label);
  gtk_widget_class_bind_template_child(widget_class, WsFinder, button);
  gtk_widget_class_bind_template_child(widget_class, WsFinder, problem_label);
  gtk_widget_class_bind_template_callback(widget_class, on_clicked);
}

static void
ws_finder_init(WsFinder *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect(self, "unrealize", G_CALLBACK(stop), NULL);
}

GtkWidget *
ws_finder_new(WsDocument *document, WsLiveSites *live, const char *site_name)
{
  WsFinder *self = g_object_new(WS_TYPE_FINDER, NULL);
  self->document = g_object_ref(document);
  self->live = g_object_ref(live);
  self->site_name = g_strdup(site_name);
  g_signal_connect_object(live, "site-changed", G_CALLBACK(on_site_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(live, "found", G_CALLBACK(on_found), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}
