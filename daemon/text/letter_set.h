/* A set of Greek and Cyrillic letters: the alphabets that compete for glyph slots by the word. */
#pragma once

#include <uchar.h>

#include "common/macros.h"

enum { LETTER_FIRST = 0x386, LETTER_COUNT = 288 }; /* from Ά to beyond ґ */

/* Starts out zeroed. */
struct letter_set {
	uint32_t bits[LETTER_COUNT / 32];
};

static inline bool letter_set_can_hold(char32_t character)
{
	return character >= LETTER_FIRST && character < LETTER_FIRST + LETTER_COUNT;
}

/* Any other character is passed over. */
void letter_set_add(struct letter_set *set, char32_t character);
void letter_set_add_all(struct letter_set *set, const struct letter_set *other);

void letter_set_remove(struct letter_set *set, char32_t letter);
bool letter_set_has(const struct letter_set *set, char32_t character);
int letter_set_count(const struct letter_set *set);
