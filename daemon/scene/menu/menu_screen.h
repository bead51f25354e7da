/* Lays the open menu out as widgets on the menu's screen, for panels down to 8x1. */
#pragma once

#include "daemon/scene/menu/menu.h"

/* It does nothing unless the menu has been touched since the last call. */
void menu_screen_lay_out(struct menu *menu);
