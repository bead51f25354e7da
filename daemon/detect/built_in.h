/*
 * Modules whose controller has I2C built in. A read can lock one until its power is cut, so they
 * are known only by their addresses, and the settings for them are a guess.
 */
#pragma once

#include "daemon/detect/scan.h"
#include "daemon/panel/profile/profile.h"

/* Writes the likely settings, as the text of a file. panel is what the user has set. */
void built_in_offer(const struct candidate *candidate, const struct profile_options *panel,
		    char *text, size_t size);
