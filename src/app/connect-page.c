#include "app/connect-page.h"

#include <glib/gi18n.h>

#include "app/panels/wrap-layout.h"
#include "app/state-icon.h"
#include "app/widgets.h"
#include "model/error.h"

enum {
  MOST_STEPS = 7, /* redials must not push Cancel out of sight */
};

struct _WsConnectPage {
  AdwBin parent_instance;
  GtkLabel *title_label;
  GtkBox *step_box;
  GtkLabel *problem_label;
  GtkWidget *cancel_button;
  GtkWidget *cure_box;
  GtkWidget *properties_button;
  GtkWidget *diagnose_button;
  GtkWidget *connection_button;
  GtkWidget *retry_button;
};

G_DEFINE_FINAL_TYPE(WsConnectPage, ws_connect_page, ADW_TYPE_BIN)

static void
ws_connect_page_class_init(WsConnectPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("connect-page"));
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, title_label);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, step_box);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, problem_label);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, cancel_button);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, cure_box);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, properties_button);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, diagnose_button);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, connection_button);
  gtk_widget_class_bind_template_child(widget_class, WsConnectPage, retry_button);
}

static void
ws_connect_page_init(WsConnectPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_label_wrap(GTK_WIDGET(self->title_label));
  ws_label_wrap(GTK_WIDGET(self->problem_label));
}

static GtkWidget *
new_state_icon(WsState state)
{
  GtkWidget *icon = gtk_image_new();
  WsStateLook look = ws_state_look_of(state);
  ws_state_icon_set(GTK_IMAGE(icon), &look);
  ws_widget_set_spoken_name(icon, state == WS_STATE_NORMAL ? _("Done") : _("Failed"));
  return icon;
}

/* The spinner turns only while this page is on the screen. A step of a call is left unticked,
 * since a redial also follows one that failed. */
static GtkWidget *
new_mark(const WsLiveSite *site, gboolean last)
{
  if (last && site->link == WS_LINK_FAILED)
    return new_state_icon(WS_STATE_SHUTDOWN);
  if (last)
    return g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, NULL);
  if (site->dialled)
    return g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  return new_state_icon(WS_STATE_NORMAL);
}

static GtkWidget *
new_step(const WsLiveSite *site, guint index)
{
  const char *text = site->steps->pdata[index];
  gboolean last = index + 1 == site->steps->len;
  GtkBox *step = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
  ws_widget_set_class(GTK_WIDGET(step), "dim-label", site->dialled && !last);
  gtk_box_append(step, new_mark(site, last));
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
  ws_label_wrap(label);
  gtk_box_append(step, label);
  return GTK_WIDGET(step);
}

static GtkWidget *
likeliest_cure(WsConnectPage *self, const GError *error)
{
  if (ws_error_is(error, WS_ERROR_PASSWORD) || ws_error_is(error, WS_ERROR_WRONG_SITE))
    return self->properties_button;
  if (ws_error_is(error, WS_ERROR_PORT_MISSING) || ws_error_is(error, WS_ERROR_MODEM) ||
      ws_error_is(error, WS_ERROR_UNSUPPORTED))
    return self->connection_button;
  return self->retry_button;
}

static void
suggest(WsConnectPage *self, GtkWidget *cure)
{
  GtkWidget *cures[] = { self->properties_button, self->connection_button, self->retry_button };
  for (gsize i = 0; i < G_N_ELEMENTS(cures); i++)
    ws_widget_set_class(cures[i], "suggested-action", cures[i] == cure);
}

void
ws_connect_page_show(WsConnectPage *self, const char *name, const WsLiveSite *site)
{
  gboolean failed = site->link == WS_LINK_FAILED;
  g_autofree char *title =
      g_strdup_printf(failed ? _("No connection to %s") : _("Connecting to %s"), name);
  gtk_label_set_text(self->title_label, title);

  ws_widget_remove_children(GTK_WIDGET(self->step_box));
  for (guint i = MAX(site->steps->len, MOST_STEPS) - MOST_STEPS; i < site->steps->len; i++)
    gtk_box_append(self->step_box, new_step(site, i));
  gtk_widget_set_visible(GTK_WIDGET(self->step_box), site->steps->len > 0);

  ws_label_show_text(self->problem_label, failed ? site->message : NULL);
  gtk_widget_set_visible(self->cancel_button, !failed);
  gtk_widget_set_visible(self->cure_box, failed);
  gtk_widget_set_visible(self->diagnose_button,
                         !site->bypass && ws_error_is(site->error, WS_ERROR_NO_ANSWER));
  if (failed)
    suggest(self, likeliest_cure(self, site->error));
}
