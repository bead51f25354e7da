/* Reads a text file however an editor saved it. */
#pragma once

#include <stdio.h>

#include "common/error.h"

/* The text without a byte-order mark, and with UTF-16 and UTF-32 turned into UTF-8. Free it. */
char *text_file_read(FILE *stream, struct error *error);

/* Recodes bytes as UTF-8. Free the result. */
char *text_file_to_utf8(const char *bytes, size_t count, const char *encoding, struct error *error);
