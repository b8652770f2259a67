/* Offers the controllers that a site says it has, when they are not those in the site list. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/controller-name.h"
#include "app/dialogs/message.h"
#include "app/widgets.h"

/* The controllers that are on offer, kept on the window until the operator has answered. */
#define FOUND "controllers-found"

/* Another type at the same address is another controller. */
static const WsController *
find_same(const GPtrArray *controllers, const WsController *wanted)
{
  const WsController *found = ws_controllers_find(controllers, wanted->address);
  return found != NULL && g_str_equal(found->type, wanted->type) ? found : NULL;
}

static gboolean
holds_all(const GPtrArray *controllers, const GPtrArray *wanted)
{
  for (guint i = 0; i < wanted->len; i++) {
    if (find_same(controllers, wanted->pdata[i]) == NULL)
      return FALSE;
  }
  return TRUE;
}

/* Those found, each with what the list already says of it. */
static GPtrArray *
merge(const GPtrArray *found, const GPtrArray *known)
{
  GPtrArray *merged = ws_controllers_new();
  for (guint i = 0; i < found->len; i++) {
    const WsController *same = find_same(known, found->pdata[i]);
    g_ptr_array_add(merged, ws_controller_copy(same != NULL ? same : found->pdata[i]));
  }
  return merged;
}

static void
add_line(GtkListBox *list, const WsController *controller, const char *remark, const char *style)
{
  g_autofree char *name = ws_controller_dup_name(controller);
  AdwActionRow *row = ws_text_row_new(name, controller->description);
  GtkWidget *label = gtk_label_new(remark);
  gtk_widget_add_css_class(label, style);
  adw_action_row_add_suffix(row, label);
  gtk_list_box_append(list, GTK_WIDGET(row));
}

static GtkWidget *
new_comparison(const GPtrArray *merged, const GPtrArray *known)
{
  GtkListBox *list = ws_compact_list_new(_("Controllers found"));
  for (guint i = 0; i < known->len; i++) {
    if (find_same(merged, known->pdata[i]) == NULL)
      add_line(list, known->pdata[i], _("Not found"), "error");
  }
  for (guint i = 0; i < merged->len; i++) {
    gboolean is_new = find_same(known, merged->pdata[i]) == NULL;
    add_line(list, merged->pdata[i], is_new ? _("New") : _("Listed"),
             is_new ? "accent" : "dim-label");
  }
  return ws_list_frame_new(list);
}

/* The site in view also has those that it is read with meanwhile. */
static const GPtrArray *
get_listed(WsWindow *self)
{
  const WsSite *listed = ws_document_find_site(self->document, self->site->name);
  return (listed != NULL ? listed : self->site)->controllers;
}

static void
on_response(WsWindow *self, const char *response)
{
  g_autoptr(GPtrArray) found = g_object_steal_data(G_OBJECT(self), FOUND);
  if (found == NULL || !g_str_equal(response, "accept"))
    return;
  g_autoptr(GPtrArray) merged = merge(found, get_listed(self));
  g_autoptr(GError) error = NULL;
  if (!ws_document_set_controllers(self->document, self->site->name, merged, &error))
    ws_message_show_error(self, _("The controllers were not added"), error);
}

static char *
describe_offer(const WsSite *site, guint count, gboolean loses_some)
{
  if (loses_some)
    return g_strdup_printf(
        ngettext("%s reports %u controller. Accepting takes those it did not find off the list.",
                 "%s reports %u controllers. Accepting takes those it did not find off the list.",
                 count),
        site->name, count);
  return g_strdup_printf(ngettext("%s reports %u controller.", "%s reports %u controllers.", count),
                         site->name, count);
}

/* Behind the logon screen the offer waits for an operator. */
static void
offer(WsWindow *self)
{
  const GPtrArray *found = g_object_get_data(G_OBJECT(self), FOUND);
  if (found == NULL || self->cover != NULL ||
      (self->discovery != NULL && gtk_widget_get_visible(GTK_WIDGET(self->discovery))))
    return;

  const GPtrArray *known = get_listed(self);
  gboolean loses_some = !holds_all(found, known);
  g_autofree char *report = describe_offer(self->site, found->len, loses_some);
  g_autofree char *body = g_strjoin(
      " ", report,
      ws_access_may_edit(self) ? NULL
                               : _("Accepting lets you watch, but you cannot save the list."),
      NULL);
  g_autoptr(GPtrArray) merged = merge(found, known);
  AdwMessageDialog *dialog = ws_message_new(self, _("Controllers found"), body, _("_Keep My List"));
  ws_message_add(dialog, "accept", _("_Accept"),
                 loses_some ? ADW_RESPONSE_DESTRUCTIVE : ADW_RESPONSE_SUGGESTED);
  if (!loses_some)
    adw_message_dialog_set_default_response(dialog, "accept");
  adw_message_dialog_set_extra_child(dialog, new_comparison(merged, known));
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_response), self);
  g_set_weak_pointer(&self->discovery, GTK_WINDOW(dialog));
  ws_dialog_present(dialog, self);
}

static void
withdraw(WsWindow *self)
{
  GtkWindow *dialog = self->discovery;
  g_object_set_data(G_OBJECT(self), FOUND, NULL);
  g_clear_weak_pointer(&self->discovery);
  if (dialog != NULL)
    gtk_window_destroy(dialog);
}

static void
on_discovery(WsWindow *self, const WsEvent *event)
{
  if (!ws_window_shows_site(self, event->site) || self->fleet_shown)
    return;
  withdraw(self);
  const GPtrArray *known = get_listed(self);
  /* A CIM that has just been switched on has found nothing yet: no reason to empty the list. */
  if (event->controllers->len == 0)
    ws_status_bar_say(self->status_bar, _("The site reports no controllers."));
  else if (known->len != event->controllers->len || !holds_all(known, event->controllers))
    g_object_set_data_full(G_OBJECT(self), FOUND, ws_controllers_copy(event->controllers),
                           (GDestroyNotify) g_ptr_array_unref);
  offer(self);
}

static void
on_site_changed(WsWindow *self)
{
  if (!ws_live_site_is_in_use(ws_window_get_live_site(self)))
    withdraw(self);
}

void
ws_window_init_discovery(WsWindow *self)
{
  g_signal_connect_swapped(self->live, "discovery", G_CALLBACK(on_discovery), self);
  g_signal_connect_swapped(self->live, "site-changed", G_CALLBACK(on_site_changed), self);
  g_signal_connect_swapped(self->live, "access-changed", G_CALLBACK(offer), self);
}
