#include "daemon/panel/hd44780/layout.h"

enum { SECOND_LINE = 0x40, LINE_LENGTH = 40 };

static int offset_of(const struct profile *profile, int x, int row)
{
	int half = profile->width / 2;

	if (profile->split)
		return x < half ? x : SECOND_LINE + x - half;
	if (profile->line_step)
		return row * profile->line_step + x;
	return (row & 1 ? SECOND_LINE : 0) + (row & 2 ? profile->width : 0) + x;
}

void layout_init(struct layout *layout, const struct profile *profile, bool may_shift)
{
	*layout = (struct layout){ 0 };
	for (int row = 0; row < profile->height / profile->controllers; row++) {
		for (int x = 0; x < profile->width; x++) {
			int address = OP_DDRAM + offset_of(profile, x, row);

			layout->visible[layout->visible_count++] = (uint8_t)address;
			layout->in_use[address] = true;
		}
	}
	if (may_shift && profile->traits->may_shift)
		layout->ring = profile->two_lines ? LINE_LENGTH : 2 * LINE_LENGTH;
	for (int i = 0; i < layout->ring; i++) {
		layout->in_use[OP_DDRAM + i] = true;
		if (profile->two_lines)
			layout->in_use[OP_DDRAM + SECOND_LINE + i] = true;
	}
	for (int address = 0; address < ADDRESSES; address++) {
		bool within_cgram = address + 1 < OP_DDRAM;
		bool within_ddram = address >= OP_DDRAM && address + 1 < ADDRESSES &&
				    layout->in_use[address + 1];

		layout->next[address] =
			(int16_t)(within_cgram || within_ddram ? address + 1 : UNKNOWN);
	}
	/* The one wrap that the datasheet promises (p. 27). */
	if (layout->ring == LINE_LENGTH)
		layout->next[OP_DDRAM + LINE_LENGTH - 1] = OP_DDRAM + SECOND_LINE;
}

int layout_shifted(const struct layout *layout, int address, int shift)
{
	if (!shift)
		return address;
	int start = layout->ring == LINE_LENGTH ? address & (OP_DDRAM | SECOND_LINE) : OP_DDRAM;
	int column = address - start + shift;

	return start + (column < layout->ring ? column : column - layout->ring);
}
