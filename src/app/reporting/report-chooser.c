#include "app/reporting/report-chooser.h"

#include <glib/gi18n.h>

#include "app/history/date-entry.h"
#include "app/widgets.h"
#include "model/error.h"
#include "reports/months.h"

enum {
  MONTHS = 12, /* offered one by one, newest first. The other choices follow them */
  PERIOD_YEAR = MONTHS,
  PERIOD_DATES,
};

struct _WsReportChooser {
  GtkBox parent_instance;
  WsPeriod periods[PERIOD_DATES];
  gboolean filling;

  GtkDropDown *kind_choice;
  GtkStringList *kind_names;
  GtkDropDown *site_choice;
  GtkStringList *site_names; /* "All sites", then the list's */
  GtkDropDown *period_choice;
  GtkStringList *period_names;
  GtkWidget *dates;
  WsDateEntry *first_entry;
  WsDateEntry *last_entry;
};

G_DEFINE_FINAL_TYPE(WsReportChooser, ws_report_chooser, GTK_TYPE_BOX)

static guint changed_signal;

static void
on_chosen(WsReportChooser *self)
{
  if (!self->filling)
    g_signal_emit(self, changed_signal, 0);
}

/* The dates start as those of the period that was in view. */
static void
on_period_chosen(WsReportChooser *self)
{
  guint choice = gtk_drop_down_get_selected(self->period_choice);
  gtk_widget_set_visible(self->dates, choice == PERIOD_DATES);
  if (choice < PERIOD_DATES) {
    ws_date_entry_set_day(self->first_entry, self->periods[choice].from);
    ws_date_entry_set_day(self->last_entry, MIN(self->periods[choice].to - 1, g_get_real_time()));
  }
  on_chosen(self);
}

void
ws_report_chooser_set_sites(WsReportChooser *self, const WsSiteList *list, const char *site)
{
  guint offered = g_list_model_get_n_items(G_LIST_MODEL(self->site_names)) - 1;
  gboolean same = offered == list->sites->len;
  guint chosen = 0;
  g_autofree const char **names = g_new0(const char *, list->sites->len + 1);
  for (guint i = 0; i < list->sites->len; i++) {
    names[i] = ((const WsSite *) list->sites->pdata[i])->name;
    same = same && g_str_equal(names[i], gtk_string_list_get_string(self->site_names, i + 1));
    if (site != NULL && ws_site_names_equal(names[i], site))
      chosen = i + 1;
  }
  self->filling = TRUE;
  if (!same)
    gtk_string_list_splice(self->site_names, 1, offered, names);
  gtk_drop_down_set_selected(self->site_choice, chosen);
  self->filling = FALSE;
}

WsReportKind
ws_report_chooser_get_kind(WsReportChooser *self)
{
  return gtk_drop_down_get_selected(self->kind_choice);
}

const char *
ws_report_chooser_get_site(WsReportChooser *self)
{
  guint choice = gtk_drop_down_get_selected(self->site_choice);
  return choice > 0 ? gtk_string_list_get_string(self->site_names, choice) : NULL;
}

static gboolean
refuse(GError **error, const char *message)
{
  g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID, message);
  return FALSE;
}

gboolean
ws_report_chooser_get_period(WsReportChooser *self, WsPeriod *period, GError **error)
{
  guint choice = gtk_drop_down_get_selected(self->period_choice);
  if (choice < PERIOD_DATES) {
    *period = self->periods[choice];
    return TRUE;
  }
  WsPeriod first;
  WsPeriod last;
  if (!ws_date_entry_get(self->first_entry, &first, error) ||
      !ws_date_entry_get(self->last_entry, &last, error))
    return FALSE;
  *period = (WsPeriod){ first.from, last.to != 0 ? last.to : G_MAXINT64 };
  if (period->from <= 0)
    return refuse(error, _("Give the first day of the period, in 1970 or later."));
  if (period->from >= g_get_real_time())
    return refuse(error, _("The period is yet to come. Give an earlier first day."));
  return period->from < period->to ||
         refuse(error, _("The last day comes before the first. Change one of them."));
}

static void
offer_periods(WsReportChooser *self)
{
  gint64 time = g_get_real_time();
  for (guint i = 0; i < MONTHS; i++) {
    self->periods[i] = ws_local_month_of(time);
    gtk_string_list_take(self->period_names, ws_format_month(time));
    time = self->periods[i].from - 1;
  }
  self->periods[PERIOD_YEAR] = (WsPeriod){ self->periods[MONTHS - 1].from, self->periods[0].to };
  gtk_string_list_append(self->period_names, _("All twelve months"));
  gtk_string_list_append(self->period_names, _("Other dates"));
}

static void
ws_report_chooser_class_init(WsReportChooserClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  changed_signal = g_signal_new("changed", WS_TYPE_REPORT_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  g_type_ensure(WS_TYPE_DATE_ENTRY);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("reporting/report-chooser"));
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, kind_choice);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, kind_names);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, site_choice);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, site_names);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, period_choice);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, period_names);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, dates);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, first_entry);
  gtk_widget_class_bind_template_child(widget_class, WsReportChooser, last_entry);
  gtk_widget_class_bind_template_callback(widget_class, on_chosen);
}

static void
ws_report_chooser_init(WsReportChooser *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  for (WsReportKind kind = 0; kind < WS_N_REPORT_KINDS; kind++)
    gtk_string_list_append(self->kind_names, ws_report_kind_label(kind));
  gtk_drop_down_set_selected(self->kind_choice, WS_REPORT_MONTHLY_TEST);
  ws_choice_search_on_typing(GTK_WIDGET(self->site_choice), _("Search the sites"));
  ws_date_entry_set_name(self->first_entry, _("First day"));
  ws_date_entry_set_name(self->last_entry, _("Last day"));
  offer_periods(self);
  on_period_chosen(self);
  g_signal_connect_object(self->kind_choice, "notify::selected", G_CALLBACK(on_chosen), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->site_choice, "notify::selected", G_CALLBACK(on_chosen), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->period_choice, "notify::selected", G_CALLBACK(on_period_chosen),
                          self, G_CONNECT_SWAPPED);
}
