#include "app/panels/widgets.h"

#include <glib/gi18n.h>

#define NAME_KEY "ws-spoken-name"
#define STATE_KEY "ws-spoken-state"

static void
speak(GtkWidget *widget, GtkAccessibleProperty property, const char *key, const char *text)
{
  if (g_strcmp0(g_object_get_data(G_OBJECT(widget), key), text) == 0)
    return;
  g_object_set_data_full(G_OBJECT(widget), key, g_strdup(text), g_free);
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), property, text, -1);
}

void
ws_widget_set_spoken_name(GtkWidget *widget, const char *name)
{
  speak(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, NAME_KEY, name);
}

void
ws_widget_set_spoken_state(GtkWidget *widget, const char *state, gboolean last_known)
{
  /* Translators: %s is a value or a state that may have changed since it was read. */
  g_autofree char *marked = last_known ? g_strdup_printf(_("Last known: %s"), state) : NULL;
  speak(widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, STATE_KEY, last_known ? marked : state);
}

const char *
ws_widget_get_spoken_name(GtkWidget *widget)
{
  return g_object_get_data(G_OBJECT(widget), NAME_KEY);
}

const char *
ws_widget_get_spoken_state(GtkWidget *widget)
{
  return g_object_get_data(G_OBJECT(widget), STATE_KEY);
}

void
ws_widget_set_class(GtkWidget *widget, const char *css_class, gboolean present)
{
  if (gtk_widget_has_css_class(widget, css_class) == !!present)
    return;
  if (present)
    gtk_widget_add_css_class(widget, css_class);
  else
    gtk_widget_remove_css_class(widget, css_class);
}

void
ws_widget_remove_children(GtkWidget *widget)
{
  GtkWidget *child;
  while ((child = gtk_widget_get_first_child(widget)) != NULL)
    gtk_widget_unparent(child);
}

GtkWidget *
ws_widget_walk(GtkWidget *root, GtkWidget *widget)
{
  GtkWidget *next = gtk_widget_get_first_child(widget);
  for (; next == NULL && widget != root; widget = gtk_widget_get_parent(widget))
    next = gtk_widget_get_next_sibling(widget);
  return next;
}

GtkWidget *
ws_box_new(GtkOrientation orientation, const char *css_class)
{
  GtkWidget *box = gtk_box_new(orientation, 0);
  gtk_widget_add_css_class(box, css_class);
  return box;
}

GtkWidget *
ws_label_new(const char *text, const char *css_class)
{
  GtkWidget *label = gtk_label_new(text);
  gtk_label_set_xalign(GTK_LABEL(label), 0);
  gtk_widget_add_css_class(label, css_class);
  return label;
}

void
ws_label_update(GtkWidget *label, const char *text)
{
  if (!g_str_equal(gtk_label_get_text(GTK_LABEL(label)), text))
    gtk_label_set_text(GTK_LABEL(label), text);
}

GtkWidget *
ws_columns_new(guint most, const char *css_class)
{
  GtkWidget *columns = gtk_flow_box_new();
  gtk_flow_box_set_homogeneous(GTK_FLOW_BOX(columns), TRUE);
  gtk_flow_box_set_selection_mode(GTK_FLOW_BOX(columns), GTK_SELECTION_NONE);
  gtk_flow_box_set_max_children_per_line(GTK_FLOW_BOX(columns), most);
  gtk_widget_set_can_focus(columns, FALSE);
  gtk_widget_add_css_class(columns, css_class);
  return columns;
}

const WsPoint *
ws_find_live_point(const WsReading *reading, const char *name)
{
  const WsPoint *point = ws_reading_is_live(reading) ? ws_reading_find(reading, name) : NULL;
  return point != NULL && point->quality == WS_QUALITY_GOOD ? point : NULL;
}

gboolean
ws_point_is_last_known(const WsReading *reading, const WsPoint *point)
{
  if (point == NULL || point->quality == WS_QUALITY_INVALID)
    return FALSE;
  return point->quality == WS_QUALITY_STALE || !ws_reading_is_live(reading);
}

const char *
ws_source_label(guint number, gboolean dual_prime)
{
  if (dual_prime)
    return number == 1 ? _("Source 1") : _("Source 2");
  return number == 1 ? _("Utility") : _("Generator");
}

void
ws_load_style(const char *name)
{
  g_autofree char *path = g_strconcat("/org/watchstand/Watchstand/", name, NULL);
  g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(style, path);
  gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}
