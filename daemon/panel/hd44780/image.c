#include "daemon/panel/hd44780/image.h"

void image_forget_memory(struct image *image)
{
	for (int address = 0; address < ADDRESSES; address++)
		image->memory[address] = UNKNOWN;
}

void image_apply(struct image *image, const struct address_map *map, struct instruction instruction)
{
	uint8_t byte = instruction.byte;

	image->rs_high = instruction.is_data;
	if (instruction.is_data) {
		image->memory[image->address] = byte;
		image->address = map->next[image->address];
	} else if (byte >= OP_CGRAM) {
		image->address = byte;
	} else if (byte & OP_SHIFT) {
		image->shift =
			(image->shift + (byte & SHIFT_RIGHT ? map->ring - 1 : 1)) % map->ring;
	} else if (byte & OP_CONTROL) {
		image->control = byte;
	} else if (byte == OP_HOME) {
		image->shift = 0;
		image->address = OP_DDRAM;
	} else if (byte == OP_CLEAR) {
		image->shift = 0;
		/* Some modules, such as Newhaven's NHD-0220DZW, leave the counter where it was. */
		image->address = UNKNOWN;
		for (int address = OP_DDRAM; address < ADDRESSES; address++)
			image->memory[address] = ' ';
	}
}

unsigned image_visible_slots(const struct image *image, const struct address_map *map)
{
	unsigned slots = 0;

	for (int i = 0; i < map->visible_count; i++) {
		int code = image->memory[address_map_shifted(map, map->visible[i], image->shift)];

		if (glyphs_code_is_among(code, ~0U))
			slots |= 1U << code;
	}
	return slots;
}

void image_read_slots(const struct image *image, const struct address_map *map,
		      struct slot_contents *contents)
{
	contents->known = (1U << SLOTS) - 1;
	contents->visible = image_visible_slots(image, map);
	for (int slot = 0; slot < SLOTS; slot++) {
		for (int y = 0; y < CELL_HEIGHT; y++) {
			int row = image->memory[OP_CGRAM + slot * CELL_HEIGHT + y];

			contents->glyphs[slot].rows[y] = (uint8_t)row;
			if (row == UNKNOWN)
				contents->known &= ~(1U << slot);
		}
	}
}

int image_control_for(const struct picture *picture)
{
	static const int cursor_bits[] = {
		[CURSOR_ON] = CONTROL_CURSOR | CONTROL_BLINK,
		[CURSOR_UNDER] = CONTROL_CURSOR,
		[CURSOR_BLOCK] = CONTROL_BLINK,
	};

	if (picture->is_dark)
		return OP_CONTROL;
	return OP_CONTROL | CONTROL_DISPLAY | cursor_bits[picture->cursor_style];
}
