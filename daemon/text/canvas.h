/* The picture wanted on the panel, with its light. It knows no ROM, slot or address. */
#pragma once

#include "daemon/text/font.h"
#include "daemon/text/letter_set.h"
#include "daemon/text/levels.h"

enum { CANVAS_WIDTH_MAX = 40, CANVAS_HEIGHT_MAX = 4 };

/* What a cell is for, which decides who gives way when glyphs outnumber slots. */
enum cell_role {
	CELL_TEXT,
	CELL_HEARTBEAT,
	/* From here on the cell shows its dots, and its character only stands in for them. */
	CELL_HBAR,
	CELL_VBAR,
	CELL_DIGIT,
	CELL_CLIENT_GLYPH,
};

struct cell {
	enum cell_role role;
	char32_t character;
	struct bitmap dots;
};

enum { STRIP_MARGIN = 24 }; /* longer than nearly every word */

/* The Greek or Cyrillic text that scrolls through a row, with its ends that are out of sight. */
struct strip {
	int left, right; /* the columns of its window; equal if the row has no such text */
	struct letter_set letters; /* of the whole text */
	/* Column x is at x + STRIP_MARGIN. What is not such a letter is 0. */
	char16_t text[CANVAS_WIDTH_MAX + 2 * STRIP_MARGIN];
};

enum cursor { CURSOR_OFF, CURSOR_ON, CURSOR_UNDER, CURSOR_BLOCK };

/* It has no padding, so memcmp() compares two. */
struct canvas {
	int width, height;
	enum cursor cursor;
	int cursor_x, cursor_y; /* from 0 */
	struct levels levels;
	unsigned screen; /* changes when another screen is drawn, which can hide a repair */
	struct cell cells[CANVAS_HEIGHT_MAX][CANVAS_WIDTH_MAX];
	struct strip strips[CANVAS_HEIGHT_MAX];
};

/* Blank and lit. */
void canvas_init(struct canvas *canvas, int width, int height);

/* Keeps the top left of the picture. New cells are blank. */
void canvas_resize(struct canvas *canvas, int width, int height);
