/* --detect: finds the panel, and prints its settings. All else goes to standard error. */
#pragma once

#include "daemon/config/settings.h"

/* It offers to save to the file that was read, or else to the usual one. file_read may be NULL. */
bool detect_run(const struct settings *settings, const char *file_read, const char *usual_file,
		struct error *error);
