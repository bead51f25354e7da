#include "clients/lib/cells.h"

#include <string.h>
#include <utf8proc.h>

#include "clients/lib/escape.h"

/* The next character, as UTF-8 or else as Latin-1, and the number of its bytes. */
static int next_character(const char *text, utf8proc_int32_t *character)
{
	int length = (int)utf8proc_iterate((const utf8proc_uint8_t *)text,
					   (utf8proc_ssize_t)strnlen(text, 4), character);

	if (length < 1)
		*character = (unsigned char)*text;
	return MAX(length, 1);
}

/* Control characters would be ROM codes. A program's colours go too, and a tab is a blank. */
static const char *next_printable(const char *text, utf8proc_int32_t *character)
{
	enum escape_state escape = ESCAPE_NONE;

	for (;;) {
		while (*text && !escape_is_text(&escape, *text))
			text++;
		if (!*text)
			return NULL;
		text += next_character(text, character);
		if (*character == '\t')
			*character = ' ';
		if (utf8proc_category(*character) != UTF8PROC_CATEGORY_CC)
			return text;
	}
}

static bool is_plain_ascii(char byte)
{
	return byte >= ' ' && byte <= '~';
}

const char *cells_next(const char *text, struct cells *cells)
{
	struct grapheme grapheme = { 0 };
	utf8proc_int32_t previous = 0, character, state = 0;

	/* Most text is like this, and needs no look at Unicode's tables. */
	if (is_plain_ascii(text[0]) && (is_plain_ascii(text[1]) || !text[1])) {
		*cells = (struct cells){ { (char32_t)text[0] }, 1 };
		return text + 1;
	}
	for (const char *next; (next = next_printable(text, &character)); previous = character) {
		if (grapheme.count && utf8proc_grapheme_break_stateful(previous, character, &state))
			break;
		if (grapheme.count < GRAPHEME_POINTS_MAX)
			grapheme.points[grapheme.count++] = character;
		text = next;
	}
	cells->count = grapheme_cells(&grapheme, cells->characters);
	return grapheme.count ? text : NULL;
}

int cells_width(const char *text)
{
	struct cells cells;
	int width = 0;

	while ((text = cells_next(text, &cells)))
		width += cells.count;
	return width;
}

size_t cells_bytes_for(const char *text, int width)
{
	const char *end = text;
	struct cells cells;

	for (const char *next; (next = cells_next(end, &cells)) && cells.count <= width; end = next)
		width -= cells.count;
	return (size_t)(end - text);
}

void cells_copy_printable(char *to, size_t size, const char *text)
{
	utf8proc_uint8_t bytes[4];
	utf8proc_int32_t character;

	while ((text = next_printable(text, &character))) {
		size_t length = (size_t)utf8proc_encode_char(character, bytes);

		if (length >= size)
			break;
		memcpy(to, bytes, length);
		to += length;
		size -= length;
	}
	*to = '\0';
}
