/* The seven tabs of CIM Properties, with the CIM's values and the operator's edits. Sets of values
 * are as in model/setting.h.
 *
 * Signal "changed": the edits, or the tab in view.
 * Signal "check-name" (const char *name): returns why the site cannot have that name, or NULL. */
#pragma once

#include "app/cim/field.h"

#define WS_TYPE_CIM_FORM (ws_cim_form_get_type())
G_DECLARE_FINAL_TYPE(WsCimForm, ws_cim_form, WS, CIM_FORM, GtkBox)

/* `database` is what the Database tab holds. */
WsCimForm *ws_cim_form_new(WsCimRights rights, GtkWidget *database);

/* What the CIM holds; NULL if that is not known. Edits that still differ from it stay. */
GVariant *ws_cim_form_get_present(WsCimForm *self);
void ws_cim_form_set_present(WsCimForm *self, GVariant *values);

GVariant *ws_cim_form_dup_edits(WsCimForm *self);
guint ws_cim_form_count_edits(WsCimForm *self);
void ws_cim_form_discard_edits(WsCimForm *self);

/* As if they were typed. Fields that `values` leaves out stay as they are. */
void ws_cim_form_fill(WsCimForm *self, GVariant *values);

/* These two are about the tab in view. */
gboolean ws_cim_form_has_defaults(WsCimForm *self);
void ws_cim_form_restore_defaults(WsCimForm *self);

/* Goes to the first field whose edit cannot be written. FALSE if there is none. */
gboolean ws_cim_form_reveal_problem(WsCimForm *self);

/* The tabs can still be turned while the fields are frozen. */
void ws_cim_form_set_frozen(WsCimForm *self, gboolean frozen);
