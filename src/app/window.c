#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/controller-name.h"
#include "app/dialogs/message.h"
#include "app/menu-bar.h"
#include "app/widgets.h"

G_DEFINE_FINAL_TYPE(WsWindow, ws_window, ADW_TYPE_APPLICATION_WINDOW)

const char *
ws_window_get_site_name(WsWindow *self)
{
  return self->site != NULL ? self->site->name : NULL;
}

const WsController *
ws_window_get_controller(WsWindow *self)
{
  return self->site != NULL ? ws_controllers_find(self->site->controllers, self->address) : NULL;
}

const WsLiveSite *
ws_window_get_live_site(WsWindow *self)
{
  return ws_live_sites_get(self->live, ws_window_get_site_name(self));
}

gboolean
ws_window_shows_site(WsWindow *self, const char *site)
{
  return self->site != NULL && ws_site_names_equal(site, self->site->name);
}

gboolean
ws_window_has_dialog(WsWindow *self)
{
  return self->chooser != NULL || ws_dialog_find(self) != NULL;
}

/* Showing what the models hold */

static void
show_reading(WsWindow *self, const WsController *controller)
{
  const WsLiveSite *site = ws_window_get_live_site(self);
  WsReading *reading = ws_live_sites_get_reading(self->live, self->site->name, controller);
  gboolean connected = site->link == WS_LINK_CONNECTED || site->link == WS_LINK_RECONNECTING;
  /* Values are stale at both ends of a round, which is no fault of the controller. */
  if (ws_live_site_is_in_rounds(site) && !ws_reading_is_live(reading))
    connected = FALSE;
  ws_controller_bar_set_reading(self->controller_bar, controller->address, reading, connected);
  ws_site_view_set_reading(self->site_view, controller->address, reading, connected);
}

static char *
describe_view(WsWindow *self)
{
  const WsController *controller = ws_window_get_controller(self);
  if (self->fleet_shown)
    return g_strdup(_("Fleet"));
  if (controller == NULL)
    return g_strdup(self->site != NULL ? self->site->name : "");
  g_autofree char *name = ws_controller_dup_full_name(controller);
  /* Translators: a site, then one of its controllers. */
  return g_strdup_printf(_("%s · %s"), self->site->name, name);
}

static char *
describe_file(WsWindow *self)
{
  if (ws_document_get_list(self->document) == NULL)
    return g_strdup("Watchstand");
  g_autofree char *name = ws_document_dup_title(self->document);
  return g_strdup_printf("%s%s – Watchstand", ws_document_is_dirty(self->document) ? "• " : "",
                         name);
}

static void
update_title(WsWindow *self)
{
  g_autofree char *title = describe_file(self);
  g_autofree char *subtitle = describe_view(self);
  gtk_window_set_title(GTK_WINDOW(self), title);
  adw_window_title_set_title(self->title, title);
  adw_window_title_set_subtitle(self->title, subtitle);
}

static void
tell_of_loss(WsWindow *self, const WsLiveSite *site)
{
  g_autofree char *text = g_strdup_printf(
      site->reached ? _("Contact with %s is lost, and nothing shown is live. Trying again…")
                    : _("%s cannot be reached, and nothing shown is live. Trying again…"),
      self->site->name);
  ws_banner_set_button(self->link_banner, _("Disconnect"), "win.disconnect");
  ws_banner_show(self->link_banner, WS_TONE_URGENT, text);
  if (site->message != NULL)
    ws_banner_add(self->link_banner, WS_TONE_URGENT, site->message);
}

static void
tell_of_rounds(WsWindow *self, const WsLiveSite *site)
{
  gboolean resting = site->link == WS_LINK_RESTING;
  WsTone tone = site->missed ? WS_TONE_WARNING : WS_TONE_NEUTRAL;
  g_autofree char *state =
      g_strdup_printf(resting ? _("%s is between two rounds, and nothing shown is live.")
                              : _("%s is called for a round as soon as the modem is free, and hung "
                                  "up once it has been read."),
                      self->site->name);
  g_autofree char *call = resting ? ws_live_site_describe_next_call(site) : NULL;
  g_autofree char *text = g_strjoin(" ", state, call, NULL);
  ws_banner_set_button(self->link_banner, _("Connect Now"), "win.connect-again");
  ws_banner_show(self->link_banner, tone, text);
  if (site->error != NULL)
    ws_banner_add(self->link_banner, tone, site->message);
}

static void
update_link_banner(WsWindow *self, const WsLiveSite *site)
{
  g_autofree char *text = NULL;
  if (self->fleet_shown) {
    ws_banner_hide(self->link_banner);
    return;
  }
  if (ws_live_site_is_in_rounds(site)) {
    tell_of_rounds(self, site);
  } else if (site->link == WS_LINK_RECONNECTING) {
    tell_of_loss(self, site);
  } else if (site->link == WS_LINK_CONNECTED && site->bypass) {
    ws_banner_set_button(self->link_banner, NULL, NULL);
    ws_banner_show(self->link_banner, WS_TONE_WARNING,
                   _("Connected by CIM bypass. It is unproven on real controllers, which may speak "
                     "only Thomson’s unpublished T-Net protocol."));
  } else if (site->link == WS_LINK_CONNECTED && site->message != NULL) {
    ws_banner_set_button(self->link_banner, _("Dismiss"), NULL);
    ws_banner_show(self->link_banner, WS_TONE_NEUTRAL, site->message);
  } else if (site->link == WS_LINK_IDLE && self->site != NULL) {
    text = g_strdup_printf(site->suspended ? _("%s was disconnected by hand, and is not watched.")
                                           : _("%s is not connected."),
                           self->site->name);
    ws_banner_set_button(self->link_banner, _("Connect Now"), "win.connect-again");
    ws_banner_show(self->link_banner, WS_TONE_NEUTRAL,
                   site->message != NULL ? site->message : text);
  } else {
    ws_banner_hide(self->link_banner);
  }
}

static const char *
choose_page(WsWindow *self)
{
  const WsLiveSite *site = ws_window_get_live_site(self);

  if (ws_document_get_list(self->document) == NULL)
    return "start";
  if (self->site == NULL)
    return "empty";
  if (self->fleet_shown)
    return "fleet";
  return ws_live_site_is_attempt(site) && site->purpose == WS_PURPOSE_WATCH ? "connect" : "site";
}

static void
update_navigation(WsWindow *self, const char *page)
{
  gboolean in_fleet = g_str_equal(page, "fleet");
  gtk_widget_set_visible(GTK_WIDGET(self->controller_bar), g_str_equal(page, "site"));
  gtk_widget_set_visible(self->fleet_button, !in_fleet && self->site != NULL);
  gtk_widget_set_visible(self->back_button, in_fleet);
  g_autofree char *back = in_fleet ? g_strdup_printf(_("Back to %s"), self->site->name) : NULL;
  ws_label_show_text(self->back_label, back);
}

static void
update(WsWindow *self)
{
  const WsLiveSite *site = ws_window_get_live_site(self);
  const char *page = choose_page(self);
  if (g_str_equal(page, "connect"))
    ws_connect_page_show(self->connect_page, self->site->name, site);
  ws_box_show_only(self->pages, page);
  update_navigation(self, page);

  for (guint i = 0; self->site != NULL && i < self->site->controllers->len; i++)
    show_reading(self, self->site->controllers->pdata[i]);
  ws_site_view_set_operable(self->site_view, ws_window_may_command(self));
  ws_status_bar_set_link(self->status_bar, site->link, ws_window_get_site_name(self));
  ws_status_bar_set_watching(self->status_bar, ws_live_sites_is_watching_all(self->live),
                             self->fleet_shown);
  ws_status_bar_set_access(self->status_bar, ws_live_sites_get_access(self->live),
                           self->cover != NULL);
  update_title(self);
  ws_window_update_actions(self);
}

static void
update_focus(WsWindow *self)
{
  ws_live_sites_set_focus(self->live, self->fleet_shown ? NULL : ws_window_get_site_name(self),
                          self->address);
}

static void
update_link(WsWindow *self)
{
  update_link_banner(self, ws_window_get_live_site(self));
  update_focus(self);
  update(self);
}

void
ws_window_show_controller(WsWindow *self, guint address)
{
  self->address = address;
  const WsController *controller = ws_window_get_controller(self);
  if (controller == NULL)
    self->address = 0;
  ws_site_view_show(self->site_view, controller);
  update_focus(self);
  update(self);
}

static void
take_site(WsWindow *self, const WsSite *site, guint address)
{
  g_clear_pointer(&self->site, ws_site_free);
  if (site != NULL) {
    self->site = ws_live_sites_copy_site(self->live, site);
    ws_controller_bar_set_controllers(self->controller_bar, self->site->controllers);
    ws_site_view_set_site(self->site_view, self->site);
  }
  ws_window_show_controller(self, address);
}

void
ws_window_show_site(WsWindow *self, const char *name)
{
  const WsSite *site = ws_document_find_site(self->document, name);
  if (site != NULL && ws_window_shows_site(self, site->name))
    return;
  ws_live_sites_let_go(self->live, ws_window_get_site_name(self));
  self->fleet_shown = self->fleet_shown && site != NULL;
  take_site(self, site, 0);
  ws_window_fill_command_menu(self);
  update_link(self);
}

void
ws_window_open_controller(WsWindow *self, const char *site, guint address)
{
  if (ws_document_find_site(self->document, site) == NULL)
    return;
  ws_window_show_site(self, site);
  ws_window_show_controller(self, address);
  ws_window_set_fleet_shown(self, FALSE);
}

void
ws_window_set_fleet_shown(WsWindow *self, gboolean shown)
{
  /* A call to a site that is out of view would keep the modem from the rounds and the callouts. */
  if (shown && ws_live_sites_is_watching_all(self->live))
    ws_live_sites_let_go(self->live, ws_window_get_site_name(self));
  if (shown == self->fleet_shown)
    return;
  self->fleet_shown = shown;
  update_link(self);
}

void
ws_window_set_cover(WsWindow *self, GtkWidget *cover)
{
  if (self->cover != NULL)
    gtk_box_remove(self->frame, self->cover);
  self->cover = cover;
  if (cover != NULL)
    gtk_box_insert_child_after(self->frame, cover, self->body);
  gtk_widget_set_visible(self->body, cover == NULL);
  update(self);
}

gboolean
ws_window_update_identity(WsWindow *self, const char *old_name, const WsSite *updated,
                          GError **error)
{
  const WsSite *listed = ws_document_find_site(self->document, old_name);
  WsSite site = listed != NULL ? *listed : *updated;
  site.name = updated->name;
  site.password = updated->password;
  site.cim_id = updated->cim_id;

  self->renamed_to = ws_window_shows_site(self, old_name) ? updated->name : NULL;
  gboolean done = ws_document_put_site(self->document, &site, old_name, error);
  self->renamed_to = NULL;
  return done;
}

/* Following the models */

static const char *
first_site_name(WsWindow *self)
{
  const WsSiteList *list = ws_document_get_list(self->document);
  return list != NULL && list->sites->len > 0 ? ((WsSite *) list->sites->pdata[0])->name : NULL;
}

static void
follow_site(WsWindow *self, const WsSite *listed)
{
  g_autoptr(WsSite) site = ws_live_sites_copy_site(self->live, listed);
  gboolean same = ws_controllers_equal(site->controllers, self->site->controllers);
  if (!same)
    ws_live_sites_set_controllers(self->live, site);
  if (!same || !g_str_equal(site->name, self->site->name) ||
      !g_str_equal(site->description, self->site->description)) {
    take_site(self, listed, self->address);
  } else {
    ws_site_free(self->site);
    self->site = g_steal_pointer(&site);
    update(self);
  }
}

static void
on_document_changed(WsWindow *self)
{
  const WsSite *site = ws_document_find_site(
      self->document, self->renamed_to != NULL ? self->renamed_to : ws_window_get_site_name(self));
  if (site != NULL)
    follow_site(self, site);
  else
    ws_window_show_site(self, first_site_name(self));
}

static void
on_document_replaced(WsWindow *self)
{
  for (GtkWindow *dialog; (dialog = ws_dialog_find(self)) != NULL;)
    gtk_window_destroy(dialog);
  self->after_save = NULL;
  ws_live_sites_forget_all(self->live);
  ws_window_show_site(self, NULL);
  ws_banner_hide(self->refused_banner);
  ws_status_bar_say(self->status_bar, NULL);
}

static void
on_site_changed(WsWindow *self, const char *name)
{
  if (!ws_window_shows_site(self, name))
    return;
  const WsSite *listed = ws_document_find_site(self->document, name);
  g_autoptr(WsSite) site = listed != NULL ? ws_live_sites_copy_site(self->live, listed) : NULL;
  if (site != NULL && !ws_controllers_equal(site->controllers, self->site->controllers))
    take_site(self, listed, self->address);
  update_link(self);
}

static void
on_reading(WsWindow *self, const char *site, guint address)
{
  const WsController *controller = ws_window_shows_site(self, site)
                                       ? ws_controllers_find(self->site->controllers, address)
                                       : NULL;
  if (controller != NULL)
    show_reading(self, controller);
}

/* The type */

static gboolean
close_request(GtkWindow *window)
{
  if (!ws_window_has_dialog(WS_WINDOW(window)))
    ws_window_exit(WS_WINDOW(window));
  return GDK_EVENT_STOP;
}

static void
dispose(GObject *object)
{
  WsWindow *self = WS_WINDOW(object);
  g_signal_handlers_disconnect_by_data(self->document, self);
  g_signal_handlers_disconnect_by_data(self->live, self);
  g_signal_handlers_disconnect_by_data(self->settings, self);
  g_clear_weak_pointer(&self->confirmation);
  g_clear_weak_pointer(&self->discovery);
  g_clear_object(&self->chooser);
  G_OBJECT_CLASS(ws_window_parent_class)->dispose(object);
}

static void
finalize(GObject *object)
{
  WsWindow *self = WS_WINDOW(object);
  g_object_unref(self->document);
  g_object_unref(self->live);
  g_object_unref(self->settings);
  g_clear_pointer(&self->site, ws_site_free);
  g_ptr_array_unref(self->actions);
  g_free(self->path_to_open);
  g_free(self->path_after_demo);
  G_OBJECT_CLASS(ws_window_parent_class)->finalize(object);
}

static void
ws_window_class_init(WsWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WINDOW_CLASS(class)->close_request = close_request;

  g_type_ensure(WS_TYPE_BANNER);
  g_type_ensure(WS_TYPE_CONNECT_PAGE);
  g_type_ensure(WS_TYPE_CONTROLLER_BAR);
  g_type_ensure(WS_TYPE_SITE_VIEW);
  g_type_ensure(WS_TYPE_START_PAGE);
  g_type_ensure(WS_TYPE_STATUS_BAR);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("window"));
  gtk_widget_class_bind_template_child(widget_class, WsWindow, frame);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, body);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, menu_bar);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, menu_headings);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, recent_menu);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, command_menu);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, title);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, demo_badge);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, fleet_button);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, back_button);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, back_label);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, controller_bar);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, callout_box);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, alarm_box);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, unknown_banner);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, refused_banner);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, link_banner);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, start_page);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, connect_page);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, site_view);
  gtk_widget_class_bind_template_child(widget_class, WsWindow, status_bar);
}

static void
ws_window_init(WsWindow *self)
{
  self->actions = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_menu_bar_set_lazy_model(self->menu_headings, G_MENU_MODEL(self->menu_bar));
}

WsWindow *
ws_window_new(GtkApplication *application, WsDocument *document, WsLiveSites *live,
              GSettings *settings)
{
  WsWindow *self = g_object_new(WS_TYPE_WINDOW, "application", application, NULL);
  self->document = g_object_ref(document);
  self->live = g_object_ref(live);
  self->settings = g_object_ref(settings);
  g_signal_connect_swapped(document, "replaced", G_CALLBACK(on_document_replaced), self);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(on_document_changed), self);
  g_signal_connect_swapped(live, "site-changed", G_CALLBACK(on_site_changed), self);
  g_signal_connect_swapped(live, "reading", G_CALLBACK(on_reading), self);
  g_signal_connect_swapped(live, "access-changed", G_CALLBACK(update), self);
  g_signal_connect_swapped(live, "watching-changed", G_CALLBACK(update), self);

  ws_window_init_recording(self);
  ws_window_init_actions(self);
  ws_window_init_files(self);
  ws_window_init_discovery(self);
  ws_window_init_commands(self);
  ws_window_init_demo(self);
  ws_window_init_callouts(self);
  ws_window_init_cim(self);
  ws_window_init_help(self);
  ws_window_init_importing(self);
  ws_window_init_printing(self);
  ws_window_init_alarms(self);
  ws_window_init_fleet(self);
  ws_window_init_forwarding(self);
  ws_window_init_history(self);
  ws_window_init_lines(self);
  ws_window_init_reporting(self);
  ws_window_init_access(self);
  on_document_changed(self);
  return self;
}
