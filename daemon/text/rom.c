/* The tables follow the Hitachi HD44780U datasheet, pages 17 and 18. */
#include "daemon/text/rom.h"

#include <string.h>

#define TALL(letter) (CHARACTER_DESCENDER + (letter))

static const char32_t a00_from_e0[] = {
	U'α',	   U'ä',      U'β',	 U'ε',	U'μ',
	U'σ',	   U'ρ',      TALL('g'), U'√',	CHARACTER_INVERSE,
	TALL('j'), U'ˣ',      U'¢',	 U'Ⱡ',	U'ñ',
	U'ö',	   TALL('p'), TALL('q'), U'ϴ',	U'∞',
	U'Ω',	   U'ü',      U'Σ',	 U'π',	CHARACTER_X_BAR,
	TALL('y'), U'千',     U'万',	 U'円', U'÷',
	' ',	   U'█',
};

static const char32_t a02_from_10[] = U"▶◀“”⏫⏬●↲↑↓→←≤≥▲▼";
static const char32_t a02_from_7f[] = U"⌂"
				      U"БДЖЗИЙЛПУЦЧШЩЪЫЭ"
				      U"α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩"
				      U"⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘"
				      U"°±²³₧µ¶·ω¹º»¼½¾¿";

/* Further characters that a code is drawn to serve. */
static const struct {
	enum rom rom;
	char32_t character;
	uint8_t code;
} aliases[] = {
	{ ROM_A00, U'Θ', 0xf2 },
	{ ROM_A00, U'θ', 0xf2 },
	{ ROM_A02, U'μ', 0xb5 },
	{ ROM_A02, U'Φ', 0xd8 },
};

static char32_t a00_character(uint8_t code)
{
	if (code >= 0xe0)
		return a00_from_e0[code - 0xe0];
	if (code >= 0xa1)
		return U'｡' + code - 0xa1;
	switch (code) {
	case 0x5c:
		return U'¥';
	case 0x7e:
		return U'→';
	case 0x7f:
		return U'←';
	default:
		return code >= 0x20 && code < 0x80 ? code : ' ';
	}
}

/* Where LCDd 0.5.9 sends these characters. The letters, digits and other signs are ASCII's. */
static const struct {
	uint8_t code;
	char32_t character;
} cfontz_codes[] = {
	{ 0x1d, '^' },	{ 0x5b, U'Ä' }, { 0x5c, U'Ö' }, { 0x5e, U'Ü' }, { 0x5f, U'§' },
	{ 0x7b, U'ä' }, { 0x7c, U'ö' }, { 0x7d, U'ñ' }, { 0x7e, U'ü' }, { 0x8f, U'μ' },
	{ 0xa0, '@' },	{ 0xa2, '$' },	{ 0xc4, '_' },	{ 0xce, '~' },	{ 0xd6, U'█' },
	{ 0xfa, '[' },	{ 0xfb, '\\' }, { 0xfc, ']' },	{ 0xfd, '{' },	{ 0xfe, '|' },
	{ 0xff, '}' },
};

static char32_t basic_character(uint8_t code)
{
	return code >= 0x20 && code < 0x7f && !strchr("$@[\\]^_`{|}~", code) ? code : ' ';
}

static char32_t cfontz_character(uint8_t code)
{
	for (int i = 0; i < COUNT(cfontz_codes); i++)
		if (cfontz_codes[i].code == code)
			return cfontz_codes[i].character;
	return basic_character(code);
}

char32_t rom_character(enum rom rom, uint8_t code)
{
	if (rom == ROM_A00)
		return a00_character(code);
	if (rom == ROM_BASIC)
		return basic_character(code);
	if (rom == ROM_CFONTZ)
		return cfontz_character(code);
	if (code >= 0x10 && code < 0x20)
		return a02_from_10[code - 0x10];
	return code >= 0x7f && code < 0xc0 ? a02_from_7f[code - 0x7f] : code;
}

static int own_code(enum rom rom, char32_t character)
{
	if (character >= ' ' && character <= 0xff &&
	    rom_character(rom, (uint8_t)character) == character)
		return (int)character;
	for (int code = ROM_FIRST_CODE; code <= 0xff; code++)
		if (rom_character(rom, (uint8_t)code) == character)
			return code;
	for (int i = 0; i < COUNT(aliases); i++)
		if (aliases[i].rom == rom && aliases[i].character == character)
			return aliases[i].code;
	return -1;
}

int rom_code(enum rom rom, char32_t character)
{
	if (character >= CHARACTER_RAW && character <= CHARACTER_RAW + 0xff) {
		int code = (int)(character - CHARACTER_RAW);

		/* The slots are the daemon's: their codes would show somebody else's glyph. */
		return code < ROM_FIRST_CODE ? ' ' : code;
	}
	for (; character; character = character_lookalike(character)) {
		int code = own_code(rom, character);

		if (code >= 0)
			return code;
	}
	return -1;
}
