/* One row of CIM Properties: what the CIM holds, or what the operator has put in its place.
 *
 * Signal "edited": by the operator, not by the calls below. */
#pragma once

#include <adwaita.h>

#include "model/setting.h"

typedef enum {
  WS_CIM_LOOK,
  WS_CIM_EDIT,
  WS_CIM_EDIT_AND_SEE_PASSWORDS,
} WsCimRights;

#define WS_TYPE_CIM_FIELD (ws_cim_field_get_type())
G_DECLARE_FINAL_TYPE(WsCimField, ws_cim_field, WS, CIM_FIELD, AdwActionRow)

WsCimField *ws_cim_field_new(const WsSetting *setting, WsCimRights rights);
const WsSetting *ws_cim_field_get_setting(WsCimField *self);

/* What the CIM holds; NULL if that is not known. An edit stays unless it is now the same. */
void ws_cim_field_set_present(WsCimField *self, GVariant *value);

/* NULL if the field is as the CIM has it. The value may be out of range. */
GVariant *ws_cim_field_get_edit(WsCimField *self);
void ws_cim_field_set_edit(WsCimField *self, GVariant *value);

/* What is wrong with the edit, or NULL. */
void ws_cim_field_set_problem(WsCimField *self, const char *problem);
gboolean ws_cim_field_has_problem(WsCimField *self);

void ws_cim_field_focus(WsCimField *self);
