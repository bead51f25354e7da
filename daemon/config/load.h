/* Puts the settings together: the defaults, then a file in either format, then the flags. */
#pragma once

#include "daemon/config/settings.h"

enum { OVERRIDES_MAX = 128, DRIVERS_MAX = 8 };

struct sources {
	const char *path; /* NULL for none */
	const char *drivers[DRIVERS_MAX + 1];
	const char *address, *port;
	struct override {
		const char *name, *value;
	} overrides[OVERRIDES_MAX];
	int override_count;
};

/* On success the caller logs or discards the warnings. On failure there are none. */
bool load_settings(const struct sources *sources, struct settings *settings,
		   struct profile *profile, struct warnings *warnings, struct error *error);

/* The same, with the file at hand. */
bool load_settings_from(FILE *stream, const struct sources *sources, struct settings *settings,
			struct profile *profile, struct warnings *warnings, struct error *error);

/* Whether a flag gives that setting. */
bool load_is_overridden(const struct sources *sources, const char *name);
