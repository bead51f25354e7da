/* Which character stands at which code in a controller's character ROM. */
#pragma once

#include "daemon/text/character.h"

enum rom {
	ROM_A00,    /* Japanese */
	ROM_A02,    /* European */
	ROM_BASIC,  /* only what nearly every ROM shares: ISO 646's invariant characters */
	ROM_CFONTZ, /* of Crystalfontz's 631 and 635, and of a 632 or 634 with firmware 2 */
	ROM_COUNT,
};

enum { ROM_FIRST_CODE = 0x10 }; /* the codes below are CGRAM */

/* The character at a code from ROM_FIRST_CODE up; a space where the ROM is blank. */
char32_t rom_character(enum rom rom, uint8_t code);

/* The code of the character itself or, failing that, of a lookalike of it; or -1. */
int rom_code(enum rom rom, char32_t character);
