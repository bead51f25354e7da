/* What the keys do in the menu. */
#pragma once

#include "daemon/scene/menu/menu.h"

/* Whether the menu took the key. */
bool navigation_press(struct menu *menu, const char *key);

/* The same for a key that is not the menu's, and that no client wants: it may type in an editor. */
bool navigation_type(struct menu *menu, const char *key);
