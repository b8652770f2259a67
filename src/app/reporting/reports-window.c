#include "app/reporting/reports-window.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/dialogs/controller-dialog.h"
#include "app/dialogs/message.h"
#include "app/history/enquiry.h"
#include "app/history/notice-page.h"
#include "app/history/view-keys.h"
#include "app/printing/export.h"
#include "app/printing/printer.h"
#include "app/printing/sheet-view.h"
#include "app/reporting/report-chooser.h"
#include "app/reporting/rule-dialog.h"
#include "app/reporting/terms.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "model/error.h"

struct _WsReportsWindow {
  AdwWindow parent_instance;
  WsWindow *window;
  WsEnquiry *enquiry;   /* NULL once it has closed */
  WsPrintout *printout; /* what is on the screen; NULL while anything else is */
  gint64 start;         /* of its period */

  AdwWindowTitle *heading;
  WsReportChooser *chooser;
  WsBanner *rating_banner;
  GtkBox *pages;
  GtkSpinner *spinner;
  AdwStatusPage *notice;
  WsSheetView *view;
  GtkWidget *rule_bar;
  GtkLabel *rule_label;
  GtkLabel *outcome_label;
};

G_DEFINE_FINAL_TYPE(WsReportsWindow, ws_reports_window, ADW_TYPE_WINDOW)

/* On the worker's thread */

typedef struct {
  WsReportRequest request;
  WsSiteList *list;
  char *site;
} Query;

static void
free_query(gpointer data)
{
  Query *query = data;
  ws_site_list_free(query->list);
  g_free(query->site);
  g_free(query);
}

static gpointer
read_report(WsJournal *journal, gpointer query, GError **error)
{
  return ws_report_new_from_journal(journal, &((Query *) query)->request, error);
}

static const WsJournalReader reader = { read_report, free_query, (GDestroyNotify) ws_report_free };

/* Showing */

static const WsSiteList *
get_list(WsReportsWindow *self)
{
  return ws_document_get_list(self->window->document);
}

static const WsSite *
get_site(WsReportsWindow *self)
{
  return ws_document_find_site(self->window->document, ws_report_chooser_get_site(self->chooser));
}

static void
update_actions(WsReportsWindow *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  gboolean logged_on = ws_access_is_logged_on(self->window);
  gboolean ready = logged_on && self->printout != NULL;
  gboolean may_edit = ws_access_may_edit(self->window) &&
                      !ws_document_is_loading(self->window->document) &&
                      !ws_document_is_saving(self->window->document);
  gtk_widget_action_set_enabled(widget, "reports.print", ready);
  gtk_widget_action_set_enabled(widget, "reports.export-pdf", ready);
  gtk_widget_action_set_enabled(widget, "reports.export-csv", ready);
  gtk_widget_action_set_enabled(widget, "reports.page-setup", logged_on);
  gtk_widget_action_set_enabled(widget, "reports.rule", may_edit);
  gtk_widget_action_set_enabled(widget, "reports.rating", may_edit);
}

static void
show_terms(WsReportsWindow *self)
{
  gboolean of_generators = ws_report_chooser_get_kind(self->chooser) != WS_REPORT_OUTAGES;
  g_autofree char *rule = ws_terms_describe_rule(get_list(self), get_site(self));
  gtk_label_set_text(self->rule_label, rule);
  gtk_widget_set_visible(self->rule_bar, of_generators);

  WsUnrated unrated = ws_terms_find_unrated(get_list(self), get_site(self));
  if (!of_generators || unrated.count == 0) {
    ws_banner_hide(self->rating_banner);
    return;
  }
  g_autofree char *text = ws_terms_describe_unrated(&unrated);
  ws_banner_show(self->rating_banner, WS_TONE_NEUTRAL, text);
}

static void
show_page(WsReportsWindow *self, const char *name)
{
  ws_box_show_only(self->pages, name);
  gtk_spinner_set_spinning(self->spinner, g_str_equal(name, "waiting"));
  update_actions(self);
}

static void
lay_out(WsReportsWindow *self)
{
  if (self->printout == NULL)
    return;
  g_autofree char *summary = ws_sheet_view_show(self->view, self->printout,
                                                ws_printer_get_paper(ws_printer_get(self->window)));
  adw_window_title_set_subtitle(self->heading, summary);
}

static void
on_answer(gpointer data, gpointer report, const GError *error)
{
  WsReportsWindow *self = data;
  if (report != NULL)
    self->printout = ws_printout_new(report);
  else if (g_error_matches(error, WS_ERROR, WS_ERROR_INVALID))
    ws_notice_page_show(self->notice, _("This report cannot be made"), error->message);
  else
    ws_notice_page_show_failure(self->notice, error);
  lay_out(self);
  show_page(self, report != NULL ? "sheets" : "notice");
}

static Query *
new_query(WsReportsWindow *self, WsPeriod period)
{
  Query *query = g_new(Query, 1);
  query->list = ws_site_list_copy(get_list(self));
  query->site = g_strdup(ws_report_chooser_get_site(self->chooser));
  query->request = (WsReportRequest){
    .kind = ws_report_chooser_get_kind(self->chooser),
    .list = query->list,
    .site = query->site,
    .period = period,
    .now = g_get_real_time(),
    .simulated = ws_document_get_demo(self->window->document) != NULL,
  };
  return query;
}

void
ws_reports_window_refresh(WsReportsWindow *self)
{
  if (self->enquiry == NULL)
    return;
  g_clear_object(&self->printout);
  adw_window_title_set_subtitle(self->heading, "");
  ws_label_show_text(self->outcome_label, NULL);
  show_terms(self);

  WsPeriod period;
  g_autoptr(GError) error = NULL;
  if (ws_report_chooser_get_period(self->chooser, &period, &error)) {
    self->start = period.from;
    ws_enquiry_ask(self->enquiry, new_query(self, period));
    show_page(self, "waiting");
  } else {
    ws_enquiry_cancel(self->enquiry);
    on_answer(self, NULL, error);
  }
}

static void
on_chosen(WsReportsWindow *self)
{
  ws_sheet_view_rewind(self->view);
  ws_reports_window_refresh(self);
}

static void
on_list_changed(WsReportsWindow *self)
{
  g_autofree char *site = g_strdup(ws_report_chooser_get_site(self->chooser));
  ws_report_chooser_set_sites(self->chooser, get_list(self), site);
  ws_reports_window_refresh(self);
}

/* The commands */

static void
print(WsReportsWindow *self)
{
  ws_printer_print(ws_printer_get(self->window), self, self->printout);
}

static void
set_up_page(WsReportsWindow *self)
{
  ws_printer_set_up_page(ws_printer_get(self->window), self);
}

static void
on_saved(gpointer self, const char *message)
{
  ws_label_show_text(WS_REPORTS_WINDOW(self)->outcome_label, message);
}

static void
export_as(WsReportsWindow *self, WsExportFormat format)
{
  g_autoptr(GDateTime) start = g_date_time_new_from_unix_local(self->start / G_TIME_SPAN_SECOND);
  g_autofree char *day = g_date_time_format(start, "%F");
  g_autofree char *detail = g_strdup_printf(
      "%s-from-%s-made", ws_report_kind_id(ws_report_chooser_get_kind(self->chooser)), day);
  const char *site = ws_report_chooser_get_site(self->chooser);
  const WsExport export = { self->printout, format, site != NULL ? site : _("All sites"), detail,
                            on_saved };
  ws_export_start(self->window, self, &export);
}

static void
export_pdf(WsReportsWindow *self)
{
  export_as(self, WS_EXPORT_PDF);
}

static void
export_csv(WsReportsWindow *self)
{
  export_as(self, WS_EXPORT_CSV);
}

static void
edit_rule(WsReportsWindow *self)
{
  ws_dialog_present(ws_rule_dialog_new(self->window->document, get_site(self)), self);
}

static void
edit_rating(WsReportsWindow *self)
{
  WsUnrated unrated = ws_terms_find_unrated(get_list(self), get_site(self));
  if (unrated.count == 0)
    return;
  WsControllerDialog *dialog =
      ws_controller_dialog_new_edit(self->window->document, unrated.site, unrated.generator, NULL);
  ws_controller_dialog_focus_rating(dialog);
  ws_dialog_present(dialog, self);
}

static const struct {
  const char *name;
  void (*run)(WsReportsWindow *self);
} commands[] = {
  { "reports.refresh", ws_reports_window_refresh },
  { "reports.print", print },
  { "reports.page-setup", set_up_page },
  { "reports.export-pdf", export_pdf },
  { "reports.export-csv", export_csv },
  { "reports.rule", edit_rule },
  { "reports.rating", edit_rating },
};

/* A button reports a key press a moment later, when the window may be gone or behind a dialog. */
static void
run_command(GtkWidget *widget, const char *name, GVariant *parameter)
{
  WsReportsWindow *self = WS_REPORTS_WINDOW(widget);
  if (self->enquiry == NULL || ws_dialog_find(self) != NULL || ws_window_has_dialog(self->window))
    return;
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (g_str_equal(name, commands[i].name))
      commands[i].run(self);
  }
}

/* The type */

static void
unrealize(GtkWidget *widget)
{
  WsReportsWindow *self = WS_REPORTS_WINDOW(widget);
  if (self->enquiry != NULL) {
    g_clear_pointer(&self->enquiry, ws_enquiry_free);
    g_signal_handlers_disconnect_by_data(self->window->document, self);
    g_signal_handlers_disconnect_by_data(self->window->live, self);
    g_signal_handlers_disconnect_by_data(ws_printer_get(self->window), self);
    g_signal_handlers_disconnect_by_data(self->window, self);
  }
  g_clear_object(&self->printout);
  GTK_WIDGET_CLASS(ws_reports_window_parent_class)->unrealize(widget);
}

static void
ws_reports_window_class_init(WsReportsWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  widget_class->unrealize = unrealize;
  ws_load_style("reporting/reporting.css");
  g_type_ensure(WS_TYPE_BANNER);
  g_type_ensure(WS_TYPE_REPORT_CHOOSER);
  g_type_ensure(WS_TYPE_SHEET_VIEW);
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
    gtk_widget_class_install_action(widget_class, commands[i].name, NULL, run_command);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F5, 0, "reports.refresh", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_p, GDK_CONTROL_MASK, "reports.print",
                                      NULL);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("reporting/reports-window"));
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, heading);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, chooser);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, rating_banner);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, spinner);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, notice);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, view);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, rule_bar);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, rule_label);
  gtk_widget_class_bind_template_child(widget_class, WsReportsWindow, outcome_label);
  gtk_widget_class_bind_template_callback(widget_class, on_chosen);
}

static void
ws_reports_window_init(WsReportsWindow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_sheet_view_offer_zoom(self->view, self);
  ws_banner_set_button(self->rating_banner, _("Controller Properties…"), "reports.rating");
  gtk_widget_child_focus(GTK_WIDGET(self->chooser), GTK_DIR_TAB_FORWARD);
}

WsReportsWindow *
ws_reports_window_new(WsWindow *parent, const char *site)
{
  WsReportsWindow *self = g_object_new(WS_TYPE_REPORTS_WINDOW, "transient-for", parent, NULL);
  self->window = parent;
  ws_view_keys_share(parent, self);
  self->enquiry = ws_enquiry_new(parent, &reader, on_answer, self);
  ws_report_chooser_set_sites(self->chooser, get_list(self), site);
  g_signal_connect_swapped(parent, "unrealize", G_CALLBACK(gtk_window_destroy), self);
  g_signal_connect_swapped(parent->document, "replaced", G_CALLBACK(gtk_window_destroy), self);
  g_signal_connect_swapped(parent->document, "changed", G_CALLBACK(on_list_changed), self);
  g_signal_connect_swapped(parent->live, "access-changed", G_CALLBACK(update_actions), self);
  g_signal_connect_swapped(ws_printer_get(parent), "paper-changed", G_CALLBACK(lay_out), self);
  return self;
}
