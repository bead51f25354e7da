/* For advice that names a command, which must be one that the machine has. */
#pragma once

#include <stdbool.h>
#include <unistd.h>

/* The test of sd_booted(3). The command does not link libsystemd for this alone. */
static inline bool init_system_is_systemd(void)
{
	return access("/run/systemd/system", F_OK) == 0;
}
