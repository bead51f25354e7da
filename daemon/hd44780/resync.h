/* The sequences that bring a controller to a known state, whatever state it is in. */
#pragma once

#include "daemon/hd44780/instruction.h"

/* One pulse of E whatever the bus's width, and the least time to wait after it. */
struct strobe {
	uint8_t byte;
	int wait;
};

enum { RESYNC_STROBES_MAX = 6, RESYNC_MODES_MAX = 5 };

/* The pulses that set the bus's width and align the nibbles. Returns how many. */
int resync_strobes(const struct profile *profile, bool eight_bit,
		   struct strobe strobes[RESYNC_STROBES_MAX]);

/* The instructions that set every mode but display control, ending with Home. Returns how many. */
int resync_modes(const struct profile *profile, bool eight_bit, uint8_t commands[RESYNC_MODES_MAX]);
