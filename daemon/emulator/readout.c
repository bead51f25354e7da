#include "daemon/panel/glass.h"

#include "common/words.h"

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

static void draw_from_cgram(struct glass_cell *cell, const struct controller *controller, bool tall)
{
	/* A tall pattern takes the room of two, and bit 0 of its code is ignored. */
	int start = (cell->code & (tall ? 6 : 7)) * CELL_HEIGHT;
	struct bitmap top;

	for (int y = 0; y < (tall ? GLASS_ROWS_MAX : CELL_HEIGHT); y++)
		cell->rows[y] = controller->cgram[start + y] & CELL_ROW_LIT;
	memcpy(top.rows, cell->rows, CELL_HEIGHT);
	cell->character = font_identify(&top);
	if (!cell->character)
		cell->character = CHARACTER_SHADE;
}

static void draw_from_rom(struct glass_cell *cell, enum rom rom, bool tall)
{
	char32_t character = rom_character(rom, cell->code);
	bool descends = character > CHARACTER_DESCENDER;

	cell->character = descends ? character - CHARACTER_DESCENDER : character;
	const struct bitmap *glyph = font_glyph(cell->character);
	if (glyph)
		memcpy(cell->rows, glyph->rows, CELL_HEIGHT);
	/* The ten-row forms are two rows longer in the body; eight rows cut their tails off. */
	if (descends || character == CHARACTER_BLOCK) {
		memmove(cell->rows + 6, cell->rows + 4, 4);
		cell->rows[5] = cell->rows[4];
	}
	if (!tall)
		memset(cell->rows + CELL_HEIGHT, 0, GLASS_ROWS_MAX - CELL_HEIGHT);
}

static void read_cell(struct glass *glass, const struct profile *profile,
		      const struct controller *controller, int x, int y)
{
	struct glass_cell *cell = &glass->cells[y][x];
	int address =
		address_at(profile, controller, x, y % (profile->height / profile->controllers));
	bool tall = controller->tall_font && !controller->two_lines;

	cell->character = cell->code = ' ';
	if (address < 0 || !controller->on || !controller->powered || controller->graphics)
		return;
	if (tall)
		glass->cell_height = GLASS_ROWS_MAX;
	cell->address = (uint8_t)address;
	cell->code = controller->ddram[address];
	if (cell->code < ROM_FIRST_CODE)
		draw_from_cgram(cell, controller, tall);
	else
		draw_from_rom(cell, profile->rom, tall);
	/* ROM A00 has one ring for both: it is a voicing mark only after the kana that take one. */
	if (cell->character == U'ﾟ' &&
	    (!x || cell[-1].character < U'ﾊ' || cell[-1].character > U'ﾎ'))
		cell->character = U'°';
	if (controller->address != address || !(controller->cursor || controller->blink))
		return;
	glass->has_cursor = true;
	glass->cursor_x = x;
	glass->cursor_y = y;
	cell->blinks = controller->blink;
	if (controller->cursor)
		cell->rows[(tall ? GLASS_ROWS_MAX : CELL_HEIGHT) - 1] = CELL_ROW_LIT;
}

void glass_read(struct glass *glass, const struct profile *profile,
		const struct controller *controllers, bool backlight)
{
	memset(glass, 0, sizeof *glass);
	glass->width = profile->width;
	glass->height = profile->height;
	glass->cell_height = CELL_HEIGHT;
	glass->backlight = backlight;
	for (int y = 0; y < profile->height; y++)
		for (int x = 0; x < profile->width; x++)
			read_cell(glass, profile,
				  &controllers[y * profile->controllers / profile->height], x, y);
}

void glass_row_text(const struct glass *glass, int y, char text[GLASS_TEXT_MAX])
{
	char utf8[8];

	text[0] = '\0';
	for (int x = 0; x < glass->width; x++) {
		character_to_utf8(glass->cells[y][x].character, utf8);
		words_append(text, GLASS_TEXT_MAX, "%s", utf8);
	}
}
