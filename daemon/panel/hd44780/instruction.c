#include "daemon/panel/hd44780/instruction.h"

#include <stdio.h>

#define SAY(...) snprintf(text, INTERNALS_TEXT_MAX, __VA_ARGS__)

enum { CODE_IS_DATA = 0x100 };

/* The slowest that the built-in oscillator runs (HD44780U datasheet p. 49). */
enum { SLOWEST_KHZ = 190 };

/* tADD, a clock and a half (p. 25). */
enum { ADDRESS_UPDATE = 1500000 / SLOWEST_KHZ + 1 };

int instruction_address_delay(const struct profile *profile)
{
	return ADDRESS_UPDATE * profile->slowdown;
}

int instruction_time(const struct profile *profile, struct instruction instruction)
{
	const struct timing *timing = &profile->timing;
	int64_t nominal = timing->execute;

	if (!instruction.is_data && instruction.byte == OP_CLEAR)
		nominal = timing->clear;
	else if (!instruction.is_data && instruction.byte == OP_HOME)
		nominal = timing->home;
	int slowest = (int)((nominal * timing->nominal_khz + SLOWEST_KHZ - 1) / SLOWEST_KHZ);
	if (instruction.is_data)
		slowest += ADDRESS_UPDATE;
	return slowest * profile->slowdown;
}

uint16_t instruction_code(struct instruction instruction)
{
	return instruction.is_data ? CODE_IS_DATA | instruction.byte : instruction.byte;
}

void instruction_describe(uint16_t code, char text[INTERNALS_TEXT_MAX])
{
	bool is_data = code & CODE_IS_DATA;
	unsigned byte = code & 0xff;

	if (is_data && byte >= ' ' && byte <= '}')
		SAY("write %02x '%c'", byte, byte);
	else if (is_data)
		SAY("write %02x", byte);
	else if (byte & OP_DDRAM)
		SAY("DDRAM address %02x", byte - OP_DDRAM);
	else if (byte & OP_CGRAM)
		SAY("CGRAM slot %u row %u", (byte - OP_CGRAM) / 8, byte % 8);
	else if (byte & OP_FUNCTION)
		SAY("function set: %s, %s", byte & FUNCTION_8_BIT ? "8 bits" : "4 bits",
		    byte & FUNCTION_TWO_LINES ? "two lines" : "one line");
	else if (byte & OP_SHIFT)
		SAY("shift %s %s", byte & SHIFT_DISPLAY ? "display" : "cursor",
		    byte & SHIFT_RIGHT ? "right" : "left");
	else if (byte & OP_CONTROL)
		SAY("display %s%s%s", byte & CONTROL_DISPLAY ? "on" : "off",
		    byte & CONTROL_CURSOR ? ", cursor" : "", byte & CONTROL_BLINK ? ", blink" : "");
	else if (byte & OP_ENTRY)
		SAY("entry mode: %s%s", byte & ENTRY_INCREMENT ? "increment" : "decrement",
		    byte & ENTRY_SHIFT ? ", shift" : "");
	else
		SAY("%s", byte & OP_HOME ? "home" : "clear");
}
