#include "common/printable.h"

#include <string.h>
#include <utf8proc.h>

void printable_clean(char *text)
{
	while (*text) {
		utf8proc_int32_t character;
		utf8proc_ssize_t length =
			utf8proc_iterate((const utf8proc_uint8_t *)text,
					 (utf8proc_ssize_t)strnlen(text, 4), &character);

		if (length > 0 && utf8proc_category(character) != UTF8PROC_CATEGORY_CC)
			text += length;
		else
			*text++ = '?';
	}
}

size_t printable_length(const char *text, size_t limit)
{
	size_t length = strnlen(text, limit);

	/* A character has at most three continuation bytes. */
	for (int i = 0; i < 3 && length && (text[length] & 0xc0) == 0x80; i++)
		length--;
	return length;
}

bool printable_is_utf8(const char *bytes, size_t count)
{
	utf8proc_int32_t character;

	for (size_t at = 0; at < count;) {
		utf8proc_ssize_t length =
			utf8proc_iterate((const utf8proc_uint8_t *)bytes + at,
					 (utf8proc_ssize_t)(count - at), &character);
		if (length < 0)
			return false;
		at += (size_t)length;
	}
	return true;
}
