/* The ways in which a module is wired to a parallel port. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "daemon/panel/profile/signals.h"

/* The data register is the low byte of a port word, and the control register the high one. */
enum { DB25_1 = 0x100, DB25_14 = 0x200, DB25_16 = 0x400, DB25_17 = 0x800 };

struct parport_wiring {
	int light_hours; /* as in struct level_support */

	/* DB0 to DB7, RS, R/W, E, E2, backlight. R/W is never raised, so it needs no bit. */
	uint16_t pins[PIN_COUNT];
	bool has_own_backlight; /* always there, and on while high; else parport.backlight says */

	/* With keys only. key_of() names the key that a raw status register shows, or is NULL. */
	bool tells_of_held_keys;
	const char *(*key_of)(uint8_t status);
	const char *usual_keys;
};

enum { WIRING_4BIT, WIRING_8BIT, WIRING_WINAMP, WIRING_LCM162, WIRING_SDECLCD };

/* NULL-terminated, and in the order of the table. */
extern const char *const parport_wiring_names[];
extern const struct parport_wiring parport_wirings[];
