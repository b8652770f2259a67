#include "app/fleet/row.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "model/clock.h"
#include "model/text.h"

/* Younger values are not given to the second, or every row would flicker. */
#define FRESH (5 * WS_SEC)

/* A value, and a smaller remark under it. */
typedef struct {
  GtkWidget *value;
  GtkWidget *remark;
} Cell;

typedef enum {
  COLUMN_STATE,
  COLUMN_SITE,
  COLUMN_ALARMS,
  COLUMN_LOAD,
  COLUMN_GENERATORS,
  COLUMN_AGE,
  COLUMN_COUNT,
} Column;

struct _WsFleetRow {
  GtkBox parent_instance;
  GtkImage *icon;
  Cell cells[COLUMN_COUNT];
};

G_DEFINE_FINAL_TYPE(WsFleetRow, ws_fleet_row, GTK_TYPE_BOX)

WsStateLook
ws_rank_look(WsRank rank)
{
  WsStateLook look = ws_state_look(NULL, FALSE);
  if (rank == WS_RANK_NORMAL)
    look = ws_state_look_of(WS_STATE_NORMAL);
  else if (rank == WS_RANK_ATTENTION)
    look = (WsStateLook){ "ws-info-symbolic", "attention" };
  else if (rank == WS_RANK_NO_ANSWER)
    look = ws_state_look_of(WS_STATE_OFFLINE);
  else if (rank >= WS_RANK_ALARM)
    look = ws_state_look_of(rank == WS_RANK_ALARM ? WS_STATE_ALARM : WS_STATE_SHUTDOWN);
  look.word = ws_rank_label(rank);
  return look;
}

/* It asks for no width of its own, so that the columns of all rows line up. */
static GtkWidget *
add_label(GtkWidget *box, const char *css_class, const char *description)
{
  GtkWidget *label = ws_label_new("", css_class);
  gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
  gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
  gtk_accessible_update_property(GTK_ACCESSIBLE(label), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 description, -1);
  gtk_box_append(GTK_BOX(box), label);
  return label;
}

static void
add_cell(WsFleetRow *self, Column column)
{
  static const struct {
    const char *heading;
    const char *css_class;
  } columns[] = {
    [COLUMN_STATE] = { N_("State"), "state" },
    [COLUMN_SITE] = { N_("Site"), "site" },
    [COLUMN_ALARMS] = { N_("Alarms"), "alarms" },
    [COLUMN_LOAD] = { N_("Load on"), "load" },
    [COLUMN_GENERATORS] = { N_("Generators"), "generators" },
    [COLUMN_AGE] = { N_("Age of data"), "age" },
  };
  const char *heading = _(columns[column].heading);
  /* Translators: for screen readers; %s is the heading of a column. */
  g_autofree char *about_remark = g_strdup_printf(_("%s, remark"), heading);
  GtkWidget *box = ws_box_new(GTK_ORIENTATION_VERTICAL, columns[column].css_class);
  gtk_widget_set_valign(box, GTK_ALIGN_CENTER);
  gtk_widget_set_hexpand(box, column == COLUMN_ALARMS);
  Cell *cell = &self->cells[column];
  cell->value = add_label(box, "value", heading);
  cell->remark = add_label(box, "remark", about_remark);
  ws_label_update(cell->value, heading);
  gtk_widget_hide(cell->remark);
  gtk_box_append(GTK_BOX(self), box);
}

/* Long alarms and reasons are cut short in the row. */
static gboolean
query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  GtkWidget *label = gtk_widget_pick(widget, x, y, GTK_PICK_DEFAULT);
  if (!GTK_IS_LABEL(label) || !pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(label))))
    return FALSE;
  gtk_tooltip_set_text(tooltip, gtk_label_get_text(GTK_LABEL(label)));
  return TRUE;
}

static void
ws_fleet_row_class_init(WsFleetRowClass *class)
{
  GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
}

static void
ws_fleet_row_init(WsFleetRow *self)
{
  gtk_widget_add_css_class(GTK_WIDGET(self), "fleet-row");
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
  self->icon =
      g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->icon));
  for (Column column = 0; column < COLUMN_COUNT; column++)
    add_cell(self, column);
}

/* `remark` may be NULL. */
static void
show_cell(WsFleetRow *self, Column column, const char *value, const char *remark, gboolean stale)
{
  Cell *cell = &self->cells[column];
  ws_label_update(cell->value, value);
  ws_widget_set_class(cell->value, "stale", stale);
  ws_label_show_text(GTK_LABEL(cell->remark), remark);
}

static char *
describe_unwatched(const WsFleetSite *item, const WsLiveSite *site, gboolean watching_all)
{
  if (site->suspended)
    return g_strdup(_("Disconnected by hand."));
  if (!item->has_connection)
    return g_strdup(_("It has no connection. Choose one under Connect Using."));
  if (watching_all && item->by_modem && site->watch == WS_WATCH_NONE)
    return g_strdup(_("By modem, with no rounds set under Connect Using."));
  return g_strdup(site->message);
}

/* Why the site is not all live, or NULL. */
static char *
describe_contact(const WsFleetSite *item, WsLiveSites *live)
{
  const WsLiveSite *site = ws_live_sites_get(live, item->site->name);
  guint silent = item->summary.silent;
  if (site->link == WS_LINK_IDLE || site->link == WS_LINK_DISCONNECTING)
    return describe_unwatched(item, site, ws_live_sites_is_watching_all(live));
  if (silent > 0)
    return g_strdup_printf(
        ngettext("%u controller does not answer.", "%u controllers do not answer.", silent),
        silent);
  if (site->link == WS_LINK_RESTING) {
    g_autofree char *call = ws_live_site_describe_next_call(site);
    return g_strjoin(" ", call, site->message, NULL);
  }
  if (site->message == NULL && site->link == WS_LINK_CONNECTING && site->dialled)
    return g_strdup(_("Waiting for the modem…"));
  if (site->link != WS_LINK_CONNECTED)
    return g_strdup(site->message != NULL ? site->message : _("Connecting…"));
  gboolean empty =
      item->site->controllers->len == 0 && (site->reported == NULL || site->reported->len == 0);
  return empty ? g_strdup(_("It has no controllers.")) : NULL;
}

static void
show_alarms(WsFleetRow *self, const WsFleetSite *item, WsLiveSites *live)
{
  const WsSummary *summary = &item->summary;
  g_autofree char *contact = describe_contact(item, live);
  g_autofree char *remark = contact != NULL ? ws_text_printable(contact) : NULL;
  const char *none = summary->live ? _("None") : "—";
  show_cell(self, COLUMN_ALARMS, summary->alarms != NULL ? summary->alarms : none, remark,
            summary->alarms_stale);
}

static void
show_load(WsFleetRow *self, const WsSummary *summary)
{
  gboolean stale = summary->load != WS_LOAD_UNKNOWN && summary->load_stale;
  show_cell(self, COLUMN_LOAD, ws_load_label(summary->load), stale ? _("Last known") : NULL,
            stale || summary->load == WS_LOAD_UNKNOWN);
  ws_widget_set_class(self->cells[COLUMN_LOAD].value, "abnormal", summary->load > WS_LOAD_UTILITY);
}

static void
show_generators(WsFleetRow *self, const WsSummary *summary)
{
  gboolean known = summary->not_in_auto != NULL || summary->all_in_auto;
  gboolean stale = summary->generators_stale;
  g_autofree char *remark = NULL;
  if (summary->not_in_auto != NULL)
    remark = g_strdup_printf(stale ? _("Last known: %s") : "%s", summary->not_in_auto);
  else if (known && stale)
    remark = g_strdup(_("Last known"));
  else if (summary->running > 0 && !stale)
    remark =
        g_strdup_printf(ngettext("%u running", "%u running", summary->running), summary->running);
  const char *mode = summary->all_in_auto ? _("In AUTO") : _("Not in AUTO");
  show_cell(self, COLUMN_GENERATORS, known ? mode : "—", remark, stale || !known);
  ws_widget_set_class(self->cells[COLUMN_GENERATORS].value, "abnormal",
                      summary->not_in_auto != NULL);
}

static void
show_age(WsFleetRow *self, const WsSummary *summary)
{
  GTimeSpan age = g_get_monotonic_time() - summary->read_at;
  gboolean fresh = summary->live && age < FRESH;
  g_autofree char *span = ws_format_age(fresh ? FRESH : age);
  /* Translators: %s is a span of time, such as "5 s". */
  g_autofree char *text = g_strdup_printf(fresh ? _("Under %s") : "%s", span);
  const char *remark = summary->complete ? _("Stale") : _("Incomplete");
  if (summary->read_at == 0)
    show_cell(self, COLUMN_AGE, _("No data"), NULL, TRUE);
  else
    show_cell(self, COLUMN_AGE, text, summary->live ? NULL : remark, FALSE);
}

void
ws_fleet_row_show(WsFleetRow *self, const WsFleetSite *item, WsLiveSites *live)
{
  const WsSummary *summary = &item->summary;
  WsStateLook look = ws_rank_look(summary->rank);
  gboolean last_known = summary->rank_stale && summary->rank != WS_RANK_RESTING;
  ws_state_icon_set(self->icon, &look);
  show_cell(self, COLUMN_STATE, look.word, last_known ? _("Last known") : NULL,
            summary->rank_stale);
  ws_widget_set_class(GTK_WIDGET(self), "in-alarm",
                      summary->rank == WS_RANK_ALARM && !summary->rank_stale);
  ws_widget_set_class(GTK_WIDGET(self), "in-shutdown",
                      summary->rank == WS_RANK_SHUTDOWN && !summary->rank_stale);

  g_autofree char *name = ws_text_printable(item->site->name);
  g_autofree char *description = ws_text_printable(item->site->description);
  show_cell(self, COLUMN_SITE, name, description, FALSE);
  show_alarms(self, item, live);
  show_load(self, summary);
  show_generators(self, summary);
  show_age(self, summary);
}
