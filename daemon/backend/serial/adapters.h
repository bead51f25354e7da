/* The adapters that pass HD44780 instructions from a serial line, after an escape byte. */
#pragma once

#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/backend/serial_device.h"
#include "daemon/panel/hd44780/link.h"

/* Up to two bytes. */
struct serial_bytes {
	int count;
	uint8_t bytes[2];
};

struct serial_adapter {
	int speed;
	unsigned lacks; /* as in struct link; none of them is sent a shift */
	int64_t pause;	/* from the start of the escape, and of the instruction, to the next byte */

	struct serial_bytes greeting, farewell;

	const struct serial_dialect *key_dialect; /* NULL if it has no keys */
	const char *usual_keys;
	struct lcdd_keypad keypad;
	uint8_t key_request; /* the instruction that asks for keys; 0 if they come unasked */

	bool eight_bit; /* the width of its bus to the controller, which must not be changed */
	bool has_slow_addresses; /* as in struct link */
	uint8_t escape;		 /* goes before an instruction */

	/* Data that it would take for a command: sent after data_escape, or else not at all. */
	struct code_range special_data;
	uint8_t data_escape;

	uint8_t brightness_command; /* takes a level; in the place of the next two */
	struct serial_bytes light_on, light_off;
};

/* The names are LCDd's connection types. NULL-terminated, and in the order of the table. */
extern const char *const serial_adapter_names[];
extern const struct serial_adapter serial_adapters[];
