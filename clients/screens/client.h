/* Shows a screens file until a signal ends it. It outlives the daemon, and can reload the file. */
#pragma once

#include "clients/lib/options.h"

/* It ends the program if the file or the daemon cannot be had at the start. */
void client_run(const char *path, const struct options *options);
