/* The daemon's own part of the menu: Options and Screens. */
#pragma once

#include "daemon/scene/menu/menu.h"

bool server_menu_add(struct menu *menu, struct error *error);
