/* Shows a screens file until a signal ends it. It outlives the daemon, and reloads at SIGHUP. */
#pragma once

#include "clients/options.h"
#include "clients/screens/config.h"

/* It takes the config, which was read from path. Returns the exit status. */
int client_run(struct config *config, const char *path, const struct options *options);
