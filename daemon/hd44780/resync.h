/* Gets a controller's attention, whatever state it is in. */
#pragma once

#include "daemon/hd44780/pins.h"

/* Sets the bus width and aligns the nibbles. It may damage one byte of memory, and the modes. */
void resync_interface(struct bus *bus);

enum { RESYNC_MODES_MAX = 5 };

/* The instructions that set every mode but display control, ending with Home. Returns how many. */
int resync_modes(const struct profile *profile, bool eight_bit, uint8_t commands[RESYNC_MODES_MAX]);
