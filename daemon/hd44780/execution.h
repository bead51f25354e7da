/* How long a controller may take over an instruction, in nanoseconds, with panel.slowdown. */
#pragma once

#include "daemon/hd44780/instruction.h"

int execution_time(const struct profile *profile, struct instruction instruction);

/* The address counter moves this long after the busy flag drops. */
int execution_address_update(const struct profile *profile);
