#include "daemon/hd44780/resync.h"

/* HD44780U datasheet pp. 45-46. The first also covers Home, which a half-sent byte can become. */
enum { FIRST_WAIT = 4100000, SECOND_WAIT = 100000 };
enum { WS0010_ZERO_NIBBLES = 5 };

static uint8_t function_set(const struct profile *profile, bool eight_bit)
{
	return (uint8_t)(OP_FUNCTION | (eight_bit ? FUNCTION_8_BIT : 0) |
			 (profile->two_lines ? FUNCTION_TWO_LINES : 0) | profile->font_bank);
}

/*
 * Three requests for 8 bits arrive whether the controller is on 8 bits, on 4, or half-way through
 * a byte. With eight wires the line count goes along, so that the second line never goes dark.
 */
static void resync_hd44780(struct bus *bus)
{
	uint8_t eight_bits = function_set(bus->profile, true);

	bus_strobe(bus, eight_bits, FIRST_WAIT);
	bus_strobe(bus, eight_bits, SECOND_WAIT);
	bus_strobe(bus, eight_bits, 0);
}

/* The Hitachi way can turn into 0x03 or 0x13 here, a test mode and power-off. */
static void resync_ws0010(struct bus *bus)
{
	for (int i = 0; i < WS0010_ZERO_NIBBLES; i++)
		bus_strobe(bus, 0, 0);
}

void resync_interface(struct bus *bus)
{
	bool ws0010 = bus->profile->chip == CHIP_WS0010;

	if (ws0010)
		resync_ws0010(bus);
	else
		resync_hd44780(bus);
	/* A WS0010 that kept its last zero takes this for the second half of Home. */
	if (!bus->backend->eight_bit)
		bus_strobe(bus, OP_FUNCTION, ws0010 ? FIRST_WAIT : 0);
}

int resync_modes(const struct profile *profile, bool eight_bit, uint8_t commands[RESYNC_MODES_MAX])
{
	int count = 0;

	if (profile->chip == CHIP_KS0073) {
		commands[count++] = function_set(profile, eight_bit) | KS0073_FUNCTION_EXTENDED;
		commands[count++] =
			KS0073_OP_EXTENDED | (profile->line_step ? KS0073_FOUR_LINES : 0);
	}
	commands[count++] = function_set(profile, eight_bit);
	if (profile->chip == CHIP_WS0010)
		commands[count++] = WS0010_TEXT_MODE_POWERED;
	commands[count++] = OP_ENTRY | ENTRY_INCREMENT;
	commands[count++] = OP_HOME;
	return count;
}
