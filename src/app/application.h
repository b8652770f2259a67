/* The program: its options, its settings, and the models that its one window shows. */
#pragma once

#include <adwaita.h>

#define WS_TYPE_APPLICATION (ws_application_get_type())
G_DECLARE_FINAL_TYPE(WsApplication, ws_application, WS, APPLICATION, AdwApplication)

WsApplication *ws_application_new(void);
