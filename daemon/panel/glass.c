#include "daemon/panel/glass.h"

#include "common/words.h"

void glass_init(struct glass *glass, const struct profile *profile)
{
	memset(glass, 0, sizeof *glass);
	glass->width = profile->width;
	glass->height = profile->height;
	glass->cell_height = CELL_HEIGHT;
	glass->dots = profile->dots;
	glass->colours = profile->colours;
	glass->level_support = profile->level_support;
	for (int y = 0; y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			glass->cells[y][x] = (struct glass_cell){ .character = ' ', .code = ' ' };
}

/* ROM A00 has one ring for both. It is a voicing mark only after the kana that take one. */
static bool is_degree_sign(const struct glass *glass, int x, int y)
{
	char32_t before = x ? glass->cells[y][x - 1].character : ' ';

	return glass->cells[y][x].character == U'ﾟ' && (before < U'ﾊ' || before > U'ﾎ');
}

void glass_draw_from_rom(struct glass *glass, int x, int y, enum rom rom)
{
	struct glass_cell *cell = &glass->cells[y][x];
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
	memset(cell->rows + glass->cell_height, 0, (size_t)(GLASS_ROWS_MAX - glass->cell_height));
	if (is_degree_sign(glass, x, y))
		cell->character = U'°';
}

void glass_draw_from_slot(struct glass *glass, int x, int y, const uint8_t *rows)
{
	struct glass_cell *cell = &glass->cells[y][x];
	struct bitmap top;

	for (int row = 0; row < glass->cell_height; row++)
		cell->rows[row] = rows[row] & CELL_ROW_LIT;
	memcpy(top.rows, cell->rows, CELL_HEIGHT);
	cell->character = font_identify(&top);
	if (!cell->character)
		cell->character = CHARACTER_SHADE;
	if (is_degree_sign(glass, x, y))
		cell->character = U'°';
}

void glass_draw_cursor(struct glass *glass, int x, int y, bool underline, bool blinks)
{
	glass->has_cursor = true;
	glass->cursor_x = x;
	glass->cursor_y = y;
	glass->cells[y][x].blinks = blinks;
	if (underline)
		glass->cells[y][x].rows[glass->cell_height - 1] = CELL_ROW_LIT;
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
