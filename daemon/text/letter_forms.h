/* The forms in which Greek and Cyrillic letters can show when glyph slots run short. */
#pragma once

#include "daemon/text/letter_set.h"
#include "daemon/text/rom.h"

struct letter_forms {
	char16_t form[LETTER_COUNT]; /* for each letter, from LETTER_FIRST */
	struct letter_set in_slots;  /* the forms that the ROM lacks */
};

/*
 * Lets letters share a glyph with their capital, or use a look-alike of it from the ROM, until
 * they fit so many slots or nothing more can be saved. The same letters give the same forms.
 */
void letter_forms_choose(struct letter_forms *forms, const struct letter_set *letters, enum rom rom,
			 int slots);

char32_t letter_forms_get(const struct letter_forms *forms, char32_t letter);

/* One Latin letter, by sound: р is r, though it looks like p. */
char32_t letter_forms_latin(char32_t letter);
