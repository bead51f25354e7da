/* Takes new settings into a running daemon. */
#pragma once

#include "daemon/config/settings.h"

/*
 * Takes what can change while running, and logs each change that has to wait for a restart.
 * The result is never more open than both the old settings and the new. It may change wanted.
 */
void reload_settings(struct settings *running, struct settings *wanted);
