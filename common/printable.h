/* Makes text from outside safe to print. */
#pragma once

#include "common/macros.h"

/* Puts '?' for each byte that is part of a control character, or is not valid UTF-8. */
void printable_clean(char *text);

/* The length of text, or of as much as fits so many bytes without cutting a UTF-8 character. */
size_t printable_length(const char *text, size_t limit);

bool printable_is_utf8(const char *bytes, size_t count);
