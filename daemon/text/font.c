#include "daemon/text/font.h"

#include <stdlib.h>

struct glyph {
	char32_t character;
	struct bitmap dots;
};

/* font.awk makes the rows, and sees to their order. */
static const struct glyph glyphs[] = {
#include "daemon/text/font.inc"
};

static int compare_characters(const void *wanted, const void *glyph)
{
	return (int)*(const char32_t *)wanted - (int)((const struct glyph *)glyph)->character;
}

const struct bitmap *font_glyph(char32_t character)
{
	for (; character; character = character_lookalike(character)) {
		const struct glyph *glyph = bsearch(&character, glyphs, COUNT(glyphs),
						    sizeof *glyphs, compare_characters);

		if (glyph)
			return &glyph->dots;
	}
	return NULL;
}

char32_t font_identify(const struct bitmap *dots)
{
	for (int i = 0; i < COUNT(glyphs); i++)
		if (bitmap_equal(&glyphs[i].dots, dots))
			return glyphs[i].character;
	return 0;
}
