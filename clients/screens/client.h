/* Shows a screens file until a signal ends it. It outlives the daemon, and can reload the file. */
#pragma once

#include "clients/lib/options.h"

/* Returns the exit status. */
int client_run(const char *path, const struct options *options);
