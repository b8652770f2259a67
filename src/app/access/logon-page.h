/* The logon screen.
 *
 * Signal "logged-on" (guint level): a password gave that WsAccess.
 * Signal "refused" (const char *reason): a password gave none.
 * Signal "demo": Demo Mode was pressed. */
#pragma once

#include <adwaita.h>

#define WS_TYPE_LOGON_PAGE (ws_logon_page_get_type())
G_DECLARE_FINAL_TYPE(WsLogonPage, ws_logon_page, WS, LOGON_PAGE, AdwBin)

WsLogonPage *ws_logon_page_new(const char *heading);

/* If not, the page says that a list is open. */
void ws_logon_page_offer_demo(WsLogonPage *self, gboolean offered);
