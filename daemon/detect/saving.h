/* Shows which lines of a configuration file would change, asks, and saves it. */
#pragma once

#include "daemon/detect/proposal.h"

/* Whether a file can be made in its place. */
bool saving_is_possible(const char *path, struct error *error);

/* The file need not exist. It succeeds also where the user declines. */
bool saving_offer(const char *path, const struct proposal *proposal, struct error *error);
