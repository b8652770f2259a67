/* Logging on, locking, and the level that the engine is given. */
#include "app/access/access.h"

#include <glib/gi18n.h>

#include "app/access/logon-page.h"
#include "app/access/options-dialog.h"
#include "app/dialogs/message.h"
#include "app/recording/recording.h"
#include "app/window-private.h"

typedef enum {
  NOBODY, /* the logon screen is up */
  GUEST,  /* in the demo, without a password */
  OPERATOR,
} Presence;

typedef struct {
  Presence presence;
  WsAccess level; /* the operator's; read-only for anyone else */
} User;

static User *
get_user(WsWindow *window)
{
  return g_object_get_data(G_OBJECT(window), "user");
}

gboolean
ws_access_is_logged_on(WsWindow *window)
{
  const User *user = get_user(window);
  return user != NULL && user->presence == OPERATOR;
}

gboolean
ws_access_may_edit(WsWindow *window)
{
  return ws_live_sites_get_access(window->live) != WS_ACCESS_READ_ONLY;
}

gboolean
ws_access_may_choose_files(WsWindow *window)
{
  return ws_access_is_logged_on(window) && get_user(window)->level >= WS_ACCESS_READ_WRITE;
}

gboolean
ws_access_may_replace_list(WsWindow *window)
{
  return ws_access_is_logged_on(window) || (ws_document_get_list(window->document) == NULL &&
                                            !ws_document_is_loading(window->document));
}

gboolean
ws_access_shows_site_password(WsWindow *window)
{
  WsPasswordStatus status;
  return ws_access_may_edit(window) &&
         ws_passwords_get_status(ws_passwords_get_default(), &status, NULL) &&
         status.show_site_password;
}

/* A file that cannot be trusted counts as having them. */
static gboolean
has_passwords(void)
{
  WsPasswordStatus status;
  ws_passwords_get_status(ws_passwords_get_default(), &status, NULL);
  return status.is_set[WS_ACCESS_MASTER];
}

/* The demo's equipment is simulated, so anyone may operate it. */
static void
apply_level(WsWindow *window)
{
  const User *user = get_user(window);
  gboolean in_demo = user->presence != NOBODY && ws_document_get_demo(window->document) != NULL;
  ws_live_sites_set_access(window->live,
                           in_demo ? MAX(user->level, WS_ACCESS_READ_WRITE) : user->level);
}

static void
admit(WsWindow *window, Presence presence, WsAccess level)
{
  *get_user(window) = (User){ presence, level };
  ws_window_set_cover(window, NULL);
  apply_level(window);
}

static void
start_demo(WsWindow *window)
{
  g_autofree char *path_after = g_steal_pointer(&window->path_after_demo);
  ws_window_start_demo(window, path_after);
  if (get_user(window)->presence == NOBODY && ws_document_get_demo(window->document) != NULL)
    admit(window, GUEST, WS_ACCESS_READ_ONLY);
}

void
ws_access_start_demo(WsWindow *window, const char *path_after)
{
  if (!ws_access_may_replace_list(window) || ws_window_has_dialog(window) ||
      ws_document_get_demo(window->document) != NULL)
    return;
  g_free(window->path_after_demo);
  window->path_after_demo = g_strdup(path_after);
  ws_window_settle_answering(window, start_demo);
}

/* The logon screen */

static void
on_logged_on(WsWindow *window, guint level, GtkWidget *page)
{
  if (page != window->cover)
    return;
  g_autofree char *text =
      g_strdup_printf(_("An operator logged on at the level “%s”."), ws_access_label(level));
  ws_recording_note(window, &(WsEntry){ .kind = WS_ENTRY_LOGON,
                                        .value = "accepted",
                                        .text = text,
                                        .access = (char *) ws_access_id(level) });
  admit(window, OPERATOR, level);
}

static void
on_refused(WsWindow *window, const char *reason)
{
  g_autofree char *text = g_strdup_printf(_("A logon was refused. %s"), reason);
  ws_recording_note(window, &(WsEntry){ .kind = WS_ENTRY_LOGON, .value = "refused", .text = text });
}

static void
on_demo_chosen(WsWindow *window)
{
  ws_access_start_demo(window, NULL);
}

static void
update_demo_offer(WsWindow *window)
{
  if (window->cover != NULL)
    ws_logon_page_offer_demo(WS_LOGON_PAGE(window->cover), ws_access_may_replace_list(window));
}

static void
close_everything_else(WsWindow *window)
{
  if (window->confirmation != NULL)
    ws_banner_show(window->refused_banner, WS_TONE_WARNING,
                   _("The command was not sent: the window was locked before it was confirmed."));
  g_clear_weak_pointer(&window->confirmation);
  window->after_save = NULL;
  if (window->chooser != NULL)
    gtk_native_dialog_hide(GTK_NATIVE_DIALOG(window->chooser));
  g_clear_object(&window->chooser);
  ws_dialog_close_all_but(window);
}

static void
show_logon(WsWindow *window, const char *heading)
{
  close_everything_else(window);
  *get_user(window) = (User){ NOBODY, WS_ACCESS_READ_ONLY };

  WsLogonPage *page = ws_logon_page_new(heading);
  g_signal_connect_object(page, "logged-on", G_CALLBACK(on_logged_on), window, G_CONNECT_SWAPPED);
  g_signal_connect_object(page, "refused", G_CALLBACK(on_refused), window, G_CONNECT_SWAPPED);
  g_signal_connect_object(page, "demo", G_CALLBACK(on_demo_chosen), window, G_CONNECT_SWAPPED);
  ws_window_set_cover(window, GTK_WIDGET(page));
  apply_level(window);
  update_demo_offer(window);
  gtk_widget_grab_focus(GTK_WIDGET(page));
}

static void
ask_who_is_there(WsWindow *window)
{
  if (has_passwords())
    show_logon(window, _("Log On to Watchstand"));
  else
    admit(window, OPERATOR, WS_ACCESS_MASTER);
}

/* This runs before the new list is shown, so a guest never has a real one. */
static void
on_document_replaced(WsWindow *window)
{
  if (get_user(window)->presence == GUEST)
    ask_who_is_there(window);
  else
    apply_level(window);
}

/* GTK's inspector opens from the keyboard of any window, and could undo what is hidden or greyed.
 */
static gboolean
on_enable_debugging(GtkWindow *any, gboolean toggle, WsWindow *window)
{
  gboolean refused = get_user(window)->level != WS_ACCESS_MASTER;
  if (refused)
    g_signal_stop_emission_by_name(any, "enable-debugging");
  return refused;
}

static void
guard_new_windows(GListModel *windows, guint position, guint removed, guint added, WsWindow *window)
{
  for (guint i = position; i < position + added; i++) {
    g_autoptr(GtkWindow) any = g_list_model_get_item(windows, i);
    g_signal_connect_object(any, "enable-debugging", G_CALLBACK(on_enable_debugging), window,
                            G_CONNECT_DEFAULT);
  }
}

/* The Tools menu */

static void
on_options_saved(WsWindow *window, char *changes)
{
  if (*changes != '\0')
    ws_recording_note(window, &(WsEntry){ .kind = WS_ENTRY_SETTING,
                                          .name = "passwords",
                                          .value = "confirmed",
                                          .text = changes });
  ws_status_bar_say(window->status_bar, _("The options are saved."));
}

static void
show_options(WsWindow *window)
{
  WsPasswordStatus status;
  g_autoptr(GError) error = NULL;
  if (!ws_passwords_get_status(ws_passwords_get_default(), &status, &error)) {
    ws_message_show_error(window, _("The passwords cannot be changed"), error);
    return;
  }
  WsOptionsDialog *dialog = ws_options_dialog_new(&status, get_user(window)->level);
  g_signal_connect_object(dialog, "saved", G_CALLBACK(on_options_saved), window, G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, window);
}

static void
explain_no_passwords(WsWindow *window)
{
  AdwMessageDialog *dialog = ws_message_new(
      window, _("No passwords are set"),
      _("Without them everybody is master, and the window cannot be locked. Set a master password "
        "under Tools > Options."),
      _("_Close"));
  ws_message_add(dialog, "options", _("_Options…"), ADW_RESPONSE_SUGGESTED);
  g_signal_connect_swapped(dialog, "response::options", G_CALLBACK(show_options), window);
  ws_dialog_present(dialog, window);
}

static void
log_off(WsWindow *window, const char *heading)
{
  if (get_user(window)->presence == GUEST) {
    ws_window_leave_demo(window);
  } else if (has_passwords()) {
    ws_recording_note(window,
                      &(WsEntry){ .kind = WS_ENTRY_LOGON,
                                  .value = "locked",
                                  .text = _("The window was locked."),
                                  .access = (char *) ws_access_id(get_user(window)->level) });
    show_logon(window, heading);
  } else if (!ws_window_has_dialog(window)) {
    /* They may have been cleared from the command line since the operator logged on. */
    admit(window, OPERATOR, WS_ACCESS_MASTER);
    explain_no_passwords(window);
  }
}

static void
lock(WsWindow *window)
{
  log_off(window, _("Watchstand Is Locked"));
}

static void
change_user(WsWindow *window)
{
  log_off(window, _("Change User"));
}

void
ws_window_init_access(WsWindow *self)
{
  static const WsAction actions[] = {
    { "options", show_options, WS_IF_NO_DIALOG | WS_IF_MASTER },
    { "change-user", change_user },
    { "lock", lock },
  };
  g_object_set_data_full(G_OBJECT(self), "user", g_new0(User, 1), g_free);
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  g_signal_connect_swapped(self->document, "replaced", G_CALLBACK(on_document_replaced), self);
  g_signal_connect_swapped(self->document, "changed", G_CALLBACK(update_demo_offer), self);
  g_signal_connect(self, "enable-debugging", G_CALLBACK(on_enable_debugging), self);
  g_signal_connect_object(gtk_window_get_toplevels(), "items-changed",
                          G_CALLBACK(guard_new_windows), self, G_CONNECT_DEFAULT);
  ask_who_is_there(self);
}
