#include "daemon/text/decode.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/printable.h"
#include "daemon/text/grapheme.h"

const char *const encoding_names[] = { "iso-8859-1", "iso-8859-15", "koi8-r", "cp1251",
				       "iso-8859-5", "raw",	    NULL };

static bool load_upper_half(struct decoder *decoder, struct error *error)
{
	iconv_t converter = iconv_open("WCHAR_T", encoding_names[decoder->encoding]);

	if ((intptr_t)converter == -1)
		return fail(error, "this system's iconv does not know %s",
			    encoding_names[decoder->encoding]);
	for (int i = 0; i < COUNT(decoder->upper_half); i++) {
		char byte = (char)(0x80 + i), *from = &byte, *to = (char *)&decoder->upper_half[i];
		size_t from_left = 1, to_left = sizeof(char32_t);

		if (iconv(converter, &from, &from_left, &to, &to_left) == (size_t)-1)
			decoder->upper_half[i] = '?';
	}
	iconv_close(converter);
	return true;
}

bool decoder_init(struct decoder *decoder, enum encoding encoding, struct error *error)
{
	decoder->encoding = encoding;
	for (int i = 0; i < COUNT(decoder->upper_half); i++)
		decoder->upper_half[i] = 0x80 + (char32_t)i;
	if (encoding != ENCODING_LATIN1 && encoding != ENCODING_RAW &&
	    !load_upper_half(decoder, error))
		return false;
	/* Old clients draw bars with 0xFF, which is where ROM A00 has its block. */
	if (decoder->upper_half[0x7f] == U'ÿ')
		decoder->upper_half[0x7f] = CHARACTER_BLOCK;
	return true;
}

/* Control bytes mean what they mean to LCDd: two arrows, and otherwise ROM codes. */
static char32_t from_byte(const struct decoder *decoder, unsigned char byte)
{
	char32_t character = byte < 0x80 ? byte : decoder->upper_half[byte - 0x80];

	if (decoder->encoding == ENCODING_RAW)
		return CHARACTER_RAW + byte;
	if (character == 0x1a || character == 0x1b)
		return character == 0x1a ? U'→' : U'←';
	if ((character >= 0x10 && character < ' ') || (character >= 0x7f && character < 0xa0))
		return CHARACTER_RAW + character;
	return character;
}

static void find_rom_codes(char32_t *cells, int count)
{
	for (int i = 0; i < count; i++)
		if (cells[i] >= CHARACTER_RAW_IN_TEXT && cells[i] <= CHARACTER_RAW_IN_TEXT + 0xff)
			cells[i] += CHARACTER_RAW - CHARACTER_RAW_IN_TEXT;
}

static void from_utf8(const struct decoder *decoder, const char *bytes, size_t count,
		      struct decoded *text)
{
	for (size_t at = 0; at < count;) {
		char32_t *cells = text->characters + text->length;
		struct grapheme grapheme;

		grapheme_read(&grapheme, bytes + at, count - at);
		if ((unsigned char)bytes[at] < ' ' || grapheme.length == 1) {
			*cells = from_byte(decoder, (unsigned char)bytes[at]);
			text->length++;
		} else {
			text->length += grapheme_cells(&grapheme, cells);
		}
		at += grapheme.length;
	}
}

/* ROM A00 has a superscript "-1"; a superscript minus before anything else is a plain one. */
static void join_superscripts(struct decoded *text)
{
	char32_t *characters = text->characters;
	int kept = 0;

	for (int i = 0; i < text->length; i++) {
		char32_t character = characters[i];

		if (character == U'⁻' && i + 1 < text->length && characters[i + 1] == U'¹') {
			character = CHARACTER_INVERSE;
			i++;
		}
		characters[kept++] = character;
	}
	text->length = kept;
}

bool decode(const struct decoder *decoder, const char *bytes, struct decoded *text,
	    struct error *error)
{
	size_t count = 0;
	unsigned char all_bits = 0;

	for (; bytes[count]; count++)
		all_bits |= (unsigned char)bytes[count];
	size_t room = count * GRAPHEME_CELLS_PER_BYTE;
	text->length = 0;
	text->characters = room <= COUNT(text->short_text) ? text->short_text
							   : malloc(room * sizeof(char32_t));
	if (!text->characters)
		return fail(error, "Out of memory");
	if (all_bits >= 0x80 && decoder->encoding != ENCODING_RAW &&
	    printable_is_utf8(bytes, count)) {
		from_utf8(decoder, bytes, count, text);
		find_rom_codes(text->characters, text->length);
		join_superscripts(text);
		return true;
	}
	for (size_t i = 0; i < count; i++)
		text->characters[text->length++] = from_byte(decoder, (unsigned char)bytes[i]);
	return true;
}

void decoded_finish(struct decoded *text)
{
	if (text->characters != text->short_text)
		free(text->characters);
}

int decode_width(const struct decoder *decoder, const char *bytes)
{
	struct decoded text;
	struct error ignored;

	if (!decode(decoder, bytes, &text, &ignored))
		return 0;
	decoded_finish(&text);
	return text.length;
}

char32_t decode_one(const struct decoder *decoder, const char *bytes)
{
	struct decoded text;
	struct error ignored;

	if (!decode(decoder, bytes, &text, &ignored))
		return 0;
	char32_t character = text.length == 1 ? text.characters[0] : 0;
	decoded_finish(&text);
	return character;
}
