#include "daemon/text/letter_set.h"

static int word_of(char32_t letter)
{
	return (int)(letter - LETTER_FIRST) / 32;
}

static uint32_t bit_of(char32_t letter)
{
	return UINT32_C(1) << (letter - LETTER_FIRST) % 32;
}

void letter_set_add(struct letter_set *set, char32_t character)
{
	if (letter_set_can_hold(character))
		set->bits[word_of(character)] |= bit_of(character);
}

void letter_set_add_all(struct letter_set *set, const struct letter_set *other)
{
	for (int i = 0; i < COUNT(set->bits); i++)
		set->bits[i] |= other->bits[i];
}

void letter_set_remove(struct letter_set *set, char32_t letter)
{
	set->bits[word_of(letter)] &= ~bit_of(letter);
}

bool letter_set_has(const struct letter_set *set, char32_t character)
{
	return letter_set_can_hold(character) &&
	       (set->bits[word_of(character)] & bit_of(character)) != 0;
}

int letter_set_count(const struct letter_set *set)
{
	int count = 0;

	for (int i = 0; i < COUNT(set->bits); i++)
		count += __builtin_popcount(set->bits[i]);
	return count;
}
