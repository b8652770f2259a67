#include "app/cim/field.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

enum {
  TEXT_WIDTH = 230,
  CHOICE_WIDTH = 150,
  NUMBER_CHARS = 6,
};

struct _WsCimField {
  AdwActionRow parent_instance;
  const WsSetting *setting;
  GVariant *present;
  GVariant *edit;
  char *problem;

  GtkWidget *value_label; /* stands in while there is no editor, or no value to put in it */
  GtkWidget *editor;      /* NULL if the setting cannot be changed */
  GPtrArray *options;     /* GVariant: the values of a drop-down's items */
  gboolean filling;
};

G_DEFINE_FINAL_TYPE(WsCimField, ws_cim_field, ADW_TYPE_ACTION_ROW)

static guint edited_signal;

/* Values in words */

static gboolean
is_secret(const WsSetting *setting)
{
  return (setting->flags & WS_SETTING_SECRET) != 0;
}

static gboolean
has_options(const WsSetting *setting)
{
  return setting->kind == WS_POINT_CHOICE ||
         (setting->kind == WS_POINT_NUMBER && setting->max == setting->min + 1);
}

static char *
add_unit(const WsSetting *setting, guint number)
{
  return setting->unit != NULL ? g_strdup_printf("%u %s", number, setting->unit)
                               : g_strdup_printf("%u", number);
}

static char *
describe_value(const WsSetting *setting, GVariant *value)
{
  if (setting->kind == WS_POINT_FLAG)
    return g_strdup(g_variant_get_boolean(value) ? _("On") : _("Off"));
  if (setting->kind == WS_POINT_NUMBER)
    return add_unit(setting, g_variant_get_uint32(value));

  const char *text = g_variant_get_string(value, NULL);
  for (const WsChoice *choice = setting->choices; choice != NULL && choice->id != NULL; choice++) {
    if (g_str_equal(choice->id, text))
      return g_strdup(_(choice->label));
  }
  return g_strdup(*text != '\0' ? text : _("None"));
}

static char *
describe_range(const WsSetting *setting)
{
  if (setting->kind == WS_POINT_TEXT)
    return g_strdup_printf(ngettext("Up to %u character", "Up to %u characters", setting->max),
                           setting->max);
  if (setting->kind == WS_POINT_FLAG || has_options(setting))
    return g_strdup("");
  g_autofree char *max = add_unit(setting, setting->max);
  /* Translators: a range, such as “0 to 5000 ms”. */
  return g_strdup_printf(_("%u to %s"), setting->min, max);
}

static char *
compose_note(WsCimField *self)
{
  if (self->problem != NULL)
    return g_strdup(self->problem);
  if (self->edit == NULL)
    return self->editor != NULL ? describe_range(self->setting) : g_strdup("");
  if (self->present == NULL || is_secret(self->setting))
    return g_strdup(_("Changed"));
  g_autofree char *present = describe_value(self->setting, self->present);
  return g_strdup_printf(_("Changed. In the CIM: %s"), present);
}

/* The editor */

static void
add_option(WsCimField *self, GVariant *value)
{
  g_autofree char *label = describe_value(self->setting, value);
  g_ptr_array_add(self->options, g_variant_ref_sink(value));
  gtk_string_list_append(GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(self->editor))),
                         label);
}

/* A CIM may hold a value that could not be chosen, and it must not be shown as another. */
static void
select_option(WsCimField *self, GVariant *value)
{
  guint index = self->options->len;
  if (!g_ptr_array_find_with_equal_func(self->options, value, g_variant_equal, &index))
    add_option(self, value);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(self->editor), index);
}

static void
fill_editor(WsCimField *self, GVariant *value)
{
  self->filling = TRUE;
  if (has_options(self->setting)) {
    select_option(self, value);
  } else if (self->setting->kind == WS_POINT_FLAG) {
    gtk_switch_set_active(GTK_SWITCH(self->editor), g_variant_get_boolean(value));
  } else if (self->setting->kind == WS_POINT_NUMBER) {
    g_autofree char *digits = g_variant_print(value, FALSE);
    gtk_editable_set_text(GTK_EDITABLE(self->editor), digits);
  } else {
    gtk_editable_set_text(GTK_EDITABLE(self->editor), g_variant_get_string(value, NULL));
  }
  self->filling = FALSE;
}

/* What is no number at all becomes one that is out of every range. */
static guint32
parse_number(const char *text)
{
  g_autofree char *digits = g_strstrip(g_strdup(text));
  guint64 number = 0;
  return g_ascii_string_to_unsigned(digits, 10, 0, G_MAXUINT32, &number, NULL) ? (guint32) number
                                                                               : G_MAXUINT32;
}

static GVariant *
read_editor(WsCimField *self)
{
  if (has_options(self->setting))
    return self->options->pdata[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->editor))];
  if (self->setting->kind == WS_POINT_FLAG)
    return g_variant_new_boolean(gtk_switch_get_active(GTK_SWITCH(self->editor)));
  const char *text = gtk_editable_get_text(GTK_EDITABLE(self->editor));
  return self->setting->kind == WS_POINT_NUMBER ? g_variant_new_uint32(parse_number(text))
                                                : g_variant_new_string(text);
}

/* The state */

static void
replace_value(GVariant **place, GVariant *value)
{
  g_autoptr(GVariant) old = *place;
  *place = value != NULL ? g_variant_ref_sink(value) : NULL;
}

static void
drop_needless_edit(WsCimField *self)
{
  if (self->edit != NULL && self->present != NULL && g_variant_equal(self->edit, self->present))
    replace_value(&self->edit, NULL);
}

static void
show_note(WsCimField *self)
{
  g_autofree char *note = compose_note(self);
  adw_action_row_set_subtitle(ADW_ACTION_ROW(self), note);
  ws_widget_set_class(GTK_WIDGET(self), "edited", self->edit != NULL);
  ws_widget_set_class(GTK_WIDGET(self), "wrong", self->problem != NULL);
  if (self->editor == NULL)
    return;
  ws_widget_set_class(self->editor, "error", self->problem != NULL);
  ws_widget_set_spoken_state(self->editor, note, FALSE);
}

static void
show_value(WsCimField *self)
{
  GVariant *value = self->edit != NULL ? self->edit : self->present;
  gboolean editable = self->editor != NULL && value != NULL;
  gboolean hidden = self->editor == NULL && is_secret(self->setting);
  g_autofree char *text = NULL;
  if (editable)
    fill_editor(self, value);
  else if (value != NULL && !hidden)
    text = describe_value(self->setting, value);

  const char *absence = hidden ? _("Hidden") : _("Not read");
  ws_label_update(self->value_label, text != NULL ? text : absence);
  ws_widget_set_class(self->value_label, "absent", text == NULL);
  gtk_widget_set_visible(self->value_label, !editable);
  if (self->editor != NULL)
    gtk_widget_set_visible(self->editor, editable);
  show_note(self);
}

static void
on_editor_changed(WsCimField *self)
{
  if (self->filling)
    return;
  replace_value(&self->edit, read_editor(self));
  drop_needless_edit(self);
  show_note(self);
  g_signal_emit(self, edited_signal, 0);
}

void
ws_cim_field_set_present(WsCimField *self, GVariant *value)
{
  replace_value(&self->present, value);
  drop_needless_edit(self);
  if (self->edit != NULL)
    show_note(self);
  else
    show_value(self);
}

GVariant *
ws_cim_field_get_edit(WsCimField *self)
{
  return self->edit;
}

void
ws_cim_field_set_edit(WsCimField *self, GVariant *value)
{
  replace_value(&self->edit, self->editor != NULL ? value : NULL);
  drop_needless_edit(self);
  show_value(self);
}

void
ws_cim_field_set_problem(WsCimField *self, const char *problem)
{
  g_free(self->problem);
  self->problem = g_strdup(problem);
  show_note(self);
}

gboolean
ws_cim_field_has_problem(WsCimField *self)
{
  return self->problem != NULL;
}

const WsSetting *
ws_cim_field_get_setting(WsCimField *self)
{
  return self->setting;
}

void
ws_cim_field_focus(WsCimField *self)
{
  if (self->editor != NULL)
    gtk_widget_grab_focus(self->editor);
}

/* The type */

static void
finalize(GObject *object)
{
  WsCimField *self = WS_CIM_FIELD(object);
  replace_value(&self->present, NULL);
  replace_value(&self->edit, NULL);
  g_free(self->problem);
  g_ptr_array_unref(self->options);
  G_OBJECT_CLASS(ws_cim_field_parent_class)->finalize(object);
}

static void
ws_cim_field_class_init(WsCimFieldClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  edited_signal = g_signal_new("edited", WS_TYPE_CIM_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
}

static void
ws_cim_field_init(WsCimField *self)
{
  self->options = g_ptr_array_new_with_free_func((GDestroyNotify) g_variant_unref);
  self->value_label = ws_label_new("", "value");
  adw_action_row_add_suffix(ADW_ACTION_ROW(self), self->value_label);
}

static void
make_drop_down(WsCimField *self)
{
  const WsSetting *setting = self->setting;
  self->editor = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
  gtk_widget_set_size_request(self->editor, CHOICE_WIDTH, -1);
  for (guint i = setting->min; i <= setting->max; i++)
    add_option(self, setting->choices != NULL ? g_variant_new_string(setting->choices[i].id)
                                              : g_variant_new_uint32(i));
}

static GtkWidget *
new_entry(const WsSetting *setting, WsCimRights rights)
{
  if (setting->kind == WS_POINT_NUMBER)
    return g_object_new(GTK_TYPE_ENTRY, "activates-default", TRUE, "input-purpose",
                        GTK_INPUT_PURPOSE_DIGITS, "width-chars", NUMBER_CHARS, "max-width-chars",
                        NUMBER_CHARS, NULL);
  gboolean masked = is_secret(setting) && rights != WS_CIM_EDIT_AND_SEE_PASSWORDS;
  GtkWidget *entry = g_object_new(masked ? GTK_TYPE_PASSWORD_ENTRY : GTK_TYPE_ENTRY,
                                  "activates-default", TRUE, "width-request", TEXT_WIDTH, NULL);
  if (masked)
    ws_password_entry_set_masked(entry, TRUE);
  return entry;
}

static void
add_editor(WsCimField *self, WsCimRights rights)
{
  const char *signal = "changed";
  if (has_options(self->setting)) {
    make_drop_down(self);
    signal = "notify::selected";
  } else if (self->setting->kind == WS_POINT_FLAG) {
    self->editor = gtk_switch_new();
    signal = "notify::active";
  } else {
    self->editor = new_entry(self->setting, rights);
  }
  g_signal_connect_swapped(self->editor, signal, G_CALLBACK(on_editor_changed), self);
  gtk_widget_set_valign(self->editor, GTK_ALIGN_CENTER);
  ws_widget_set_spoken_name(self->editor, _(self->setting->label));
  adw_action_row_add_suffix(ADW_ACTION_ROW(self), self->editor);
}

WsCimField *
ws_cim_field_new(const WsSetting *setting, WsCimRights rights)
{
  gboolean editable = rights != WS_CIM_LOOK && (setting->flags & WS_SETTING_READ_ONLY) == 0;
  WsCimField *self = g_object_new(WS_TYPE_CIM_FIELD, "use-markup", FALSE, "title",
                                  _(setting->label), "focusable", !editable, NULL);
  self->setting = setting;
  if (editable)
    add_editor(self, rights);
  else
    gtk_accessible_update_relation(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_RELATION_DESCRIBED_BY,
                                   self->value_label, NULL, -1);
  show_value(self);
  return self;
}
