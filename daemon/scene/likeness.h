/* Whether a text is new, or the old one with a clock or a counter changed. */
#pragma once

#include <uchar.h>

#include "protocol/common.h"

/* Whether edits to two fifths of the longer text, and to 32 characters at most, make them equal. */
bool likeness_is_close(const char32_t *a, int a_length, const char32_t *b, int b_length);
