#include "app/fleet/tally.h"

#include <glib/gi18n.h>

#include "app/fleet/row.h"
#include "app/widgets.h"

struct _WsFleetTally {
  GtkBox parent_instance;
  GtkWidget *rank_labels[WS_RANK_COUNT];
  GtkWidget *generator_label;
  GtkWidget *mode_label;
};

G_DEFINE_FINAL_TYPE(WsFleetTally, ws_fleet_tally, GTK_TYPE_BOX)

static void
ws_fleet_tally_class_init(WsFleetTallyClass *class)
{
}

/* Returns its label. `look` may be NULL. */
static GtkWidget *
add_count(WsFleetTally *self, const WsStateLook *look)
{
  GtkWidget *box = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "count");
  if (look != NULL) {
    GtkImage *icon =
        g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    ws_state_icon_set(icon, look);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(icon));
  }
  GtkWidget *label = ws_label_new("", look != NULL ? "rank" : "dim-label");
  gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
  gtk_box_append(GTK_BOX(box), label);
  gtk_box_append(GTK_BOX(self), box);
  return label;
}

static void
ws_fleet_tally_init(WsFleetTally *self)
{
  gtk_widget_add_css_class(GTK_WIDGET(self), "fleet-tally");
  for (guint rank = WS_RANK_COUNT; rank-- > 0;) {
    WsStateLook look = ws_rank_look(rank);
    self->rank_labels[rank] = add_count(self, &look);
  }
  self->generator_label = add_count(self, NULL);
  self->mode_label = add_count(self, NULL);
}

static void
show_count(GtkWidget *label, const char *what, guint count)
{
  /* Translators: a state, then how many sites are in it. */
  g_autofree char *text = g_strdup_printf(_("%s: %u"), what, count);
  ws_label_update(label, text);
  gtk_widget_set_visible(gtk_widget_get_parent(label), count > 0);
}

void
ws_fleet_tally_show(WsFleetTally *self, const WsFleetCounts *counts)
{
  for (WsRank rank = 0; rank < WS_RANK_COUNT; rank++)
    show_count(self->rank_labels[rank], ws_rank_label(rank), counts->ranks[rank]);
  show_count(self->generator_label, _("On generator"), counts->on_generator);
  show_count(self->mode_label, _("Not in AUTO"), counts->not_in_auto);
}
