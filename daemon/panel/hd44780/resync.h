/* The sequences that bring a controller to a known state, whatever state it is in. */
#pragma once

#include "daemon/panel/hd44780/instruction.h"

/* One pulse of E whatever the bus's width, and the least time to wait after it. */
struct strobe {
	uint8_t byte;
	int wait;
};

enum { RESYNC_STROBES_MAX = 6, RESYNC_COMMANDS_MAX = 4, RESYNC_MODES_MAX = 4 };

enum resync_depth {
	RESYNC_UNSEEN, /* only what changes nothing on a healthy panel, even for a moment */
	RESYNC_FULL,
};

/* The pulses that set the bus's width and align the nibbles. Returns how many. */
int resync_strobes(const struct profile *profile, bool eight_bit, enum resync_depth depth,
		   struct strobe strobes[RESYNC_STROBES_MAX]);

/* The same for a link that takes whole bytes. A healthy panel shows none. Returns how many. */
int resync_commands(const struct profile *profile, bool eight_bit,
		    uint8_t commands[RESYNC_COMMANDS_MAX]);

/* The instructions that set every mode but display control and shift. Returns how many. */
int resync_modes(const struct profile *profile, bool eight_bit, enum resync_depth depth,
		 uint8_t commands[RESYNC_MODES_MAX]);

/* Whether this controller has modes that only a full resync sets. */
bool resync_leaves_modes(const struct profile *profile);
