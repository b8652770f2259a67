#include "app/cim/dialog.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/cim/files.h"
#include "app/cim/form.h"
#include "app/cim/identity.h"
#include "app/dialogs/message.h"
#include "app/panels/widgets.h"
#include "app/widgets.h"
#include "devices/thomson/cim-settings.h"
#include "model/error.h"

typedef enum {
  TASK_NONE,
  TASK_READ,
  TASK_WRITE,
} Task;

struct _WsCimDialog {
  AdwWindow parent_instance;
  WsWindow *window;
  char *site;
  WsCimRights rights;
  WsLink link;
  gint64 read_at; /* UTC microseconds */

  Task task;
  guint order_id;
  WsSettingsOrder change; /* the last one ordered, kept for its confirmation */
  gboolean close_after;
  gboolean shows_success; /* which a new edit makes misleading */

  AdwWindowTitle *title;
  WsBanner *link_banner;
  WsBanner *outcome_banner;
  WsBanner *list_banner;
  AdwBin *form_bin;
  GtkWidget *database;
  WsCimForm *form;
  GtkLabel *state_label;
};

G_DEFINE_FINAL_TYPE(WsCimDialog, ws_cim_dialog, ADW_TYPE_WINDOW)

static guint writing_signal;

/* Showing how things stand */

static char *
describe_state(WsCimDialog *self)
{
  guint edits = ws_cim_form_count_edits(self->form);
  if (self->task != TASK_NONE)
    return g_strdup(self->task == TASK_READ ? _("Reading…") : _("Writing…"));
  if (edits > 0)
    return g_strdup_printf(ngettext("%u change to apply", "%u changes to apply", edits), edits);
  if (ws_cim_form_get_present(self->form) == NULL)
    return g_strdup("");
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(self->read_at / G_TIME_SPAN_SECOND);
  g_autofree char *clock = g_date_time_format(time, "%X");
  return g_strdup_printf(_("Read at %s"), clock);
}

static void
update_actions(WsCimDialog *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  gboolean ready = self->link == WS_LINK_CONNECTED && self->task == TASK_NONE;
  gboolean writer = self->rights != WS_CIM_LOOK && self->task != TASK_WRITE;
  gboolean known = ws_cim_form_get_present(self->form) != NULL;
  gboolean edited = ws_cim_form_count_edits(self->form) > 0;
  gboolean real = ws_document_get_demo(self->window->document) == NULL;
  gtk_widget_action_set_enabled(widget, "cim.refresh", ready);
  gtk_widget_action_set_enabled(widget, "cim.defaults",
                                writer && known && ws_cim_form_has_defaults(self->form));
  gtk_widget_action_set_enabled(widget, "cim.apply", writer && ready && edited);
  gtk_widget_action_set_enabled(widget, "cim.ok", self->task != TASK_WRITE && (ready || !edited));
  gtk_widget_action_set_enabled(widget, "cim.initialise", writer && ready);
  gtk_widget_action_set_enabled(widget, "cim.save", writer && known && real);
  gtk_widget_action_set_enabled(widget, "cim.load", writer && known && real);
  gtk_widget_action_set_enabled(widget, "cim.connect",
                                ws_window_shows_site(self->window, self->site));
}

static void
update(WsCimDialog *self)
{
  g_autofree char *state = describe_state(self);
  gtk_label_set_text(self->state_label, state);
  adw_window_title_set_subtitle(self->title, self->site);
  ws_cim_form_set_frozen(self->form, self->task == TASK_WRITE);
  update_actions(self);
  if (self->shows_success && ws_cim_form_count_edits(self->form) > 0) {
    self->shows_success = FALSE;
    ws_banner_hide(self->outcome_banner);
  }
}

static void
say(WsCimDialog *self, WsTone tone, const char *text)
{
  self->shows_success = FALSE;
  ws_banner_show(self->outcome_banner, tone, text);
}

static void
show_list_state(WsCimDialog *self)
{
  gboolean at_risk = FALSE;
  const char *text = ws_cim_identity_describe(self->window, &at_risk);
  if (text != NULL)
    ws_banner_show(self->list_banner, at_risk ? WS_TONE_WARNING : WS_TONE_NEUTRAL, text);
  else
    ws_banner_hide(self->list_banner);
}

static void
show_link(WsCimDialog *self, const WsLiveSite *live)
{
  WsBanner *banner = self->link_banner;
  ws_banner_set_button(banner, NULL, NULL);
  if (live->link == WS_LINK_CONNECTED && self->rights == WS_CIM_LOOK) {
    ws_banner_show(
        banner, WS_TONE_NEUTRAL,
        _("A read-only operator can look at the settings, but not change or save them."));
  } else if (live->link == WS_LINK_CONNECTED) {
    ws_banner_hide(banner);
  } else if (live->link == WS_LINK_CONNECTING) {
    ws_banner_show(banner, WS_TONE_NEUTRAL, _("Connecting…"));
  } else if (live->link == WS_LINK_RECONNECTING) {
    ws_banner_show(banner, WS_TONE_URGENT,
                   _("Contact with the CIM is lost. Your changes are kept. Trying again…"));
  } else {
    ws_banner_set_button(banner, _("Connect Now"), "cim.connect");
    ws_banner_show(banner, WS_TONE_WARNING,
                   _("The connection has ended. Your changes are kept until you close this."));
    if (live->message != NULL)
      ws_banner_add(banner, WS_TONE_WARNING, live->message);
  }
}

/* Orders */

static void
order(WsCimDialog *self, Task task, const WsSettingsOrder *settings)
{
  self->task = task;
  self->order_id = ws_live_sites_configure(self->window->live, self->site, settings);
  update(self);
}

static void
read_settings(WsCimDialog *self)
{
  order(self, TASK_READ, &(WsSettingsOrder){ 0 });
}

/* Contact may have gone while a question was up, and a change never waits for it to come back. */
static void
send_change(WsCimDialog *self)
{
  if (self->link != WS_LINK_CONNECTED) {
    say(self, WS_TONE_WARNING, _("Nothing was sent, because the CIM is not connected."));
    return;
  }
  ws_banner_hide(self->outcome_banner);
  ws_cim_identity_claim_list(self->window);
  show_list_state(self);
  order(self, TASK_WRITE, &self->change);
  g_signal_emit(self, writing_signal, 0, self->order_id);
}

/* Takes over the order's values. */
static void
start_change(WsCimDialog *self, WsSettingsOrder change, gboolean close_after)
{
  g_clear_pointer(&self->change.values, g_variant_unref);
  self->change = change;
  self->close_after = close_after;
  send_change(self);
}

static void
on_warning_response(WsCimDialog *self, const char *response)
{
  if (!g_str_equal(response, "write"))
    return;
  self->change.confirmed = TRUE;
  send_change(self);
}

static void
warn(WsCimDialog *self, const char *warning)
{
  gboolean initialise = self->change.initialise;
  g_autofree char *heading = g_strdup_printf(
      initialise ? _("Initialise the CIM of %s?") : _("Change the CIM of %s?"), self->site);
  AdwMessageDialog *dialog = ws_message_new(self, heading, warning, _("_Cancel"));
  ws_message_add(dialog, "write", initialise ? _("_Initialise") : _("_Write Settings"),
                 ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_warning_response), self,
                          G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, self);
}

/* Outcomes */

static void
take_values(WsCimDialog *self, const WsEvent *event, Task task)
{
  if (event->settings != NULL)
    self->read_at = event->time;
  if (event->settings != NULL || event->outcome == WS_OUTCOME_UNKNOWN)
    ws_cim_form_set_present(self->form, event->settings);
  if (task == TASK_WRITE && event->error == NULL)
    ws_cim_form_discard_edits(self->form);
}

static void
show_outcome(WsCimDialog *self, const WsEvent *event, Task task)
{
  if (ws_error_is(event->error, WS_ERROR_UNCONFIRMED)) {
    warn(self, event->message);
  } else if (event->outcome == WS_OUTCOME_UNKNOWN) {
    say(self, WS_TONE_URGENT,
        _("It is unknown which of the changes the CIM took. Refresh to see."));
    ws_banner_add(self->outcome_banner, WS_TONE_URGENT, event->message);
  } else if (event->error != NULL) {
    say(self, WS_TONE_WARNING, event->message);
  } else if (task == TASK_WRITE) {
    say(self, WS_TONE_NEUTRAL, event->message);
    self->shows_success = TRUE;
  } else {
    ws_banner_hide(self->outcome_banner);
  }
}

gboolean
ws_cim_dialog_take_event(WsCimDialog *self, const WsEvent *event)
{
  if (!gtk_widget_get_visible(GTK_WIDGET(self)))
    return FALSE;
  if (event->updated != NULL && ws_site_names_equal(event->site, self->site)) {
    g_free(self->site);
    self->site = g_strdup(event->updated->name);
    show_list_state(self);
  }
  Task task = self->task;
  if (task == TASK_NONE || event->command_id != self->order_id)
    return FALSE;

  self->task = TASK_NONE;
  if (task == TASK_WRITE && self->close_after && event->error == NULL) {
    gtk_window_destroy(GTK_WINDOW(self));
    return FALSE;
  }
  take_values(self, event, task);
  update(self);
  show_outcome(self, event, task);
  return TRUE;
}

/* After a break the CIM may have other settings, or be another CIM. */
static void
on_site_changed(WsCimDialog *self, const char *site)
{
  if (!ws_site_names_equal(site, self->site) || !gtk_widget_get_visible(GTK_WIDGET(self)))
    return;
  const WsLiveSite *live = ws_live_sites_get(self->window->live, self->site);
  gboolean regained = live->link == WS_LINK_CONNECTED && self->link != WS_LINK_CONNECTED;
  self->link = live->link;
  show_link(self, live);
  if (regained && self->task == TASK_NONE)
    read_settings(self);
  update(self);
}

/* The buttons */

static void
apply_edits(WsCimDialog *self, gboolean close_after)
{
  if (!ws_cim_form_reveal_problem(self->form))
    start_change(self, (WsSettingsOrder){ ws_cim_form_dup_edits(self->form) }, close_after);
}

static void
apply(WsCimDialog *self)
{
  apply_edits(self, FALSE);
}

static void
on_save_response(WsCimDialog *self, const char *response, GtkWindow *question)
{
  /* The question outlives this call, and would go on pointing to a parent that has gone. */
  gtk_window_set_transient_for(question, NULL);
  if (g_str_equal(response, "save"))
    apply_edits(self, TRUE);
  else if (g_str_equal(response, "discard"))
    gtk_window_destroy(GTK_WINDOW(self));
}

static void
ask_to_save(WsCimDialog *self, guint edits)
{
  g_autofree char *body =
      g_strdup_printf(ngettext("%u change has not been written to the CIM of %s.",
                               "%u changes have not been written to the CIM of %s.", edits),
                      edits, self->site);
  AdwMessageDialog *dialog = ws_message_new(self, _("Save the changes?"), body, _("_Cancel"));
  ws_message_add(dialog, "discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE);
  ws_message_add(dialog, "save", _("_Save"), ADW_RESPONSE_SUGGESTED);
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_save_response), self,
                          G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, self);
}

static void
accept_edits(WsCimDialog *self)
{
  guint edits = ws_cim_form_count_edits(self->form);
  if (edits == 0)
    gtk_window_destroy(GTK_WINDOW(self));
  else if (!ws_cim_form_reveal_problem(self->form))
    ask_to_save(self, edits);
}

static void
restore_defaults(WsCimDialog *self)
{
  ws_cim_form_restore_defaults(self->form);
}

static void
connect_again(WsCimDialog *self)
{
  if (ws_window_shows_site(self->window, self->site))
    ws_window_connect_again(self->window);
}

static char *
check_name(WsCimDialog *self, const char *name)
{
  return ws_cim_check_name(self->window, self->site, name);
}

static void
initialise(WsCimDialog *self)
{
  g_autoptr(GVariant) factory = ws_cim_settings_factory();
  const char *name = NULL;
  g_variant_lookup(factory, "site.name", "&s", &name);
  g_autofree char *clash = check_name(self, name);
  if (clash == NULL) {
    start_change(self, (WsSettingsOrder){ .initialise = TRUE }, FALSE);
    return;
  }
  g_autofree char *text = g_strdup_printf(
      _("%s Rename that one first: initialising gives this CIM the same name."), clash);
  say(self, WS_TONE_WARNING, text);
}

static void
on_file_saved(GtkWindow *dialog, const char *name, GVariant *values)
{
  g_autofree char *text = g_strdup_printf(_("The CIM’s settings were saved in %s."), name);
  say(WS_CIM_DIALOG(dialog), WS_TONE_NEUTRAL, text);
}

static void
save_file(WsCimDialog *self)
{
  ws_cim_file_save(GTK_WINDOW(self), self->site, ws_cim_form_get_present(self->form),
                   on_file_saved);
}

static void
on_file_loaded(GtkWindow *dialog, const char *name, GVariant *values)
{
  WsCimDialog *self = WS_CIM_DIALOG(dialog);
  ws_cim_form_fill(self->form, values);
  g_autofree char *text =
      g_strdup_printf(ws_cim_form_count_edits(self->form) > 0
                          ? _("%s was loaded. Look over the marked tabs, then press Apply.")
                          : _("The CIM already has the settings in %s."),
                      name);
  say(self, WS_TONE_NEUTRAL, text);
}

static void
load_file(WsCimDialog *self)
{
  ws_cim_file_load(GTK_WINDOW(self), on_file_loaded);
}

static const struct {
  const char *name;
  void (*activate)(WsCimDialog *self);
} actions[] = {
  { "cim.refresh", read_settings }, { "cim.defaults", restore_defaults }, { "cim.apply", apply },
  { "cim.ok", accept_edits },       { "cim.initialise", initialise },     { "cim.save", save_file },
  { "cim.load", load_file },        { "cim.connect", connect_again },
};

/* A button reports a key press a moment later, when the dialog may have gone or asked something. */
static void
on_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  if (!gtk_widget_get_visible(widget) || ws_dialog_find(widget) != NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
    if (g_str_equal(actions[i].name, name))
      actions[i].activate(WS_CIM_DIALOG(widget));
  }
}

/* The type */

static void
finalize(GObject *object)
{
  WsCimDialog *self = WS_CIM_DIALOG(object);
  g_free(self->site);
  g_clear_pointer(&self->change.values, g_variant_unref);
  G_OBJECT_CLASS(ws_cim_dialog_parent_class)->finalize(object);
}

static void
ws_cim_dialog_class_init(WsCimDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  writing_signal = g_signal_new("writing", WS_TYPE_CIM_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  ws_load_style("cim/cim.css");
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
    gtk_widget_class_install_action(widget_class, actions[i].name, NULL, on_action);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("cim/dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsCimDialog, title);
  gtk_widget_class_bind_template_child(widget_class, WsCimDialog, link_banner);
  gtk_widget_class_bind_template_child(widget_class, WsCimDialog, outcome_banner);
  gtk_widget_class_bind_template_child(widget_class, WsCimDialog, list_banner);
  gtk_widget_class_bind_template_child(widget_class, WsCimDialog, form_bin);
  gtk_widget_class_bind_template_child(widget_class, WsCimDialog, database);
  gtk_widget_class_bind_template_child(widget_class, WsCimDialog, state_label);
}

static void
ws_cim_dialog_init(WsCimDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_banner_set_button(self->outcome_banner, NULL, NULL);
  ws_banner_set_button(self->list_banner, NULL, NULL);
}

static WsCimRights
find_rights(WsWindow *window)
{
  if (ws_live_sites_get_access(window->live) == WS_ACCESS_READ_ONLY)
    return WS_CIM_LOOK;
  return ws_access_shows_site_password(window) ? WS_CIM_EDIT_AND_SEE_PASSWORDS : WS_CIM_EDIT;
}

static void
follow(WsCimDialog *self, gpointer source, const char *signal, GCallback handler)
{
  g_signal_connect_object(source, signal, handler, self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

WsCimDialog *
ws_cim_dialog_new(WsWindow *window)
{
  WsCimDialog *self = g_object_new(WS_TYPE_CIM_DIALOG, NULL);
  const WsLiveSite *live = ws_window_get_live_site(window);
  self->window = window;
  self->site = g_strdup(ws_window_get_site_name(window));
  self->rights = find_rights(window);
  self->link = live->link;
  self->form = ws_cim_form_new(self->rights, self->database);
  adw_bin_set_child(self->form_bin, GTK_WIDGET(self->form));

  follow(self, self->form, "changed", G_CALLBACK(update));
  follow(self, self->form, "check-name", G_CALLBACK(check_name));
  follow(self, window->document, "changed", G_CALLBACK(show_list_state));
  follow(self, window->live, "site-changed", G_CALLBACK(on_site_changed));
  /* What one operator was shown, or typed, is not for the next. */
  follow(self, window->live, "access-changed", G_CALLBACK(gtk_window_destroy));

  ws_cim_identity_claim_list(window);
  show_link(self, live);
  show_list_state(self);
  read_settings(self);
  return self;
}
