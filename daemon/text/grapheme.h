/* One character as a reader sees it, accents and all, and the cells that it takes. */
#pragma once

#include "daemon/text/character.h"

enum { GRAPHEME_CELLS_PER_BYTE = 2 }; /* at most */

/* The bytes in the first grapheme of valid UTF-8. */
size_t grapheme_length(const char *utf8, size_t count);

/* Normalises a grapheme into cells, and returns how many: none for an invisible one. */
int grapheme_cells(const char *utf8, size_t length, char32_t *cells);
