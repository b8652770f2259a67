#include "app/start-page.h"

#include "app/widgets.h"

struct _WsStartPage {
  AdwBin parent_instance;
  GtkImage *logo;
  GtkWidget *recent_group;
  GtkListBox *recent_list;
};

G_DEFINE_FINAL_TYPE(WsStartPage, ws_start_page, ADW_TYPE_BIN)

static void
ws_start_page_class_init(WsStartPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("start-page"));
  gtk_widget_class_bind_template_child(widget_class, WsStartPage, logo);
  gtk_widget_class_bind_template_child(widget_class, WsStartPage, recent_group);
  gtk_widget_class_bind_template_child(widget_class, WsStartPage, recent_list);
}

static void
load_logo(GtkImage *logo)
{
  g_autoptr(GdkTexture) texture =
      gdk_texture_new_from_resource("/org/watchstand/Watchstand/logo.png");
  gtk_image_set_from_paintable(logo, GDK_PAINTABLE(texture));
}

static void
ws_start_page_init(WsStartPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  /* It takes 200 KiB, and this page is seldom seen again. */
  g_signal_connect(self->logo, "map", G_CALLBACK(load_logo), NULL);
  g_signal_connect(self->logo, "unmap", G_CALLBACK(gtk_image_clear), NULL);
}

void
ws_start_page_set_recent(WsStartPage *self, char **paths)
{
  ws_list_box_remove_all(self->recent_list);
  gtk_widget_set_visible(self->recent_group, paths[0] != NULL);
  for (char **path = paths; *path != NULL; path++) {
    g_autofree char *name = g_filename_display_basename(*path);
    g_autofree char *folder = g_path_get_dirname(*path);
    AdwActionRow *row = ws_text_row_new(name, folder);
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "^ay", *path);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-path");
    gtk_list_box_append(self->recent_list, GTK_WIDGET(row));
  }
}
