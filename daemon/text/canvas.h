/* The picture wanted on the panel. It knows no ROM, slot or address. */
#pragma once

#include "daemon/text/font.h"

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

enum cursor { CURSOR_OFF, CURSOR_ON, CURSOR_UNDER, CURSOR_BLOCK };

/* It has no padding, so memcmp() compares two. */
struct canvas {
	int width, height;
	enum cursor cursor;
	int cursor_x, cursor_y; /* from 0 */
	int backlight;		/* 0 or 1 */
	uint32_t outputs;
	struct cell cells[CANVAS_HEIGHT_MAX][CANVAS_WIDTH_MAX];
};

/* Blank and lit. */
void canvas_init(struct canvas *canvas, int width, int height);
