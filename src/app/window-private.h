/* What the window-*.c files share. A new menu command is a function in one of them, or in a file
 * of its own, a row in the table of window-actions.c, and an item in ui/window.ui. */
#pragma once

#include "app/banner.h"
#include "app/connect-page.h"
#include "app/controller-bar.h"
#include "app/site-view.h"
#include "app/start-page.h"
#include "app/status-bar.h"
#include "app/window.h"

typedef void (*WsWindowFunc)(WsWindow *self);

struct _WsWindow {
  AdwApplicationWindow parent_instance;
  WsDocument *document;
  WsLiveSites *live;
  GSettings *settings;

  WsSite *site;  /* a copy of the site in view, or NULL */
  guint address; /* of the controller in view; 0 for the list */

  /* window-file.c */
  WsWindowFunc after_save;
  char *path_to_open;
  char *path_after_demo;
  GtkFileChooserNative *chooser;

  /* Weak pointers to questions that hold only while the site is connected. */
  GtkWindow *confirmation;
  GtkWindow *discovery;

  GMenu *menu_bar;
  GMenu *recent_menu;
  GMenu *command_menu;
  AdwWindowTitle *title;
  GtkWidget *demo_badge;
  WsControllerBar *controller_bar;
  WsBanner *unknown_banner;
  WsBanner *refused_banner;
  WsBanner *link_banner;
  GtkBox *pages;
  WsStartPage *start_page;
  WsConnectPage *connect_page;
  WsSiteView *site_view;
  WsStatusBar *status_bar;
};

/* window.c */

/* NULL, or a name that is not in the list, shows no site. The one left is disconnected. */
void ws_window_show_site(WsWindow *self, const char *name);
void ws_window_show_controller(WsWindow *self, guint address);

/* These three are about what is in view, and the first two may return NULL. */
const char *ws_window_get_site_name(WsWindow *self);
const WsController *ws_window_get_controller(WsWindow *self);
const WsLiveSite *ws_window_get_live_site(WsWindow *self);

gboolean ws_window_shows_site(WsWindow *self, const char *site);
gboolean ws_window_has_dialog(WsWindow *self);

/* window-actions.c */
void ws_window_init_actions(WsWindow *self);
void ws_window_update_actions(WsWindow *self);
gboolean ws_window_may_command(WsWindow *self);

/* window-file.c */
void ws_window_init_files(WsWindow *self);
void ws_window_new_list(WsWindow *self);
void ws_window_choose_file(WsWindow *self);
void ws_window_open_path(WsWindow *self, GVariant *path);
void ws_window_save(WsWindow *self);
void ws_window_save_as(WsWindow *self);
void ws_window_exit(WsWindow *self);

/* Calls `next` unless the operator cancels, or chooses to save and that fails. */
void ws_window_settle_changes(WsWindow *self, WsWindowFunc next);

/* window-site.c */
void ws_window_connect(WsWindow *self);
void ws_window_connect_again(WsWindow *self);
void ws_window_disconnect(WsWindow *self);
void ws_window_edit_site(WsWindow *self);
void ws_window_edit_connection(WsWindow *self);

/* window-controller.c */
void ws_window_add_controller(WsWindow *self);
void ws_window_remove_controller(WsWindow *self);
void ws_window_edit_controller(WsWindow *self);
void ws_window_show_list(WsWindow *self);
void ws_window_show_next(WsWindow *self);
void ws_window_show_previous(WsWindow *self);

/* window-discovery.c */
void ws_window_init_discovery(WsWindow *self);

/* window-commands.c */
void ws_window_init_commands(WsWindow *self);
void ws_window_update_commands(WsWindow *self);
void ws_window_fill_command_menu(WsWindow *self);

/* window-demo.c */
void ws_window_init_demo(WsWindow *self);
void ws_window_enter_demo(WsWindow *self);
void ws_window_leave_demo(WsWindow *self);
void ws_window_run_demo_statement(WsWindow *self, GVariant *statement);

/* window-help.c */
void ws_window_show_about(WsWindow *self);
