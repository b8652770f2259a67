/* What the window-*.c files and the feature folders share. A new menu command is a function, a row
 * in a table given to ws_window_add_actions(), and an item in ui/window.ui. */
#pragma once

#include "app/banner.h"
#include "app/connect-page.h"
#include "app/controller-bar.h"
#include "app/site-view.h"
#include "app/start-page.h"
#include "app/status-bar.h"
#include "app/window.h"

typedef void (*WsWindowFunc)(WsWindow *self);

/* When an action applies. */
typedef enum {
  WS_IF_NO_DIALOG = 1 << 0, /* checked on activation, not greyed: a modal dialog blocks the menus */
  WS_IF_FILE_AT_REST = 1 << 1,
  WS_IF_NOT_DEMO = 1 << 2,
  WS_IF_DEMO = 1 << 3,
  WS_IF_LIST = 1 << 4,
  WS_IF_SITE = 1 << 5,
  WS_IF_SITE_SHOWN = 1 << 6, /* and not an attempt to connect to it */
  WS_IF_CONTROLLERS = 1 << 7,
  WS_IF_LINK = 1 << 8, /* there is a connection, an attempt or a failure to end */
  WS_IF_NO_LINK = 1 << 9,
  WS_IF_CONNECTED = 1 << 10,
  WS_IF_CIM = 1 << 11,   /* the site in view is reached through one */
  WS_IF_MODEM = 1 << 12, /* the list has one that can take callouts */
  WS_IF_WRITER = 1 << 13,
  WS_IF_MASTER = 1 << 14,
  WS_EVEN_IF_COVERED = 1 << 15,
  WS_IF_LOGGED_ON = 1 << 16, /* not in a demo that was started without a password */
  WS_IF_SITES = 1 << 28,
  WS_IF_ANY_LINK = 1 << 29, /* all sites are watched, or the last in view has a link */

  WS_IF_EDITING = WS_IF_NO_DIALOG | WS_IF_FILE_AT_REST,
  WS_IF_REAL = WS_IF_EDITING | WS_IF_NOT_DEMO,
} WsActionCondition;

typedef struct {
  const char *name;
  WsWindowFunc activate;
  guint needs; /* of WsActionCondition */
  const char *keys;

  /* In the place of `activate`, for an action with a parameter. */
  void (*activate_with)(WsWindow *self, GVariant *parameter);
  const char *parameter_type;
} WsAction;

struct _WsWindow {
  AdwApplicationWindow parent_instance;
  WsDocument *document;
  WsLiveSites *live;
  GSettings *settings;
  GPtrArray *actions; /* WsAction */
  GtkWidget *cover;   /* see ws_window_set_cover() */

  /* A copy of the site in view, or NULL. After a callout it has any controllers that the site
   * reported and the list lacks, so edit the document's site and not this one. */
  WsSite *site;
  guint address;          /* of the controller in view; 0 for the list */
  const char *renamed_to; /* only while the list takes a new name for the site in view */
  gboolean fleet_shown;   /* then `site` is the one to go back to, and no action applies to it */

  /* window-file.c */
  WsWindowFunc after_save;
  char *path_to_open;
  char *path_after_demo;
  GtkFileChooserNative *chooser;

  /* Weak pointers to questions that hold only while the site is connected. */
  GtkWindow *confirmation;
  GtkWindow *discovery;

  GtkBox *frame;
  GtkWidget *body;
  GMenu *menu_bar;
  GtkPopoverMenuBar *menu_headings;
  GMenu *recent_menu;
  GMenu *command_menu;
  AdwWindowTitle *title;
  GtkWidget *demo_badge;
  GtkWidget *fleet_button;
  GtkWidget *back_button;
  GtkLabel *back_label;
  WsControllerBar *controller_bar;
  GtkBox *callout_box;
  GtkBox *alarm_box; /* in the header bar */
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

/* NULL, or a name that is not in the list, shows no site. The one left is disconnected, unless it
 * is watched, or has called and the call will end by itself. Neither leaves the fleet view. */
void ws_window_show_site(WsWindow *self, const char *name);
void ws_window_show_controller(WsWindow *self, guint address);

/* Brings a site and one of its panels into view from anywhere; its list if `address` is 0. */
void ws_window_open_controller(WsWindow *self, const char *site, guint address);

void ws_window_set_fleet_shown(WsWindow *self, gboolean shown);

/* These three are about what is in view, and the first two may return NULL. */
const char *ws_window_get_site_name(WsWindow *self);
const WsController *ws_window_get_controller(WsWindow *self);
const WsLiveSite *ws_window_get_live_site(WsWindow *self);

gboolean ws_window_shows_site(WsWindow *self, const char *site);
gboolean ws_window_has_dialog(WsWindow *self);

/* Shows `cover`, such as the logon screen, in the place of all but the menus and the status bar,
 * and greys the actions. Connections and answering go on. NULL removes it. */
void ws_window_set_cover(WsWindow *self, GtkWidget *cover);

/* Puts a site's new name, password and CIM ID in the list, and keeps the site in view. */
gboolean ws_window_update_identity(WsWindow *self, const char *old_name, const WsSite *updated,
                                   GError **error);

/* window-actions.c */
void ws_window_init_actions(WsWindow *self);

/* The rows are static. */
void ws_window_add_actions(WsWindow *self, const WsAction *rows, gsize count);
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

/* The feature folders. Each keeps what it needs as data on the window. */
void ws_window_init_access(WsWindow *self);
void ws_window_init_alarms(WsWindow *self);
void ws_window_init_callouts(WsWindow *self);
void ws_window_init_cim(WsWindow *self);
void ws_window_init_fleet(WsWindow *self);
void ws_window_init_forwarding(WsWindow *self);
void ws_window_init_help(WsWindow *self);
void ws_window_init_history(WsWindow *self);
void ws_window_init_importing(WsWindow *self);
void ws_window_init_lines(WsWindow *self);
void ws_window_init_printing(WsWindow *self);
void ws_window_init_recording(WsWindow *self);
void ws_window_init_reporting(WsWindow *self);

/* callouts/: calls `next`, which will stop the answering and the watching, unless the operator
 * thinks better of it.
 */
void ws_window_settle_answering(WsWindow *self, WsWindowFunc next);
