/* The picture as it shows: each cell's character, code, address and dots. The views draw it. */
#pragma once

#include "daemon/panel/profile/profile.h"
#include "daemon/text/canvas.h"

enum { GLASS_ROWS_MAX = 11 }; /* the 5x10 font and its cursor */

struct glass_cell {
	char32_t character;	      /* the shade for a glyph that the font does not have */
	uint8_t rows[GLASS_ROWS_MAX]; /* with the underline cursor */
	uint8_t code, address;
	bool blinks;
};

struct glass {
	int width, height, cell_height;
	struct dot_geometry dots;
	struct colours colours;
	struct levels levels;
	struct level_support level_support;
	bool has_cursor;
	int cursor_x, cursor_y;
	struct glass_cell cells[CANVAS_HEIGHT_MAX][CANVAS_WIDTH_MAX];
};

enum { GLASS_BLINK_MS = 400 }; /* LC1623 specification, 6.4 */

static inline bool glass_dot(const struct glass_cell *cell, int x, int y)
{
	return cell->rows[y] >> (CELL_WIDTH - 1 - x) & 1;
}

/* Blank and dark. */
void glass_init(struct glass *glass, const struct profile *profile);

/* These two draw a cell whose code is set. A row is drawn from left to right. */
void glass_draw_from_rom(struct glass *glass, int x, int y, enum rom rom);
void glass_draw_from_slot(struct glass *glass, int x, int y, const uint8_t *rows);

/* After the cell is drawn. */
void glass_draw_cursor(struct glass *glass, int x, int y, bool underline, bool blinks);

enum { GLASS_TEXT_MAX = CANVAS_WIDTH_MAX * 8 };

/* One row as printable UTF-8. */
void glass_row_text(const struct glass *glass, int y, char text[GLASS_TEXT_MAX]);
