/* --check-config: the effective settings, and what a start would say about them. */
#pragma once

#include "daemon/config/settings.h"

void check_config_print(const struct settings *settings, struct warnings *warnings);
