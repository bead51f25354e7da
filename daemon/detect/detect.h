/* --detect: finds the panel, and prints its settings. All else goes to standard error. */
#pragma once

#include "daemon/config/load.h"

/* The sources are those of the settings. */
bool detect_run(const struct settings *settings, const struct sources *sources,
		const char *file_to_save, struct error *error);
