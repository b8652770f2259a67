#include "app/panels/key.h"

#include <glib/gi18n.h>

#include "app/panels/key-cap.h"
#include "app/panels/widgets.h"

struct _WsKey {
  GtkButton parent_instance;
  const WsKeyDesign *design;
  gboolean held; /* from the keyboard */
};

G_DEFINE_FINAL_TYPE(WsKey, ws_key, GTK_TYPE_BUTTON)

static WsCapLook
choose_look(WsKey *self)
{
  GtkStateFlags flags = gtk_widget_get_state_flags(GTK_WIDGET(self));
  if (flags & GTK_STATE_FLAG_INSENSITIVE)
    return WS_CAP_DISABLED;
  if (self->held || (flags & GTK_STATE_FLAG_ACTIVE))
    return WS_CAP_PRESSED;
  return flags & GTK_STATE_FLAG_PRELIGHT ? WS_CAP_HOVERED : WS_CAP_RAISED;
}

static void
set_held(WsKey *self, gboolean held)
{
  self->held = held;
  GtkWidget *cap = gtk_button_get_child(GTK_BUTTON(self));
  if (cap != NULL)
    ws_key_cap_set_look(WS_KEY_CAP(cap), choose_look(self));
}

static gboolean
activates(guint keyval)
{
  return keyval == GDK_KEY_space || keyval == GDK_KEY_KP_Space || keyval == GDK_KEY_Return ||
         keyval == GDK_KEY_ISO_Enter || keyval == GDK_KEY_KP_Enter;
}

/* GtkButton would click on every auto-repeat. Acting on release also keeps the repeats away from
 * the confirmation dialog that the key may open. */
static gboolean
on_key_pressed(WsKey *self, guint keyval, guint keycode, GdkModifierType modifiers)
{
  if (!activates(keyval) || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
    return GDK_EVENT_PROPAGATE;
  set_held(self, TRUE);
  return GDK_EVENT_STOP;
}

static void
on_key_released(WsKey *self, guint keyval, guint keycode, GdkModifierType modifiers)
{
  if (!self->held || !activates(keyval))
    return;
  set_held(self, FALSE);
  g_signal_emit_by_name(self, "clicked");
}

/* A press is abandoned when the key loses the keyboard or is disabled. */
static void
state_flags_changed(GtkWidget *widget, GtkStateFlags previous)
{
  GTK_WIDGET_CLASS(ws_key_parent_class)->state_flags_changed(widget, previous);
  GtkStateFlags flags = gtk_widget_get_state_flags(widget);
  gboolean listening =
      (flags & GTK_STATE_FLAG_FOCUSED) &&
      !(flags & ~previous & (GTK_STATE_FLAG_INSENSITIVE | GTK_STATE_FLAG_BACKDROP));
  set_held(WS_KEY(widget), WS_KEY(widget)->held && listening);
}

static void
ws_key_class_init(WsKeyClass *klass)
{
  GTK_WIDGET_CLASS(klass)->state_flags_changed = state_flags_changed;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "panelkey");
}

static void
ws_key_init(WsKey *self)
{
  GtkEventController *keyboard = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keyboard, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(keyboard, "key-pressed", G_CALLBACK(on_key_pressed), self);
  g_signal_connect_swapped(keyboard, "key-released", G_CALLBACK(on_key_released), self);
  gtk_widget_add_controller(GTK_WIDGET(self), keyboard);
}

WsKey *
ws_key_new(const WsKeyDesign *design)
{
  WsKey *self = g_object_new(WS_TYPE_KEY, "child", ws_key_cap_new(design), NULL);
  GtkWidget *widget = GTK_WIDGET(self);
  self->design = design;
  gtk_widget_set_tooltip_text(widget, _(design->tooltip));
  ws_widget_set_spoken_name(widget, ws_design_translate(design->name));
  ws_widget_set_spoken_state(widget, _(design->tooltip), FALSE);
  ws_widget_set_class(widget, "round", design->shape != WS_KEY_PLAIN);
  return self;
}

const WsKeyDesign *
ws_key_get_design(WsKey *self)
{
  return self->design;
}
