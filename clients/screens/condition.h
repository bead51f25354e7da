/* The conditions of "when" and of {if}: how they are written, and whether they hold. */
#pragma once

#include "clients/screens/values.h"

/* It writes to text. The values that it names are added to the list. */
bool condition_parse(struct config *config, char *text, struct condition *condition,
		     struct value_list *list, struct error *error);

bool condition_holds(struct scope scope, const struct condition *condition);
