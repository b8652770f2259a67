#include "app/banner.h"

#include "app/panels/wrap-layout.h"
#include "app/widgets.h"
#include "model/text.h"

enum {
  MAX_LINES = 4,
};

struct _WsBanner {
  AdwBin parent_instance;
  GtkImage *icon;
  GtkBox *line_box;
  GtkButton *button;
};

G_DEFINE_FINAL_TYPE(WsBanner, ws_banner, ADW_TYPE_BIN)

static void
on_clicked(WsBanner *self)
{
  if (gtk_actionable_get_action_name(GTK_ACTIONABLE(self->button)) == NULL)
    ws_banner_hide(self);
}

static void
ws_banner_class_init(WsBannerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_css_name(widget_class, "notice");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("banner"));
  gtk_widget_class_bind_template_child(widget_class, WsBanner, icon);
  gtk_widget_class_bind_template_child(widget_class, WsBanner, line_box);
  gtk_widget_class_bind_template_child(widget_class, WsBanner, button);
  gtk_widget_class_bind_template_callback(widget_class, on_clicked);
}

static void
ws_banner_init(WsBanner *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static guint
count_lines(WsBanner *self)
{
  g_autoptr(GListModel) lines = gtk_widget_observe_children(GTK_WIDGET(self->line_box));
  return g_list_model_get_n_items(lines);
}

/* A label for each line, because GTK 4.8 mismeasures a wrapping label that holds a line break. */
void
ws_banner_add(WsBanner *self, WsTone tone, const char *text)
{
  if (count_lines(self) >= MAX_LINES)
    gtk_box_remove(self->line_box, gtk_widget_get_first_child(GTK_WIDGET(self->line_box)));
  g_autofree char *line = ws_text_printable(text);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", line, "xalign", 0.0, NULL);
  ws_label_wrap(label);
  gtk_box_append(self->line_box, label);
  ws_widget_set_class(GTK_WIDGET(self), "caution", tone == WS_TONE_WARNING);
  ws_widget_set_class(GTK_WIDGET(self), "urgent", tone == WS_TONE_URGENT);
  gtk_image_set_from_icon_name(self->icon,
                               tone == WS_TONE_NEUTRAL ? "ws-info-symbolic" : "ws-alarm-symbolic");
  gtk_widget_show(GTK_WIDGET(self));
}

void
ws_banner_show(WsBanner *self, WsTone tone, const char *text)
{
  ws_widget_remove_children(GTK_WIDGET(self->line_box));
  ws_banner_add(self, tone, text);
}

void
ws_banner_hide(WsBanner *self)
{
  ws_widget_remove_children(GTK_WIDGET(self->line_box));
  gtk_widget_hide(GTK_WIDGET(self));
}

void
ws_banner_set_button(WsBanner *self, const char *label, const char *action)
{
  gtk_widget_set_visible(GTK_WIDGET(self->button), label != NULL);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(self->button), action);
  if (action == NULL)
    gtk_widget_set_sensitive(GTK_WIDGET(self->button), TRUE);
  if (label != NULL)
    gtk_button_set_label(self->button, label);
}
