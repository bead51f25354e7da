/* Reads the name of a value or of one of its fields, as in "pool", "pool.2" or "ups.load". */
#pragma once

#include "clients/screens/config.h"

/* Adds the value to the list, and to the config if it is a built-in one that is new there. */
bool reference_parse(struct config *config, const char *text, struct reference *reference,
		     struct value_list *list, struct error *error);

/* Whether text begins with the name of a value, which is all of it or is followed by a dot. */
bool reference_is_known(const struct config *config, const char *text);

/* "time" is the clock, unless the file has a value of that name. */
bool reference_is_clock(const struct config *config, const char *name);

bool reference_has_same_field(struct reference a, struct reference b);
