#include "app/dialogs/controller-dialog.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#include "app/callouts/finder.h"
#include "app/widgets.h"
#include "devices/catalog.h"
#include "model/error.h"
#include "sites/generator.h"

/* In the order of the choice. */
typedef enum {
  UNIT_KVA,
  UNIT_KW,
} RatingUnit;

struct _WsControllerDialog {
  WsFormDialog parent_instance;
  WsDocument *document;
  char *site_name;
  guint address;    /* of the controller being edited; 0 when adding */
  GPtrArray *types; /* WsDeviceType, one for each choice, when adding */
  GArray *switches; /* guint: the address of each choice; the first is 0 */

  GtkBox *form_box;
  GtkEditable *address_entry;
  AdwComboRow *type_row;
  GtkStringList *type_labels;
  GtkEditable *description_entry;
  GtkWidget *version_row;
  GtkLabel *version_label;
  GtkWidget *generator_group;
  GtkEditable *rating_entry;
  GtkDropDown *unit_choice;
  GtkEditable *factor_entry;
  AdwComboRow *switch_row;
  GtkStringList *switch_labels;
  GtkWidget *fault_group;
  GtkFlowBox *fault_box;
};

G_DEFINE_FINAL_TYPE(WsControllerDialog, ws_controller_dialog, WS_TYPE_FORM_DIALOG)

/* A generator's rating and transfer switch */

static void
set_amount(GtkEditable *entry, double amount)
{
  g_autofree char *text = g_strdup_printf("%.15g", amount);
  gtk_editable_set_text(entry, amount > 0 ? text : "");
}

/* 0 for an empty entry. Only the locale's decimal sign is taken: the other parts thousands. */
static gboolean
get_amount(GtkEditable *entry, double most, double *amount)
{
  g_autofree char *text = ws_entry_dup_trimmed(entry);
  char *end = NULL;
  *amount = strtod(text, &end);
  if (*text == '\0' || (*end == '\0' && *amount > 0 && *amount <= most))
    return TRUE;
  gtk_widget_grab_focus(GTK_WIDGET(entry));
  return FALSE;
}

/* How the figures go together is for the site list to check. */
static gboolean
read_generator(WsControllerDialog *self, WsController *generator, GError **error)
{
  WsRating rating = { 0 };
  gboolean in_kw = gtk_drop_down_get_selected(self->unit_choice) == UNIT_KW;
  if (!get_amount(self->rating_entry, WS_MAX_RATING, in_kw ? &rating.kw : &rating.kva)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The rating must be a number above 0 and up to %d, such as %g, with no sign "
                  "between the thousands. Give the one on the nameplate, or leave it empty."),
                WS_MAX_RATING, 1562.5);
    return FALSE;
  }
  if (!get_amount(self->factor_entry, 1, &rating.power_factor)) {
    g_set_error(
        error, WS_ERROR, WS_ERROR_INVALID,
        _("The power factor must be from %g to 1. Give the one on the nameplate, such as %g."),
        WS_MIN_POWER_FACTOR, 0.8);
    return FALSE;
  }
  generator->rating = rating;
  generator->transfer_switch =
      g_array_index(self->switches, guint, adw_combo_row_get_selected(self->switch_row));
  return TRUE;
}

static void
offer_switch(WsControllerDialog *self, guint address, char *label)
{
  g_array_append_val(self->switches, address);
  gtk_string_list_take(self->switch_labels, label);
}

/* One that is `named` stays on offer when the list has no such switch, so that OK keeps it. */
static void
offer_switches(WsControllerDialog *self, const GPtrArray *controllers, guint named)
{
  guint chosen = 0;
  offer_switch(self, 0, g_strdup(_("Not chosen")));
  for (guint i = 0; i < controllers->len; i++) {
    const WsController *controller = controllers->pdata[i];
    if (ws_role_of_type(controller->type) != WS_ROLE_SWITCH)
      continue;
    if (controller->address == named)
      chosen = self->switches->len;
    /* Translators: an address, and what is there. */
    offer_switch(self, controller->address,
                 g_strdup_printf(_("%u: %s"), controller->address,
                                 *controller->description != '\0'
                                     ? controller->description
                                     : ws_device_type_label(controller->type)));
  }
  if (named != 0 && chosen == 0) {
    chosen = self->switches->len;
    offer_switch(self, named, g_strdup_printf(_("%u: no switch in the list"), named));
  }
  adw_combo_row_set_selected(self->switch_row, chosen);
}

static void
show_generator(WsControllerDialog *self, const WsSite *site, const WsController *generator)
{
  const WsRating *rating = &generator->rating;
  set_amount(self->rating_entry, rating->kw > 0 ? rating->kw : rating->kva);
  gtk_drop_down_set_selected(self->unit_choice, rating->kw > 0 ? UNIT_KW : UNIT_KVA);
  set_amount(self->factor_entry, rating->power_factor);
  offer_switches(self, site->controllers, generator->transfer_switch);
  gboolean assumed = FALSE;
  ws_generator_find_switch(generator, site->controllers, &assumed);
  if (assumed)
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->switch_row),
                                _("Reports assume the site’s only one"));
  gtk_widget_show(self->generator_group);
}

static void
on_type_chosen(WsControllerDialog *self)
{
  guint choice = adw_combo_row_get_selected(self->type_row);
  const WsDeviceType *type = choice < self->types->len ? self->types->pdata[choice] : NULL;
  gtk_widget_set_visible(self->generator_group,
                         type != NULL && ws_role_of_type(type->id) == WS_ROLE_GENERATOR);
}

/* The dialog */

static WsController *
insert_controller(WsControllerDialog *self, GPtrArray *controllers, GError **error)
{
  guint address = 0;
  guint choice = adw_combo_row_get_selected(self->type_row);
  if (!ws_entry_get_number(self->address_entry, 1, WS_MAX_ADDRESS, &address)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The address must be a whole number from 1 to %d. Use the node address "
                  "programmed in the controller."),
                WS_MAX_ADDRESS);
    return NULL;
  }
  if (choice >= self->types->len) {
    g_set_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
                _("This release has no driver for the controllers of this site’s maker."));
    return NULL;
  }

  const WsDeviceType *type = self->types->pdata[choice];
  WsController *controller = ws_controller_new(address, type->id, "");
  guint index = 0;
  while (index < controllers->len &&
         ((WsController *) controllers->pdata[index])->address < address)
    index++;
  g_ptr_array_insert(controllers, (int) index, controller);
  return controller;
}

static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsControllerDialog *self = WS_CONTROLLER_DIALOG(dialog);
  const WsSite *site = ws_document_find_site(self->document, self->site_name);
  g_autoptr(GPtrArray) controllers = ws_controllers_copy(site != NULL ? site->controllers : NULL);
  WsController *controller = ws_controllers_find(controllers, self->address);
  if (controller == NULL && self->address != 0) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("This controller is no longer in the list."));
    return FALSE;
  }
  if (controller == NULL)
    controller = insert_controller(self, controllers, error);
  if (controller == NULL)
    return FALSE;
  if (gtk_widget_get_visible(self->generator_group) && !read_generator(self, controller, error))
    return FALSE;

  g_free(controller->description);
  controller->description = ws_entry_dup_trimmed(self->description_entry);
  return ws_document_set_controllers(self->document, self->site_name, controllers, error);
}

static void
finalize(GObject *object)
{
  WsControllerDialog *self = WS_CONTROLLER_DIALOG(object);
  g_object_unref(self->document);
  g_free(self->site_name);
  g_ptr_array_unref(self->types);
  g_array_unref(self->switches);
  G_OBJECT_CLASS(ws_controller_dialog_parent_class)->finalize(object);
}

static void
ws_controller_dialog_class_init(WsControllerDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("dialogs/controller-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, form_box);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, address_entry);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, type_row);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, type_labels);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, description_entry);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, version_row);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, version_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, generator_group);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, rating_entry);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, unit_choice);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, factor_entry);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, switch_row);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, switch_labels);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, fault_group);
  gtk_widget_class_bind_template_child(widget_class, WsControllerDialog, fault_box);
}

static void
ws_controller_dialog_init(WsControllerDialog *self)
{
  self->types = g_ptr_array_new();
  self->switches = g_array_new(FALSE, FALSE, sizeof(guint));
  gtk_widget_init_template(GTK_WIDGET(self));
}

static WsControllerDialog *
new_dialog(WsDocument *document, const WsSite *site, const char *title)
{
  WsControllerDialog *self = g_object_new(WS_TYPE_CONTROLLER_DIALOG, "title", title, NULL);
  self->document = g_object_ref(document);
  self->site_name = g_strdup(site->name);
  return self;
}

WsControllerDialog *
ws_controller_dialog_new_add(WsDocument *document, const WsSite *site)
{
  WsControllerDialog *self = new_dialog(document, site, _("Add Controller"));
  const WsDeviceType *type = NULL;
  for (guint i = 0; (type = ws_device_type_nth(i)) != NULL; i++) {
    if (g_str_equal(type->family, site->family)) {
      g_ptr_array_add(self->types, (gpointer) type);
      gtk_string_list_append(self->type_labels, type->label);
    }
  }

  offer_switches(self, site->controllers, 0);
  g_signal_connect_object(self->type_row, "notify::selected", G_CALLBACK(on_type_chosen), self,
                          G_CONNECT_SWAPPED);
  on_type_chosen(self);

  guint free_address = 1;
  while (ws_controllers_find(site->controllers, free_address) != NULL)
    free_address++;
  ws_entry_set_number(self->address_entry, free_address);
  gtk_widget_grab_focus(GTK_WIDGET(self->address_entry));
  return self;
}

void
ws_controller_dialog_suggest(WsControllerDialog *self, const WsController *controller)
{
  ws_entry_set_number(self->address_entry, controller->address);
  for (guint i = 0; i < self->types->len; i++) {
    if (g_str_equal(((const WsDeviceType *) self->types->pdata[i])->id, controller->type))
      adw_combo_row_set_selected(self->type_row, i);
  }
  gtk_widget_grab_focus(GTK_WIDGET(self->description_entry));
}

void
ws_controller_dialog_offer_find(WsControllerDialog *self, WsLiveSites *live)
{
  GtkWidget *finder = ws_finder_new(self->document, live, self->site_name);
  g_signal_connect_swapped(finder, "found", G_CALLBACK(ws_controller_dialog_suggest), self);
  gtk_box_append(self->form_box, finder);
}

static GtkWidget *
new_fault_item(const WsFault *fault)
{
  GtkBox *item = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  GtkWidget *severity = gtk_label_new(ws_severity_label(fault->severity));
  gtk_widget_set_css_classes(severity, (const char *[]){ "dim-label", "caption", NULL });
  gtk_box_append(item, g_object_new(GTK_TYPE_LABEL, "label", fault->label, "xalign", 0.0, "hexpand",
                                    TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  gtk_box_append(item, severity);
  return g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", item, "focusable", FALSE, NULL);
}

static void
show_reading(WsControllerDialog *self, const WsReading *reading)
{
  const char *version = ws_reading_get_text(reading, "version.software");
  ws_label_show_text(self->version_label, version);
  gtk_widget_set_visible(self->version_row, version != NULL);
  gtk_widget_set_visible(self->fault_group, reading->faults->len > 0);
  for (guint i = 0; i < reading->faults->len; i++)
    gtk_flow_box_append(self->fault_box,
                        new_fault_item(&g_array_index(reading->faults, WsFault, i)));
}

WsControllerDialog *
ws_controller_dialog_new_edit(WsDocument *document, const WsSite *site,
                              const WsController *controller, const WsReading *reading)
{
  const char *type = ws_device_type_label(controller->type);
  /* Translators: %s is a type of controller, such as MEC 20. */
  g_autofree char *title = g_strdup_printf(_("%s Properties"), type);
  WsControllerDialog *self = new_dialog(document, site, title);
  self->address = controller->address;
  ws_entry_set_number(self->address_entry, controller->address);
  gtk_widget_set_sensitive(GTK_WIDGET(self->address_entry), FALSE);
  gtk_string_list_append(self->type_labels, type);
  gtk_editable_set_text(self->description_entry, controller->description);
  if (ws_role_of_type(controller->type) == WS_ROLE_GENERATOR)
    show_generator(self, site, controller);
  if (reading != NULL)
    show_reading(self, reading);
  gtk_widget_grab_focus(GTK_WIDGET(self->description_entry));
  return self;
}

void
ws_controller_dialog_focus_rating(WsControllerDialog *self)
{
  gtk_widget_grab_focus(GTK_WIDGET(self->rating_entry));
}
