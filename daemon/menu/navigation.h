/* What the keys do in the menu. */
#pragma once

#include "daemon/menu/menu.h"

/* Whether the menu took the key. */
bool navigation_press(struct menu *menu, const char *key);
