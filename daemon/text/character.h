/*
 * What fills one cell: a Unicode code point, or one of the values above Unicode named here.
 * This file knows which characters resemble which, and nothing of any ROM.
 */
#pragma once

#include <uchar.h>

#include "common/macros.h"

enum {
	CHARACTER_BLOCK = 0x2588,
	CHARACTER_SHADE = 0x2592,
	CHARACTER_RAW_IN_TEXT = 0x100000, /* plus a ROM code: how a client writes the next */
	CHARACTER_RAW = 0x110000,	  /* plus a ROM code, which goes to the panel untouched */
	CHARACTER_X_BAR = 0x110100,	  /* two code points that ROM A00 has in one cell */
	CHARACTER_INVERSE = 0x110101,	  /* likewise: superscript minus, superscript one */
	CHARACTER_DESCENDER = 0x110200,	  /* plus a letter: its ten-row form */
};

/* In a string of pairs, the second of the pair that begins with the character, or 0. */
char32_t character_paired(const char32_t *pairs, char32_t character);

/* A raw ROM code above ASCII counts as a letter. */
bool character_is_letter(char32_t character);

/* Another character that 5x8 dots cannot tell from this one, or 0. */
char32_t character_lookalike(char32_t character);

/* Whether Unicode writes it in parts too. It is quick, and leaves Hangul out. */
bool character_decomposes(char32_t character);

/* The same letter with one accent fewer, or 0. */
char32_t character_base(char32_t character);

/* Something plainer that reads as this character. Asking again and again ends at '?'. */
char32_t character_fallback(char32_t character);

/* Writes a character of the glass as printable, NUL-terminated UTF-8. */
void character_to_utf8(char32_t character, char utf8[8]);
