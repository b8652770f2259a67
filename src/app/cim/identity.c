#include "app/cim/identity.h"

#include <glib/gi18n.h>

#include "model/error.h"

#define KEY "cim-identity"

typedef struct {
  WsBanner *reminder;
  gboolean claimed;
  gboolean changed; /* since it was claimed */
  gboolean unsaved;
  char *failure;
} Identity;

static Identity *
get_identity(WsWindow *window)
{
  return g_object_get_data(G_OBJECT(window), KEY);
}

char *
ws_cim_check_name(WsWindow *window, const char *site, const char *name)
{
  const WsSite *holder = ws_document_find_site(window->document, name);
  if (holder == NULL || holder == ws_document_find_site(window->document, site))
    return NULL;
  return g_strdup_printf(_("Another site in the list is named “%s”."), holder->name);
}

void
ws_cim_identity_claim_list(WsWindow *window)
{
  Identity *identity = get_identity(window);
  identity->claimed = TRUE;
  identity->changed = FALSE;
  g_clear_pointer(&identity->failure, g_free);
}

static gboolean
must_be_saved(WsWindow *window)
{
  return get_identity(window)->unsaved && ws_document_is_dirty(window->document) &&
         !ws_document_is_saving(window->document);
}

static const char *
get_reminder(void)
{
  return _("Save the site list. Its file does not yet have the CIM’s new name, password or ID, "
           "without which you cannot connect.");
}

const char *
ws_cim_identity_describe(WsWindow *window, gboolean *at_risk)
{
  const Identity *identity = get_identity(window);
  *at_risk = identity->failure != NULL || must_be_saved(window);
  if (*at_risk)
    return identity->failure != NULL ? identity->failure : get_reminder();
  if (!identity->changed)
    return NULL;
  if (ws_document_is_saving(window->document) || ws_document_get_demo(window->document) != NULL)
    return _("The site list was changed to match.");
  return _("The site list was changed to match, and saved.");
}

static void
update_reminder(WsWindow *window)
{
  Identity *identity = get_identity(window);
  if (!ws_document_is_dirty(window->document))
    identity->unsaved = FALSE;
  if (must_be_saved(window))
    ws_banner_show(identity->reminder, WS_TONE_WARNING, get_reminder());
  else
    ws_banner_hide(identity->reminder);
}

/* The password is not shown: the message stays, for whoever comes by. */
static void
report_failure(WsWindow *window, const WsEvent *event, const GError *error)
{
  Identity *identity = get_identity(window);
  g_free(identity->failure);
  identity->failure = g_strdup_printf(
      _("The CIM of %s now has the name “%s” and the ID %u, but the site list was not changed. %s "
        "Enter these, and any new password, under Site Properties."),
      event->site, event->updated->name, event->updated->cim_id, error->message);
  ws_banner_add(window->unknown_banner, WS_TONE_URGENT, identity->failure);
}

static gboolean
is_listed(WsWindow *window, const WsEvent *event)
{
  const WsSite *listed = ws_document_find_site(window->document, event->site);
  return listed != NULL && g_str_equal(listed->name, event->updated->name) &&
         g_str_equal(listed->password, event->updated->password) &&
         listed->cim_id == event->updated->cim_id;
}

void
ws_cim_identity_follow(WsWindow *window, const WsEvent *event)
{
  Identity *identity = get_identity(window);
  WsDocument *document = window->document;
  gboolean only_change = !ws_document_is_dirty(document) && !ws_document_is_saving(document);
  g_autoptr(GError) error = NULL;

  /* Another list may have a site of the same name, which is another site. */
  if (!identity->claimed || ws_document_is_loading(document))
    g_set_error(&error, WS_ERROR, WS_ERROR_FAILED, _("That list has been closed."));
  else if (is_listed(window, event))
    return;
  if (error != NULL || !ws_window_update_identity(window, event->site, event->updated, &error)) {
    report_failure(window, event, error);
    return;
  }

  identity->changed = identity->unsaved = TRUE;
  if (only_change && ws_document_get_path(document) != NULL)
    ws_window_save(window);
  update_reminder(window);
}

static void
on_list_replaced(WsWindow *window)
{
  get_identity(window)->claimed = FALSE;
}

static void
free_identity(gpointer data)
{
  Identity *identity = data;
  g_free(identity->failure);
  g_free(identity);
}

void
ws_cim_identity_init(WsWindow *window)
{
  Identity *identity = g_new0(Identity, 1);
  g_object_set_data_full(G_OBJECT(window), KEY, identity, free_identity);

  GtkWidget *neighbour = GTK_WIDGET(window->unknown_banner);
  identity->reminder = g_object_new(WS_TYPE_BANNER, NULL);
  ws_banner_set_button(identity->reminder, _("Save Site List"), "win.save");
  gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(neighbour)),
                             GTK_WIDGET(identity->reminder), neighbour);
  g_signal_connect_swapped(window->document, "replaced", G_CALLBACK(on_list_replaced), window);
  g_signal_connect_swapped(window->document, "changed", G_CALLBACK(update_reminder), window);
}
