/* CIM Properties: its action, and the outcomes that outlive its dialog. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/cim/dialog.h"
#include "app/cim/identity.h"
#include "app/dialogs/message.h"
#include "model/error.h"

#define KEY "cim"

typedef struct {
  WsCimDialog *dialog; /* weak */
  GHashTable *changes; /* the ids of those whose outcome is still to come */
} Cim;

static Cim *
get_cim(WsWindow *self)
{
  return g_object_get_data(G_OBJECT(self), KEY);
}

static void
on_writing(WsWindow *self, guint id)
{
  g_hash_table_add(get_cim(self)->changes, GUINT_TO_POINTER(id));
}

static void
show_properties(WsWindow *self)
{
  WsCimDialog *dialog = ws_cim_dialog_new(self);
  g_set_weak_pointer(&get_cim(self)->dialog, dialog);
  g_signal_connect_swapped(dialog, "writing", G_CALLBACK(on_writing), self);
  ws_dialog_present(dialog, self);
}

/* Even a success stays in view, as it may ask for the CIM to be switched off and on. */
static void
report_change(WsWindow *self, const WsEvent *event)
{
  const char *site = event->updated != NULL ? event->updated->name : event->site;
  const char *message = ws_error_is(event->error, WS_ERROR_UNCONFIRMED)
                            ? _("Nothing was written, because the change was not confirmed.")
                            : event->message;
  if (event->outcome == WS_OUTCOME_UNKNOWN) {
    g_autofree char *text = g_strdup_printf(
        _("It is unknown which of the changes the CIM of %s took. %s Check its CIM Properties."),
        site, message);
    ws_banner_add(self->unknown_banner, WS_TONE_URGENT, text);
  } else {
    g_autofree char *text = g_strdup_printf(_("CIM of %s: %s"), site, message);
    ws_banner_show(self->refused_banner, event->error != NULL ? WS_TONE_WARNING : WS_TONE_NEUTRAL,
                   text);
  }
}

/* An unknown outcome is kept in the window too, until the operator acknowledges it. */
static void
on_settings(WsWindow *self, const WsEvent *event)
{
  Cim *cim = get_cim(self);
  gboolean change = g_hash_table_remove(cim->changes, GUINT_TO_POINTER(event->command_id));
  if (event->updated != NULL)
    ws_cim_identity_follow(self, event);
  gboolean shown = cim->dialog != NULL && ws_cim_dialog_take_event(cim->dialog, event);
  if (change && (!shown || event->outcome == WS_OUTCOME_UNKNOWN))
    report_change(self, event);
}

static void
free_cim(gpointer data)
{
  Cim *cim = data;
  g_clear_weak_pointer(&cim->dialog);
  g_hash_table_unref(cim->changes);
  g_free(cim);
}

void
ws_window_init_cim(WsWindow *self)
{
  static const WsAction action = { "cim-properties", show_properties,
                                   WS_IF_EDITING | WS_IF_CONNECTED | WS_IF_CIM, "F2" };
  Cim *cim = g_new0(Cim, 1);
  cim->changes = g_hash_table_new(NULL, NULL);
  g_object_set_data_full(G_OBJECT(self), KEY, cim, free_cim);
  ws_cim_identity_init(self);
  ws_window_add_actions(self, &action, 1);
  g_signal_connect_swapped(self->live, "settings", G_CALLBACK(on_settings), self);
}
