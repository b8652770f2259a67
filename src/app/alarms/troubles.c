#include "app/alarms/troubles.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "app/window-private.h"

#define DAMAGE "damage"

/* From the name of a trouble to its WsBanner. */
static GHashTable *
get_banners(WsWindow *self)
{
  return g_object_get_data(G_OBJECT(self), "troubles");
}

/* Under the body, where the logon screen does not cover it and it moves no key of a panel. */
static WsBanner *
add_banner(WsWindow *self, const char *trouble)
{
  WsBanner *banner = g_object_new(WS_TYPE_BANNER, NULL);
  gboolean damage = g_str_equal(trouble, DAMAGE);
  ws_widget_set_spoken_name(GTK_WIDGET(banner), damage ? _("Damaged journal") : _("Trouble"));
  ws_banner_set_button(banner, damage ? _("Dismiss") : NULL, damage ? "win.dismiss-damage" : NULL);
  gtk_box_insert_child_after(self->frame, GTK_WIDGET(banner),
                             self->cover != NULL ? self->cover : self->body);
  g_hash_table_insert(get_banners(self), (gpointer) trouble, banner);
  return banner;
}

static void
take_back(WsWindow *self, const char *trouble)
{
  WsBanner *banner = g_hash_table_lookup(get_banners(self), trouble);
  if (banner != NULL)
    ws_banner_hide(banner);
}

static void
on_event(WsWindow *self, const WsEvent *event)
{
  if (event->kind != WS_EVENT_TROUBLE)
    return;
  if (event->error == NULL) {
    take_back(self, event->trouble);
    return;
  }
  WsBanner *banner = g_hash_table_lookup(get_banners(self), event->trouble);
  ws_banner_show(banner != NULL ? banner : add_banner(self, event->trouble),
                 g_str_equal(event->trouble, "journal") ? WS_TONE_URGENT : WS_TONE_WARNING,
                 event->error->message);
}

static void
dismiss_damage(WsWindow *self)
{
  take_back(self, DAMAGE);
}

void
ws_window_init_troubles(WsWindow *self)
{
  static const WsAction actions[] = { { "dismiss-damage", dismiss_damage, WS_IF_LOGGED_ON } };
  g_object_set_data_full(G_OBJECT(self), "troubles", g_hash_table_new(g_str_hash, g_str_equal),
                         (GDestroyNotify) g_hash_table_unref);
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  g_signal_connect_swapped(self->live, "event", G_CALLBACK(on_event), self);
}
