/* The options of menu_add_item and menu_set_item. */
#pragma once

#include "daemon/scene/menu/item.h"

struct item_option;

/* name is without its dash. */
const struct item_option *item_option_find(const struct item *item, const char *name,
					   struct error *error);

bool item_option_set(struct item *item, const struct item_option *option, const char *value,
		     struct error *error);

/* Whether the option bears on the value, so that an open editor has to start over. */
bool item_option_affects_value(const struct item_option *option);

/* Sets item->next or item->prev, to one of the owner's items or a TARGET. */
bool item_option_set_target(struct item *item, char **field, const char *target,
			    struct error *error);
