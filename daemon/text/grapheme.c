#include "daemon/text/grapheme.h"

#include <utf8proc.h>

#include "daemon/text/font.h"

enum {
	PARTS_MAX = 4 * GRAPHEME_POINTS_MAX, /* no canonical decomposition is longer than four */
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
	{ U'ẞ', U"SS" },  { U'Ə', U"E" },      { U'ə', U"e" },	    { U'₽', U"RUB" },
	{ U'₴', U"UAH" }, { U'₹', U"Rs" },     { U'₩', U"W" },	    { U'₺', U"TL" },
	{ U'‰', U"%o" },  { U'⇒', U"=>" },     { U'⇐', U"<=" },	    { U'ヰ', U"ｲ" },
	{ U'ヱ', U"ｴ" },  { U'ヮ', U"ﾜ" },     { U'ヵ', U"ｶ" },	    { U'ヶ', U"ｹ" },
	{ U'〜', U"~" },  { U'\u2028', U" " }, { U'\u2029', U" " },
};

void grapheme_read(struct grapheme *grapheme, const char *utf8, size_t count)
{
	const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)utf8;
	utf8proc_int32_t previous = 0, point, state = 0;

	grapheme->count = 0;
	grapheme->length = 0;
	while (grapheme->length < count) {
		utf8proc_ssize_t length =
			utf8proc_iterate(bytes + grapheme->length,
					 (utf8proc_ssize_t)(count - grapheme->length), &point);

		if (grapheme->count && utf8proc_grapheme_break_stateful(previous, point, &state))
			return;
		if (grapheme->count < GRAPHEME_POINTS_MAX)
			grapheme->points[grapheme->count++] = point;
		grapheme->length += (size_t)length;
		previous = point;
	}
}

static char32_t half_width(char32_t character)
{
	if (character == COMBINING_VOICED || character == COMBINING_SEMI_VOICED)
		return U'ﾞ' + character - COMBINING_VOICED;
	if (character >= U'ぁ' && character <= U'ゖ')
		character += U'ァ' - U'ぁ';
	if (character < U'、' || character > U'ー')
		return character;
	for (int i = 0; full_width_kana[i]; i++)
		if (full_width_kana[i] == character)
			return U'｡' + (char32_t)i;
	return character;
}

static int spell(char32_t character, char32_t *cells)
{
	int count = 0;

	for (int i = 0; i < COUNT(spellings); i++) {
		if (spellings[i].character != character)
			continue;
		for (const char32_t *letter = spellings[i].spelling; *letter; letter++)
			cells[count++] = *letter;
	}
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

/* forms has a character, and then the same with one accent after another. */
static int cells_of(const char32_t *forms, int form_count, char32_t *cells)
{
	char32_t whole = forms[form_count - 1];

	if (is_invisible(whole))
		return 0;
	for (int i = form_count - 1; i >= 0; i--) {
		cells[0] = half_width(forms[i]);
		if (font_glyph(cells[0]))
			return 1;
	}
	int count = spell(half_width(whole), cells);
	if (!count && character_decomposes(forms[0]))
		count = expand(forms[0], cells);
	if (!count)
		cells[count++] = whole;
	return count;
}

static int combining_class(utf8proc_int32_t point)
{
	return utf8proc_get_property(point)->combining_class;
}

/* Unicode's canonical order of accents: by class, and otherwise as they were. */
static void sort_accents(utf8proc_int32_t *parts, int count)
{
	for (int i = 2; i < count; i++) {
		utf8proc_int32_t accent = parts[i];
		int class = combining_class(accent), at = i;

		for (; class && at > 1 && combining_class(parts[at - 1]) > class; at--)
			parts[at] = parts[at - 1];
		parts[at] = accent;
	}
}

/* Normalisation form D. utf8proc_decompose() takes several times as long for one grapheme. */
static int decompose(const struct grapheme *grapheme, utf8proc_int32_t parts[PARTS_MAX])
{
	int count = 0;

	for (int i = 0; i < grapheme->count; i++) {
		utf8proc_int32_t point = grapheme->points[i];

		if (character_decomposes((char32_t)point))
			count += (int)utf8proc_decompose_char(
				point, parts + count, PARTS_MAX - count, UTF8PROC_DECOMPOSE, NULL);
		else
			parts[count++] = point;
	}
	sort_accents(parts, count);
	return count;
}

/* Normalisation form C of the first character, with the steps on the way. Returns how many. */
static int compose(const utf8proc_int32_t *parts, int count, char32_t forms[PARTS_MAX])
{
	int form_count = 1, blocking_class = -1;

	forms[0] = (char32_t)parts[0];
	for (int i = 1; i < count && blocking_class != 0; i++) {
		utf8proc_int32_t pair[] = { (utf8proc_int32_t)forms[form_count - 1], parts[i] };
		int class = combining_class(parts[i]);

		if (class > blocking_class &&
		    utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1)
			forms[form_count++] = (char32_t)pair[0];
		else
			blocking_class = class;
	}
	return form_count;
}

int grapheme_cells(const struct grapheme *grapheme, char32_t *cells)
{
	utf8proc_int32_t parts[PARTS_MAX];
	char32_t forms[PARTS_MAX];
	int count = decompose(grapheme, parts);

	if (count < 1)
		return 0;
	if (count == 2 && parts[0] == 'x' && parts[1] == COMBINING_MACRON) {
		cells[0] = CHARACTER_X_BAR;
		return 1;
	}
	/* The voicing marks of kana take a cell of their own. */
	char32_t mark = count > 1 ? half_width((char32_t)parts[1]) : 0;
	int used = cells_of(forms, compose(parts, count, forms), cells);
	if (mark == U'ﾞ' || mark == U'ﾟ')
		cells[used++] = mark;
	return used;
}
