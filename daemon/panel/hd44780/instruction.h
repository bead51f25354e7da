/* The instruction set and its times, from table 6 of the Hitachi HD44780U datasheet. */
#pragma once

#include "daemon/panel/display.h"
#include "daemon/panel/profile/profile.h"

enum {
	OP_CLEAR = 0x01,
	OP_HOME = 0x02,
	OP_ENTRY = 0x04,
	ENTRY_INCREMENT = 0x02,
	ENTRY_SHIFT = 0x01,
	OP_CONTROL = 0x08,
	CONTROL_DISPLAY = 0x04,
	CONTROL_CURSOR = 0x02,
	CONTROL_BLINK = 0x01,
	OP_SHIFT = 0x10,
	SHIFT_DISPLAY = 0x08,
	SHIFT_RIGHT = 0x04,
	OP_FUNCTION = 0x20,
	FUNCTION_8_BIT = 0x10,
	FUNCTION_TWO_LINES = 0x08,
	OP_CGRAM = 0x40,
	OP_DDRAM = 0x80,
	STATUS_BUSY = 0x80,

	/* Of a controller with a command for its line count. */
	FUNCTION_EXTENDED = 0x04,
	EXTENDED_FOUR_LINES = 0x01,
};

struct instruction {
	bool is_data;
	uint8_t byte;
};

/* How long a controller may take over an instruction, in nanoseconds, with panel.slowdown. */
int instruction_time(const struct profile *profile, struct instruction instruction);

/* The address counter moves this long after the busy flag drops. */
int instruction_address_delay(const struct profile *profile);

/* As one number, for a display's internals. */
uint16_t instruction_code(struct instruction instruction);

/* That number in words, for a person. */
void instruction_describe(uint16_t code, char text[INTERNALS_TEXT_MAX]);
