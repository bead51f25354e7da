/* IP addresses as the editor has them: every field in full, as in 010.000.000.001. */
#pragma once

#include "common/macros.h"

enum { ADDRESS_TEXT_MAX = 48 };

/* What is no address becomes all zeroes. */
void address_spell_out(const char *value, bool v6, char text[ADDRESS_TEXT_MAX]);

/* Adds or takes one at the digit. A field that passes either end starts from the other. */
void address_turn_digit(char *text, bool v6, int position, int direction);

/* Drops the leading zeroes of each field, and says whether all are in range. */
bool address_shorten(char *text, bool v6);
