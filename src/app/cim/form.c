#include "app/cim/form.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "devices/thomson/cim-settings.h"

typedef struct {
  const char *title;
  const char *description;
  const char *prefixes[4]; /* of its settings' names, in the order in which they are shown */
} TabPlan;

/* clang-format off */
static const TabPlan plans[] = {
  { N_("Site"),
    N_("Watchstand logs in with the name and the Modbus password, and puts new ones in the site "
       "list. The THS password is for THS 2000. Case does not matter."),
    { "site.name", "site.password", "site." } },
  { N_("Version"), N_("Have these at hand when you call for service."), { "version." } },
  { N_("Callout"), N_("Whom the CIM calls when a controller has an alarm."),
    { "callout.enabled", "callout.all-numbers", "callout." } },
  { N_("Database"), N_("All the settings of the CIM at once.") },
  { N_("Port 2"), N_("The port for this computer or a PLC."), { "port2." } },
  { N_("Port 3"), N_("The port for the controllers. Its settings are fixed."), { "port3." } },
  { N_("Advanced"),
    N_("The CIM ID is its Modbus address. The fewer addresses the CIM polls for controllers, the "
       "sooner it responds."),
    { "cim.id", "cim.", "poll." } },
};
/* clang-format on */

typedef struct {
  GtkWidget *row;
  GtkImage *mark;
  GtkWidget *page;
  GPtrArray *fields; /* WsCimField */
} Tab;

struct _WsCimForm {
  GtkBox parent_instance;
  GtkListBox *tab_list;
  GtkBox *pages;
  Tab tabs[G_N_ELEMENTS(plans)];
  Tab *shown;
  GPtrArray *fields; /* WsCimField: those of every tab */
  GVariant *present;
};

G_DEFINE_FINAL_TYPE(WsCimForm, ws_cim_form, GTK_TYPE_BOX)

static guint changed_signal;
static guint check_name_signal;

static const char *
name_of(WsCimField *field)
{
  return ws_cim_field_get_setting(field)->name;
}

static gboolean
is_edited(gconstpointer field, gconstpointer unused)
{
  return ws_cim_field_get_edit((WsCimField *) field) != NULL;
}

static gboolean
is_wrong(gconstpointer field, gconstpointer unused)
{
  return ws_cim_field_has_problem((WsCimField *) field);
}

static gboolean
is_writable(gconstpointer field, gconstpointer unused)
{
  return (ws_cim_field_get_setting((WsCimField *) field)->flags & WS_SETTING_READ_ONLY) == 0;
}

static gboolean
is_for(gconstpointer field, gconstpointer setting)
{
  return ws_cim_field_get_setting((WsCimField *) field) == setting;
}

static WsCimField *
find_field(GPtrArray *fields, GEqualFunc test, gconstpointer data)
{
  guint index = 0;
  return g_ptr_array_find_with_equal_func(fields, data, test, &index) ? fields->pdata[index] : NULL;
}

/* `base` may be NULL. */
static GVariant *
add_edits(WsCimForm *self, GVariant *base)
{
  g_auto(GVariantDict) values = G_VARIANT_DICT_INIT(base);
  for (guint i = 0; i < self->fields->len; i++) {
    WsCimField *field = self->fields->pdata[i];
    if (is_edited(field, NULL))
      g_variant_dict_insert_value(&values, name_of(field), ws_cim_field_get_edit(field));
  }
  return g_variant_ref_sink(g_variant_dict_end(&values));
}

/* Checking */

/* The check's message starts with the setting's label, which the row shows already. */
static char *
drop_label(const WsSetting *setting, const char *message)
{
  g_autofree char *prefix = g_strdup_printf(_("%s: %s"), _(setting->label), "");
  return g_strdup(g_str_has_prefix(message, prefix) ? message + strlen(prefix) : message);
}

static char *
find_problem(WsCimForm *self, WsCimField *field, GVariant *wanted)
{
  GVariant *edit = ws_cim_field_get_edit(field);
  if (edit == NULL)
    return NULL;
  g_autoptr(GVariant) change =
      g_variant_ref_sink(g_variant_new_parsed("{%s: %v}", name_of(field), edit));
  g_autoptr(GError) error = NULL;
  if (!ws_cim_settings_check(change, wanted, NULL, &error))
    return drop_label(ws_cim_field_get_setting(field), error->message);

  char *problem = NULL;
  if (g_str_equal(name_of(field), "site.name"))
    g_signal_emit(self, check_name_signal, 0, g_variant_get_string(edit, NULL), &problem);
  return problem;
}

static void
mark_tab(Tab *tab)
{
  gboolean wrong = find_field(tab->fields, is_wrong, NULL) != NULL;
  gboolean edited = find_field(tab->fields, is_edited, NULL) != NULL;
  const char *state = edited ? _("Changed") : "";
  gtk_image_set_from_icon_name(tab->mark, wrong ? "ws-alarm-symbolic" : "ws-edited-symbolic");
  gtk_widget_set_visible(GTK_WIDGET(tab->mark), edited);
  ws_widget_set_class(tab->row, "wrong", wrong);
  ws_widget_set_spoken_state(tab->row, wrong ? _("Has a value to correct") : state, FALSE);
}

static void
review(WsCimForm *self)
{
  g_autoptr(GVariant) wanted = add_edits(self, self->present);
  for (guint i = 0; i < self->fields->len; i++) {
    g_autofree char *problem = find_problem(self, self->fields->pdata[i], wanted);
    ws_cim_field_set_problem(self->fields->pdata[i], problem);
  }
  for (gsize i = 0; i < G_N_ELEMENTS(self->tabs); i++)
    mark_tab(&self->tabs[i]);
  g_signal_emit(self, changed_signal, 0);
}

gboolean
ws_cim_form_reveal_problem(WsCimForm *self)
{
  review(self);
  for (gsize i = 0; i < G_N_ELEMENTS(self->tabs); i++) {
    WsCimField *field = find_field(self->tabs[i].fields, is_wrong, NULL);
    if (field != NULL) {
      gtk_list_box_select_row(self->tab_list, GTK_LIST_BOX_ROW(self->tabs[i].row));
      ws_cim_field_focus(field);
      return TRUE;
    }
  }
  return FALSE;
}

/* Values */

GVariant *
ws_cim_form_get_present(WsCimForm *self)
{
  return self->present;
}

void
ws_cim_form_set_present(WsCimForm *self, GVariant *values)
{
  g_autoptr(GVariant) old = self->present;
  self->present = values != NULL ? g_variant_ref(values) : NULL;
  for (guint i = 0; i < self->fields->len; i++) {
    WsCimField *field = self->fields->pdata[i];
    g_autoptr(GVariant) value =
        values != NULL ? g_variant_lookup_value(values, name_of(field), NULL) : NULL;
    ws_cim_field_set_present(field, value);
  }
  review(self);
}

GVariant *
ws_cim_form_dup_edits(WsCimForm *self)
{
  return add_edits(self, NULL);
}

guint
ws_cim_form_count_edits(WsCimForm *self)
{
  g_autoptr(GVariant) edits = ws_cim_form_dup_edits(self);
  return (guint) g_variant_n_children(edits);
}

void
ws_cim_form_discard_edits(WsCimForm *self)
{
  for (guint i = 0; i < self->fields->len; i++)
    ws_cim_field_set_edit(self->fields->pdata[i], NULL);
  review(self);
}

static void
fill(WsCimForm *self, GPtrArray *fields, GVariant *values)
{
  for (guint i = 0; i < fields->len; i++) {
    g_autoptr(GVariant) value = g_variant_lookup_value(values, name_of(fields->pdata[i]), NULL);
    if (value != NULL)
      ws_cim_field_set_edit(fields->pdata[i], value);
  }
  review(self);
}

void
ws_cim_form_fill(WsCimForm *self, GVariant *values)
{
  fill(self, self->fields, values);
}

gboolean
ws_cim_form_has_defaults(WsCimForm *self)
{
  return find_field(self->shown->fields, is_writable, NULL) != NULL;
}

void
ws_cim_form_restore_defaults(WsCimForm *self)
{
  g_autoptr(GVariant) factory = ws_cim_settings_factory();
  fill(self, self->shown->fields, factory);
}

void
ws_cim_form_set_frozen(WsCimForm *self, gboolean frozen)
{
  gtk_widget_set_sensitive(GTK_WIDGET(self->pages), !frozen);
}

/* The type */

static void
on_tab_selected(WsCimForm *self, GtkListBoxRow *row)
{
  if (row == NULL)
    return;
  self->shown = &self->tabs[gtk_list_box_row_get_index(row)];
  ws_box_show_only(self->pages, gtk_widget_get_name(self->shown->page));
  g_signal_emit(self, changed_signal, 0);
}

static void
finalize(GObject *object)
{
  WsCimForm *self = WS_CIM_FORM(object);
  for (gsize i = 0; i < G_N_ELEMENTS(self->tabs); i++)
    g_ptr_array_unref(self->tabs[i].fields);
  g_ptr_array_unref(self->fields);
  g_clear_pointer(&self->present, g_variant_unref);
  G_OBJECT_CLASS(ws_cim_form_parent_class)->finalize(object);
}

static void
ws_cim_form_class_init(WsCimFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  changed_signal = g_signal_new("changed", WS_TYPE_CIM_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
  check_name_signal = g_signal_new("check-name", WS_TYPE_CIM_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_STRING, 1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("cim/form"));
  gtk_widget_class_bind_template_child(widget_class, WsCimForm, tab_list);
  gtk_widget_class_bind_template_child(widget_class, WsCimForm, pages);
  gtk_widget_class_bind_template_callback(widget_class, on_tab_selected);
}

static void
ws_cim_form_init(WsCimForm *self)
{
  self->fields = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}

static void
add_fields(WsCimForm *self, Tab *tab, const char *prefix, WsCimRights rights)
{
  const WsSetting *setting = NULL;
  for (guint i = 0; (setting = ws_cim_setting_nth(i)) != NULL; i++) {
    if (!g_str_has_prefix(setting->name, prefix) || find_field(tab->fields, is_for, setting))
      continue;
    WsCimField *field = ws_cim_field_new(setting, rights);
    g_signal_connect_swapped(field, "edited", G_CALLBACK(review), self);
    g_ptr_array_add(tab->fields, field);
    g_ptr_array_add(self->fields, field);
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(tab->page), GTK_WIDGET(field));
  }
}

static void
add_tab_row(WsCimForm *self, Tab *tab, const char *title)
{
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  tab->mark = g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION,
                           "visible", FALSE, NULL);
  gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0,
                                            "hexpand", TRUE, NULL));
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(tab->mark));
  tab->row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "accessible-role", GTK_ACCESSIBLE_ROLE_TAB,
                          "child", box, NULL);
  ws_widget_set_spoken_name(tab->row, title);
  gtk_list_box_append(self->tab_list, tab->row);
}

WsCimForm *
ws_cim_form_new(WsCimRights rights, GtkWidget *database)
{
  WsCimForm *self = g_object_new(WS_TYPE_CIM_FORM, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(plans); i++) {
    const TabPlan *plan = &plans[i];
    Tab *tab = &self->tabs[i];
    tab->fields = g_ptr_array_new();
    tab->page = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "name", plan->title, "title",
                             _(plan->title), "description", _(plan->description), NULL);
    for (const char *const *prefix = plan->prefixes; *prefix != NULL; prefix++)
      add_fields(self, tab, *prefix, rights);
    if (tab->fields->len == 0)
      adw_preferences_group_add(ADW_PREFERENCES_GROUP(tab->page), database);
    gtk_box_append(self->pages, tab->page);
    add_tab_row(self, tab, _(plan->title));
  }
  gtk_list_box_select_row(self->tab_list, GTK_LIST_BOX_ROW(self->tabs[0].row));
  return self;
}
