/* The LCD menus that both controllers share: pages of readings, then a program menu of delays.
 * Nothing here can start an engine or move a load. */
#pragma once

#include <glib.h>

#define WS_SIM_LCD_COLUMNS 16

typedef struct WsSimController WsSimController;

typedef struct {
  char lines[2][WS_SIM_LCD_COLUMNS + 1];
} WsSimLcd;

typedef enum {
  WS_SIM_MENU_BACK,
  WS_SIM_MENU_DECREMENT,
  WS_SIM_MENU_INCREMENT,
  WS_SIM_MENU_FORWARD,
  WS_SIM_MENU_HOME,
} WsSimMenuKey;

typedef struct {
  guint page; /* 0 is the status; the one after the controller's own leads to the program menu */
  gboolean programming;
  guint item;
  guint draft; /* seconds, not stored yet */
} WsSimMenu;

void ws_sim_menu_press(WsSimController *controller, WsSimMenuKey key);
void ws_sim_menu_draw(const WsSimController *controller, WsSimLcd *lcd);

/* What does not fit on the line is cut off. */
void ws_sim_lcd_print(WsSimLcd *lcd, guint line, const char *format, ...) G_GNUC_PRINTF(3, 4);
