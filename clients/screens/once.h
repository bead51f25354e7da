/* --once: reads each value once, and prints each page. It needs no daemon. */
#pragma once

#include "clients/screens/config.h"

/* Returns the exit status. */
int once_run(const struct config *config, int width, int height);
