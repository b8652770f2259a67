/* LCD text is the equipment's own, and is not translated. */
#include "sim/menu.h"

#include "sim/controller.h"

void
ws_sim_lcd_print(WsSimLcd *lcd, guint line, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  g_vsnprintf(lcd->lines[line], sizeof lcd->lines[line], format, arguments);
  va_end(arguments);
}

static void
open_item(WsSimController *controller, guint item)
{
  if (item == controller->type->n_delays)
    controller->menu = (WsSimMenu){ 0 };
  else
    controller->menu =
        (WsSimMenu){ .programming = TRUE, .item = item, .draft = controller->delays[item] };
}

static void
press_in_program(WsSimController *controller, WsSimMenuKey key)
{
  WsSimMenu *menu = &controller->menu;
  if (key == WS_SIM_MENU_INCREMENT && menu->draft < WS_SIM_MAX_DELAY) {
    menu->draft++;
  } else if (key == WS_SIM_MENU_DECREMENT && menu->draft > 0) {
    menu->draft--;
  } else if (key == WS_SIM_MENU_FORWARD) {
    ws_sim_controller_set_delay(controller, menu->item, menu->draft);
    open_item(controller, menu->item + 1);
  } else if (key == WS_SIM_MENU_BACK) {
    *menu = (WsSimMenu){ .page = controller->type->n_pages };
  }
}

void
ws_sim_menu_press(WsSimController *controller, WsSimMenuKey key)
{
  WsSimMenu *menu = &controller->menu;
  guint last = controller->type->n_pages;
  if (key == WS_SIM_MENU_HOME)
    *menu = (WsSimMenu){ 0 };
  else if (menu->programming)
    press_in_program(controller, key);
  else if (key == WS_SIM_MENU_FORWARD && menu->page == last)
    open_item(controller, 0);
  else if (key == WS_SIM_MENU_FORWARD || key == WS_SIM_MENU_INCREMENT)
    menu->page = menu->page == last ? 0 : menu->page + 1;
  else
    menu->page = menu->page == 0 ? last : menu->page - 1;
}

void
ws_sim_menu_draw(const WsSimController *controller, WsSimLcd *lcd)
{
  const WsSimMenu *menu = &controller->menu;
  if (controller->age < controller->lamp_test_until) {
    ws_sim_lcd_print(lcd, 0, "Lamp Test");
    ws_sim_lcd_print(lcd, 1, "################");
  } else if (menu->programming) {
    ws_sim_lcd_print(lcd, 0, "%s", controller->type->delays[menu->item].caption);
    ws_sim_lcd_print(lcd, 1, "%u sec", menu->draft);
  } else if (menu->page == controller->type->n_pages) {
    ws_sim_lcd_print(lcd, 0, "Program Menu");
    ws_sim_lcd_print(lcd, 1, "Press Enter");
  } else {
    controller->type->draw_page(controller, menu->page, lcd);
  }
}
