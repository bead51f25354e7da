/* Reads and writes a text file however an editor saved it. */
#pragma once

#include <stdio.h>

#include "common/error.h"

/* How a file was saved. Zeroed, it is plain bytes. */
struct text_format {
	const char *wide_encoding; /* as iconv names it, or NULL */
	bool has_mark;
};

/* The text without a byte-order mark, and with UTF-16 and UTF-32 turned into UTF-8. Free it. */
char *text_file_read(FILE *stream, struct text_format *format, struct error *error);

/* The other way. On failure, errno says why. */
bool text_file_write(FILE *stream, const char *text, struct text_format format);

/* Recodes bytes as UTF-8. Free the result. */
char *text_file_to_utf8(const char *bytes, size_t count, const char *encoding, struct error *error);
