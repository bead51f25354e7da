/* What each key of a screens file means. */
#pragma once

#include "clients/screens/config.h"

enum section { SECTION_VALUE, SECTION_GLYPH, SECTION_SCREEN, SECTION_MENU };

struct config_key {
	const char *name;

	/* It applies to the config's last section of its kind, and may write to text. */
	bool (*set)(struct config *config, char *text, struct error *error);
	enum section section;
	bool repeats;
	bool has_command; /* whose quotes are its own */
};

enum { CONFIG_KEYS = 20 };
extern const struct config_key config_keys[CONFIG_KEYS];

/* Finds a word among the choices, which end with NULL, or else says what it could have been. */
bool config_keys_choose(const char *word, const char *const *choices, int *chosen,
			struct error *error);
