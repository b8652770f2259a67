/* One access level in Options: whether it has a password, and what is to become of that. */
#pragma once

#include <adwaita.h>

#include "sites/access.h"

#define WS_TYPE_PASSWORD_ROW (ws_password_row_get_type())
G_DECLARE_FINAL_TYPE(WsPasswordRow, ws_password_row, WS, PASSWORD_ROW, AdwActionRow)

WsPasswordRow *ws_password_row_new(WsAccess level, gboolean is_set, gboolean editable);

/* As in WsPasswordChange: NULL keeps the password, and "" clears it. */
const char *ws_password_row_get_change(WsPasswordRow *self);
