/* The Controller menu, but for its commands. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/dialogs/controller-chooser.h"
#include "app/dialogs/controller-dialog.h"
#include "app/dialogs/message.h"

static const WsSite *
get_listed_site(WsWindow *self)
{
  return ws_document_find_site(self->document, self->site->name);
}

static void
refuse_second_controller(WsWindow *self)
{
  ws_dialog_present(ws_message_new(self, _("A bypass reaches only one controller"),
                                   _("Remove this site’s controller first, or turn the bypass off "
                                     "under Connect Using."),
                                   _("_Close")),
                    self);
}

/* `suggested` may be NULL. */
static void
add_controller(WsWindow *self, const WsController *suggested)
{
  const WsSite *site = get_listed_site(self);
  const WsConnection *connection = ws_document_get_connection(self->document, site->name);
  gboolean bypass = connection != NULL && connection->bypass;
  if (bypass && site->controllers->len > 0) {
    refuse_second_controller(self);
    return;
  }
  WsControllerDialog *dialog = ws_controller_dialog_new_add(self->document, site);
  if (bypass)
    ws_controller_dialog_offer_find(dialog, self->live);
  if (suggested != NULL)
    ws_controller_dialog_suggest(dialog, suggested);
  ws_dialog_present(dialog, self);
}

void
ws_window_add_controller(WsWindow *self)
{
  add_controller(self, NULL);
}

static const WsController *
get_chosen(WsWindow *self, WsControllerChooser *chooser)
{
  return ws_controllers_find(self->site->controllers, ws_controller_chooser_get_address(chooser));
}

static WsFormDialog *
new_chooser(WsWindow *self, const char *title, GCallback on_accepted)
{
  WsControllerChooser *chooser =
      ws_controller_chooser_new(title, self->site->controllers, self->address);
  g_signal_connect_swapped(chooser, "accepted", on_accepted, self);
  return WS_FORM_DIALOG(chooser);
}

static void
on_remove_chosen(WsWindow *self, WsControllerChooser *chooser)
{
  g_autoptr(WsSite) site = ws_site_copy(get_listed_site(self));
  g_autoptr(GError) error = NULL;
  guint address = ws_controller_chooser_get_address(chooser);
  if (g_ptr_array_remove(site->controllers, ws_controllers_find(site->controllers, address)) &&
      !ws_document_put_site(self->document, site, site->name, &error))
    ws_message_show_error(self, _("The controller was not removed"), error);
}

void
ws_window_remove_controller(WsWindow *self)
{
  WsFormDialog *dialog = new_chooser(self, _("Remove Controller"), G_CALLBACK(on_remove_chosen));
  g_object_set(dialog, "accept-label", _("_Remove"), NULL);
  ws_form_dialog_set_destructive(dialog);
  ws_dialog_present(dialog, self);
}

static void
edit_controller(WsWindow *self, const WsController *controller)
{
  const WsSite *site = get_listed_site(self);
  const WsController *listed = ws_controllers_find(site->controllers, controller->address);
  /* One that only a callout has brought into view. */
  if (listed == NULL) {
    add_controller(self, controller);
    return;
  }
  WsReading *reading = ws_live_sites_get_reading(self->live, site->name, listed);
  ws_dialog_present(ws_controller_dialog_new_edit(self->document, site, listed, reading), self);
}

static void
on_edit_chosen(WsWindow *self, WsControllerChooser *chooser)
{
  const WsController *controller = get_chosen(self, chooser);
  if (controller != NULL)
    edit_controller(self, controller);
}

void
ws_window_edit_controller(WsWindow *self)
{
  const WsController *in_view = ws_window_get_controller(self);
  if (in_view != NULL)
    edit_controller(self, in_view);
  else
    ws_dialog_present(new_chooser(self, _("Choose Controller"), G_CALLBACK(on_edit_chosen)), self);
}

void
ws_window_show_list(WsWindow *self)
{
  ws_window_show_controller(self, 0);
}

/* The views form a ring in the order of the controller bar, with the list in place 0. */
static void
step_view(WsWindow *self, guint steps)
{
  GPtrArray *controllers = self->site->controllers;
  guint place = 0;
  if (g_ptr_array_find(controllers, ws_window_get_controller(self), &place))
    place++;
  place = (place + steps) % (controllers->len + 1);
  ws_window_show_controller(
      self, place > 0 ? ((WsController *) controllers->pdata[place - 1])->address : 0);
}

void
ws_window_show_next(WsWindow *self)
{
  step_view(self, 1);
}

void
ws_window_show_previous(WsWindow *self)
{
  step_view(self, self->site->controllers->len);
}
