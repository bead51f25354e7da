#include "daemon/panel/hd44780/address_map.h"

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

void address_map_init(struct address_map *map, const struct profile *profile, bool may_shift)
{
	*map = (struct address_map){ 0 };
	for (int row = 0; row < profile->height / profile->controllers; row++) {
		for (int x = 0; x < profile->width; x++) {
			int address = OP_DDRAM + offset_of(profile, x, row);

			map->visible[map->visible_count++] = (uint8_t)address;
			map->in_use[address] = true;
		}
	}
	if (may_shift && profile->traits->may_shift)
		map->ring = profile->two_lines ? LINE_LENGTH : 2 * LINE_LENGTH;
	for (int i = 0; i < map->ring; i++) {
		map->in_use[OP_DDRAM + i] = true;
		if (profile->two_lines)
			map->in_use[OP_DDRAM + SECOND_LINE + i] = true;
	}
	for (int address = 0; address < ADDRESSES; address++) {
		bool within_cgram = address + 1 < OP_DDRAM;
		bool within_ddram =
			address >= OP_DDRAM && address + 1 < ADDRESSES && map->in_use[address + 1];

		map->next[address] =
			(int16_t)(within_cgram || within_ddram ? address + 1 : UNKNOWN);
	}
	/* The one wrap that the datasheet promises (p. 27). */
	if (map->ring == LINE_LENGTH)
		map->next[OP_DDRAM + LINE_LENGTH - 1] = OP_DDRAM + SECOND_LINE;
}

int address_map_shifted(const struct address_map *map, int address, int shift)
{
	if (!shift)
		return address;
	int start = map->ring == LINE_LENGTH ? address & (OP_DDRAM | SECOND_LINE) : OP_DDRAM;
	int column = address - start + shift;

	return start + (column < map->ring ? column : column - map->ring);
}
