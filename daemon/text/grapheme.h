/* Cuts text into characters as a reader sees them, accents and all, and gives each its cells. */
#pragma once

#include "daemon/text/character.h"

enum { GRAPHEME_CELLS_PER_BYTE = 2 }; /* at most */
enum { GRAPHEME_POINTS_MAX = 4 };     /* a cell has room for one or two accents */

struct grapheme {
	int32_t points[GRAPHEME_POINTS_MAX]; /* its first code points */
	int count;
	size_t length; /* in bytes, of all of it */
};

/* The first grapheme of valid UTF-8. */
void grapheme_read(struct grapheme *grapheme, const char *utf8, size_t count);

/* Normalises a grapheme into cells, and returns how many: none for an invisible one. */
int grapheme_cells(const struct grapheme *grapheme, char32_t *cells);
