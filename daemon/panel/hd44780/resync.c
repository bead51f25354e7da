#include "daemon/panel/hd44780/resync.h"

/* HD44780U datasheet pp. 45-46. The first also covers Home, which a half-sent byte can become. */
enum { FIRST_WAIT = 4100000, SECOND_WAIT = 100000 };

static uint8_t function_set(const struct profile *profile, bool eight_bit)
{
	return (uint8_t)(OP_FUNCTION | (eight_bit ? FUNCTION_8_BIT : 0) |
			 (profile->two_lines ? FUNCTION_TWO_LINES : 0) | profile->font_bank);
}

/*
 * A controller that is in step sees the addresses 83 and 82. One that holds half a byte runs that
 * with 8, and then sees 38 and 2: to 8 bits and back. Neither Clear nor Home can come of it.
 */
static int unseen_nibbles(struct strobe strobes[RESYNC_STROBES_MAX])
{
	static const uint8_t nibbles[] = { 0x80, 0x30, 0x80, 0x20 };

	for (int i = 0; i < COUNT(nibbles); i++)
		strobes[i] = (struct strobe){ nibbles[i], 0 };
	return COUNT(nibbles);
}

int resync_strobes(const struct profile *profile, bool eight_bit, enum resync_depth depth,
		   struct strobe strobes[RESYNC_STROBES_MAX])
{
	int zeros = profile->traits->zero_nibbles, count = 0;

	/* With eight wires, a healthy panel cannot show the full sequences either. */
	if (depth == RESYNC_UNSEEN && !eight_bit)
		return unseen_nibbles(strobes);
	if (zeros) {
		while (count < zeros)
			strobes[count++] = (struct strobe){ 0, 0 };
	} else {
		/*
		 * Three requests for 8 bits arrive whether the controller is on 8 bits, on 4, or in
		 * the middle of a byte. With eight wires they keep the line count too.
		 */
		strobes[count++] = (struct strobe){ function_set(profile, true), FIRST_WAIT };
		strobes[count++] = (struct strobe){ function_set(profile, true), SECOND_WAIT };
		strobes[count++] = (struct strobe){ function_set(profile, true), 0 };
	}
	/* A chip that kept its last zero takes this for the second half of Home. */
	if (!eight_bit)
		strobes[count++] = (struct strobe){ OP_FUNCTION, zeros ? FIRST_WAIT : 0 };
	return count;
}

/*
 * If the byte after an adapter's escape is lost, the next one is taken for an instruction, and a
 * digit or a blank is a function set. If no byte follows, the adapter takes our next escape for an
 * instruction and the first address here for data, which the repair then writes over.
 */
int resync_commands(const struct profile *profile, bool eight_bit,
		    uint8_t commands[RESYNC_COMMANDS_MAX])
{
	int count = 0;

	/* On four wires, these are the nibbles of unseen_nibbles(). */
	commands[count++] = OP_DDRAM | 0x03;
	if (!eight_bit) {
		commands[count++] = OP_DDRAM | 0x02;
		return count;
	}
	/* A controller that has gone to four bits takes only the high half of each of these. */
	while (count < RESYNC_COMMANDS_MAX && !profile->traits->sets_function_only_when_off)
		commands[count++] = function_set(profile, true);
	return count;
}

bool resync_leaves_modes(const struct profile *profile)
{
	return profile->traits->line_count_command || profile->traits->sets_function_only_when_off;
}

int resync_modes(const struct profile *profile, bool eight_bit, enum resync_depth depth,
		 uint8_t commands[RESYNC_MODES_MAX])
{
	const struct chip_traits *chip = profile->traits;
	int count = 0;

	if (depth == RESYNC_FULL && chip->line_count_command) {
		commands[count++] = function_set(profile, eight_bit) | FUNCTION_EXTENDED;
		commands[count++] =
			chip->line_count_command | (profile->line_step ? EXTENDED_FOUR_LINES : 0);
	}
	if (depth == RESYNC_FULL || !chip->sets_function_only_when_off)
		commands[count++] = function_set(profile, eight_bit);
	if (chip->text_mode_command)
		commands[count++] = chip->text_mode_command;
	commands[count++] = OP_ENTRY | ENTRY_INCREMENT;
	return count;
}
