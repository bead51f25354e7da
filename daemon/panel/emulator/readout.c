#include "daemon/panel/emulator/readout.h"

/* The DDRAM address that drives a cell, or -1 where the present mode drives none. */
static int address_at(const struct profile *profile, const struct controller *controller, int x,
		      int row)
{
	int line = row % 2, column = x + row / 2 * profile->width;

	if (profile->line_step && controller->four_lines)
		return row * profile->line_step +
		       (x + controller->shift) % controller_line_length(controller);
	if (profile->split) {
		line = x / (profile->width / 2);
		column = x % (profile->width / 2);
	}
	if ((line && !controller->two_lines) || (profile->line_step && row > 1) ||
	    controller->four_lines)
		return -1;
	return line * 0x40 + (column + controller->shift) % controller_line_length(controller);
}

static bool is_visible(const struct controller *controller)
{
	return controller->on && controller->powered && !controller->graphics;
}

static bool has_tall_cells(const struct controller *controller)
{
	return controller->tall_font && !controller->two_lines;
}

static void read_cell(struct glass *glass, const struct profile *profile,
		      const struct controller *controller, int x, int y)
{
	struct glass_cell *cell = &glass->cells[y][x];
	int address =
		address_at(profile, controller, x, y % (profile->height / profile->controllers));

	if (address < 0 || !is_visible(controller))
		return;
	cell->address = (uint8_t)address;
	cell->code = controller->ddram[address];
	if (cell->code < ROM_FIRST_CODE) {
		/* A tall pattern takes the room of two, and bit 0 of its code is ignored. */
		size_t slot = cell->code & (glass->cell_height > CELL_HEIGHT ? 6 : 7);

		glass_draw_from_slot(glass, x, y, &controller->cgram[slot * CELL_HEIGHT]);
	} else {
		glass_draw_from_rom(glass, x, y, profile->rom);
	}
	if (controller->address == address && (controller->cursor || controller->blink))
		glass_draw_cursor(glass, x, y, controller->cursor, controller->blink);
}

void readout_glass(struct glass *glass, const struct profile *profile,
		   const struct controller *controllers)
{
	glass_init(glass, profile);
	for (int i = 0; i < profile->controllers; i++)
		if (is_visible(&controllers[i]) && has_tall_cells(&controllers[i]))
			glass->cell_height = GLASS_ROWS_MAX;
	for (int y = 0; y < profile->height; y++)
		for (int x = 0; x < profile->width; x++)
			read_cell(glass, profile,
				  &controllers[y * profile->controllers / profile->height], x, y);
}
