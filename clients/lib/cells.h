/*
 * Measures text in the cells that the daemon gives it. Control characters and escape sequences
 * take none, a tab is a blank, and bytes that are not UTF-8 are Latin-1.
 */
#pragma once

#include "daemon/text/grapheme.h"

/* One character as a reader sees it. Most take one cell, but "₽" takes three. */
struct cells {
	char32_t characters[GRAPHEME_POINTS_MAX * GRAPHEME_CELLS_PER_BYTE];
	int count;
};

/* Returns what follows that character, or NULL if text has none left. */
const char *cells_next(const char *text, struct cells *cells);

int cells_width(const char *text);

/* The bytes at the start of text that take at most so many cells. */
size_t cells_bytes_for(const char *text, int width);

/* Copies as much as fits, as UTF-8 without control characters and escape sequences. */
void cells_copy_printable(char *to, size_t size, const char *text);
