/* A strip across the window with a message and one button. Hidden while it has no message. */
#pragma once

#include <adwaita.h>

typedef enum {
  WS_TONE_NEUTRAL,
  WS_TONE_WARNING,
  WS_TONE_URGENT,
} WsTone;

#define WS_TYPE_BANNER (ws_banner_get_type())
G_DECLARE_FINAL_TYPE(WsBanner, ws_banner, WS, BANNER, AdwBin)

/* Plain text. */
void ws_banner_show(WsBanner *self, WsTone tone, const char *text);
void ws_banner_hide(WsBanner *self);

/* Keeps what is shown, and adds a line under it. The oldest goes when there are too many. */
void ws_banner_add(WsBanner *self, WsTone tone, const char *text);

/* With a NULL `action` the button hides the banner. With a NULL `label` there is no button. */
void ws_banner_set_button(WsBanner *self, const char *label, const char *action);
