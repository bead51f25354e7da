#include "daemon/text/grapheme.h"

#include <utf8proc.h>

#include "daemon/text/font.h"

enum {
	/* Normalisation is quadratic in a run of accents, and a cell has room for one or two. */
	BYTES_CONSIDERED = 16,
	PARTS_MAX = 64,
	EXPANSION_MAX = 2 * GRAPHEME_CELLS_PER_BYTE, /* nothing shorter than two bytes expands */
	COMBINING_MACRON = 0x0304,
	COMBINING_VOICED = 0x3099,
	COMBINING_SEMI_VOICED = 0x309a,
};

/* In the order of their half-width forms, which begin at U+FF61. */
static const char32_t full_width_kana[] =
	U"。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテト"
	U"ナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";

/* For what neither the font nor Unicode's decompositions cover. */
static const struct {
	char32_t character;
	const char32_t *spelling;
} spellings[] = {
	{ U'ẞ', U"SS" }, { U'Ə', U"E" },  { U'ə', U"e" },  { U'₽', U"RUB" },	{ U'₴', U"UAH" },
	{ U'₹', U"Rs" }, { U'₩', U"W" },  { U'₺', U"TL" }, { U'₿', U"BTC" },	{ U'‰', U"%o" },
	{ U'⇒', U"=>" }, { U'⇐', U"<=" }, { U'ヰ', U"ｲ" }, { U'ヱ', U"ｴ" },	{ U'ヮ', U"ﾜ" },
	{ U'ヵ', U"ｶ" }, { U'ヶ', U"ｹ" }, { U'〜', U"~" }, { U'\u2028', U" " }, { U'\u2029', U" " },
};

size_t grapheme_length(const char *utf8, size_t count)
{
	const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)utf8;
	utf8proc_int32_t previous, next, state = 0;
	size_t at = (size_t)utf8proc_iterate(bytes, (utf8proc_ssize_t)count, &previous);

	for (; at < count; previous = next) {
		size_t length =
			(size_t)utf8proc_iterate(bytes + at, (utf8proc_ssize_t)(count - at), &next);

		if (utf8proc_grapheme_break_stateful(previous, next, &state))
			break;
		at += length;
	}
	return at;
}

static char32_t half_width(char32_t character)
{
	if (character == COMBINING_VOICED || character == COMBINING_SEMI_VOICED)
		return U'ﾞ' + character - COMBINING_VOICED;
	if (character >= U'ぁ' && character <= U'ゖ')
		character += U'ァ' - U'ぁ';
	for (int i = 0; character >= U'、' && full_width_kana[i]; i++)
		if (full_width_kana[i] == character)
			return U'｡' + (char32_t)i;
	return character;
}

static int spell(char32_t character, char32_t *cells)
{
	int count = 0;

	for (int i = 0; i < COUNT(spellings); i++)
		for (; spellings[i].character == character && spellings[i].spelling[count]; count++)
			cells[count] = spellings[i].spelling[count];
	return count;
}

/* Ligatures, full-width letters, circled digits and the like, if the font has all their parts. */
static int expand(char32_t character, char32_t *cells)
{
	utf8proc_int32_t parts[EXPANSION_MAX];
	utf8proc_ssize_t count = utf8proc_decompose_char(
		(utf8proc_int32_t)character, parts, COUNT(parts),
		UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK, NULL);

	if (count > COUNT(parts))
		return 0;
	for (int i = 0; i < count; i++) {
		cells[i] = (char32_t)parts[i];
		if (!font_glyph(cells[i]))
			return 0;
	}
	return (int)count;
}

static bool is_invisible(char32_t character)
{
	utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)character);

	return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF ||
	       category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME;
}

/* The cells of a composed character, shedding accents until the font has it. */
static int cells_of(char32_t character, char32_t *cells)
{
	if (is_invisible(character))
		return 0;
	for (char32_t plainer = character; plainer; plainer = character_base(plainer)) {
		cells[0] = half_width(plainer);
		if (font_glyph(cells[0]))
			return 1;
	}
	int count = spell(half_width(character), cells);
	if (!count)
		count = expand(character, cells);
	if (!count)
		cells[count++] = character;
	return count;
}

int grapheme_cells(const char *utf8, size_t length, char32_t *cells)
{
	utf8proc_int32_t parts[PARTS_MAX];

	if (length > BYTES_CONSIDERED)
		for (length = BYTES_CONSIDERED; (utf8[length] & 0xc0) == 0x80;)
			length--;
	utf8proc_ssize_t count =
		utf8proc_decompose((const utf8proc_uint8_t *)utf8, (utf8proc_ssize_t)length, parts,
				   PARTS_MAX, UTF8PROC_DECOMPOSE);
	if (count < 1 || count > PARTS_MAX)
		return 0;
	if (count == 2 && parts[0] == 'x' && parts[1] == COMBINING_MACRON) {
		cells[0] = CHARACTER_X_BAR;
		return 1;
	}
	/* The voicing marks of kana take a cell of their own. */
	char32_t mark = count > 1 ? half_width((char32_t)parts[1]) : 0;
	utf8proc_normalize_utf32(parts, count, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
	int used = cells_of((char32_t)parts[0], cells);
	if (mark == U'ﾞ' || mark == U'ﾟ')
		cells[used++] = mark;
	return used;
}
