#include "app/reporting/rule-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "model/error.h"

typedef enum {
  SCOPE_LIST,
  SCOPE_SITE,
} Scope;

enum {
  OWN_FIGURES = WS_N_TEST_PRESETS, /* the choice after the presets */
  WHOLE_RATING = 100,              /* percent */
};

struct _WsRuleDialog {
  WsFormDialog parent_instance;
  WsDocument *document;
  char *site_name; /* or NULL */
  gboolean filling;

  AdwComboRow *scope_row;
  GtkStringList *scope_names;
  AdwComboRow *preset_row;
  GtkStringList *preset_names;
  GtkEditable *minutes_entry;
  GtkEditable *percent_entry;
  GtkEditable *seconds_entry;
};

G_DEFINE_FINAL_TYPE(WsRuleDialog, ws_rule_dialog, WS_TYPE_FORM_DIALOG)

/* NULL for the list. */
static const char *
get_scope(WsRuleDialog *self)
{
  return adw_combo_row_get_selected(self->scope_row) == SCOPE_SITE ? self->site_name : NULL;
}

static const WsTestRule *
get_stored_rule(WsRuleDialog *self)
{
  return ws_site_list_get_test_rule(ws_document_get_list(self->document),
                                    ws_document_find_site(self->document, get_scope(self)));
}

static void
show_rule(WsRuleDialog *self, const WsTestRule *rule)
{
  const WsTestPreset *preset = ws_test_rule_find_preset(rule);
  self->filling = TRUE;
  adw_combo_row_set_selected(self->preset_row,
                             preset != NULL ? (guint) (preset - ws_test_presets) : OWN_FIGURES);
  ws_entry_set_number(self->minutes_entry, rule->minutes);
  ws_entry_set_number(self->percent_entry, rule->percent);
  ws_entry_set_number(self->seconds_entry, rule->transfer_seconds);
  self->filling = FALSE;
}

static gboolean
has_own_rule(WsRuleDialog *self)
{
  const WsSite *site = ws_document_find_site(self->document, self->site_name);
  return site != NULL && site->test_rule != NULL;
}

/* Where the two scopes have different rules, the figures follow, so that OK alone never makes one
 * site's rule that of all. */
static void
on_scope_chosen(WsRuleDialog *self)
{
  const char *remark = _("Other sites keep theirs");
  if (get_scope(self) == NULL)
    remark = has_own_rule(self) ? _("This site gives up its own rule")
                                : _("Except sites with their own rule");
  adw_action_row_set_subtitle(ADW_ACTION_ROW(self->scope_row), remark);
  if (has_own_rule(self))
    show_rule(self, get_stored_rule(self));
}

static void
on_preset_chosen(WsRuleDialog *self)
{
  guint choice = adw_combo_row_get_selected(self->preset_row);
  if (!self->filling && choice < WS_N_TEST_PRESETS)
    show_rule(self, &ws_test_presets[choice].rule);
}

static void
on_figure_typed(WsRuleDialog *self)
{
  if (!self->filling)
    adw_combo_row_set_selected(self->preset_row, OWN_FIGURES);
}

static gboolean
get_figure(GtkEditable *entry, guint min, guint max, const char *name, guint *figure,
           GError **error)
{
  if (ws_entry_get_number(entry, min, max, figure))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("“%s” must be a whole number from %u to %u."),
              name, min, max);
  return FALSE;
}

/* A site that had its own rule loses it when the list's is chosen: else OK would change nothing in
 * its report. */
static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsRuleDialog *self = WS_RULE_DIALOG(dialog);
  WsTestRule rule = *get_stored_rule(self);
  if (!get_figure(self->minutes_entry, 1, WS_MAX_TEST_MINUTES, _("Minutes under load"),
                  &rule.minutes, error) ||
      !get_figure(self->percent_entry, 0, WHOLE_RATING, _("Least load"), &rule.percent, error) ||
      !get_figure(self->seconds_entry, 0, WS_MAX_TRANSFER_SECONDS, _("Longest transfer"),
                  &rule.transfer_seconds, error) ||
      !ws_document_set_test_rule(self->document, get_scope(self), &rule, error))
    return FALSE;
  return get_scope(self) != NULL || !has_own_rule(self) ||
         ws_document_set_test_rule(self->document, self->site_name, NULL, error);
}

static void
finalize(GObject *object)
{
  WsRuleDialog *self = WS_RULE_DIALOG(object);
  g_object_unref(self->document);
  g_free(self->site_name);
  G_OBJECT_CLASS(ws_rule_dialog_parent_class)->finalize(object);
}

static void
ws_rule_dialog_class_init(WsRuleDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("reporting/rule-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsRuleDialog, scope_row);
  gtk_widget_class_bind_template_child(widget_class, WsRuleDialog, scope_names);
  gtk_widget_class_bind_template_child(widget_class, WsRuleDialog, preset_row);
  gtk_widget_class_bind_template_child(widget_class, WsRuleDialog, preset_names);
  gtk_widget_class_bind_template_child(widget_class, WsRuleDialog, minutes_entry);
  gtk_widget_class_bind_template_child(widget_class, WsRuleDialog, percent_entry);
  gtk_widget_class_bind_template_child(widget_class, WsRuleDialog, seconds_entry);
  gtk_widget_class_bind_template_callback(widget_class, on_figure_typed);
}

static void
ws_rule_dialog_init(WsRuleDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  for (guint i = 0; i < WS_N_TEST_PRESETS; i++)
    gtk_string_list_append(self->preset_names, ws_test_presets[i].name);
  gtk_string_list_append(self->preset_names, _("Own figures"));
  g_signal_connect_object(self->preset_row, "notify::selected", G_CALLBACK(on_preset_chosen), self,
                          G_CONNECT_SWAPPED);
}

WsRuleDialog *
ws_rule_dialog_new(WsDocument *document, const WsSite *site)
{
  WsRuleDialog *self = g_object_new(WS_TYPE_RULE_DIALOG, NULL);
  self->document = g_object_ref(document);
  if (site != NULL) {
    self->site_name = g_strdup(site->name);
    gtk_string_list_take(self->scope_names, g_strdup_printf(_("Only %s"), site->name));
    adw_combo_row_set_selected(self->scope_row, site->test_rule != NULL ? SCOPE_SITE : SCOPE_LIST);
  }
  g_signal_connect_object(self->scope_row, "notify::selected", G_CALLBACK(on_scope_chosen), self,
                          G_CONNECT_SWAPPED);
  on_scope_chosen(self);
  show_rule(self, get_stored_rule(self));
  gtk_widget_grab_focus(GTK_WIDGET(self->preset_row));
  return self;
}
