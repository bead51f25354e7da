/* Puts the parts together, runs them until a signal, and takes them apart. */
#pragma once

#include "daemon/service/flags.h"

/* It logs the settings' warnings. A reload changes the settings. Fails only if it cannot start. */
bool daemon_run(const struct flags *flags, struct settings *settings, const struct profile *profile,
		struct warnings *warnings, struct error *error);
