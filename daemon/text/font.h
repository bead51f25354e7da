/* The project's own 5x8 font, which font.txt draws. */
#pragma once

#include <string.h>

#include "daemon/text/character.h"

enum { CELL_WIDTH = 5, CELL_HEIGHT = 8, CELL_ROW_LIT = 0x1f };

/* Top row first; 0x10 is the left dot. */
struct bitmap {
	uint8_t rows[CELL_HEIGHT];
};

static inline bool bitmap_equal(const struct bitmap *a, const struct bitmap *b)
{
	return memcmp(a, b, sizeof *a) == 0;
}

/* The glyph of the character or of its lookalike, or NULL. */
const struct bitmap *font_glyph(char32_t character);

/* The first character with exactly these dots, or 0. */
char32_t font_identify(const struct bitmap *dots);
