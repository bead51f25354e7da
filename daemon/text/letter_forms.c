#include "daemon/text/letter_forms.h"

#include <ctype.h>
#include <utf8proc.h>

#include "daemon/text/font.h"

/* clang-format off */
/* Pairs: a small letter, then its Latin one. A word keeps its width, so each has only one. */
static const char32_t latin_letters[] =
	U"аaбbвvгgдdеeжzзzиiйjкkлlмmнnоoпpрrсsтtуuфfхhцcчcшsщsъ\"ыyь'эeюuяa"
	U"ђdєeѕsіiјjљlњnћcџdґg"
	U"αaβvγgδdεeζzηiθtιiκkλlμmνnξxοoπpρrςsσsτtυyφfχhψpωo";
/* clang-format on */

static bool is_greek(char32_t letter)
{
	return letter < U'Ѐ';
}

static char32_t without_greek_accents(char32_t letter)
{
	while (is_greek(letter) && character_base(letter))
		letter = character_base(letter);
	return letter;
}

/* Greek in capitals has no accents. */
static char32_t capital(char32_t letter)
{
	return (char32_t)utf8proc_toupper((utf8proc_int32_t)without_greek_accents(letter));
}

/* Russian print often has е for ё. The other marks of Cyrillic make letters of their own. */
static char32_t without_diaeresis(char32_t letter)
{
	return letter == U'ё' || letter == U'Ё' ? character_base(letter) : letter;
}

static void replace_form(struct letter_forms *forms, char32_t old, char32_t new)
{
	for (int i = 0; i < LETTER_COUNT; i++)
		if (forms->form[i] == old)
			forms->form[i] = (char16_t)new;
	letter_set_remove(&forms->in_slots, old);
}

static void save_slots(struct letter_forms *forms, char32_t (*simplify)(char32_t letter),
		       enum rom rom, int slots)
{
	for (char32_t letter = LETTER_FIRST; letter_set_can_hold(letter); letter++) {
		if (!letter_set_has(&forms->in_slots, letter))
			continue;
		if (letter_set_count(&forms->in_slots) <= slots)
			return;
		char32_t other = simplify(letter);
		if (other == letter || !letter_set_can_hold(other))
			continue;
		if (letter_set_has(&forms->in_slots, other) || rom_code(rom, other) >= 0)
			replace_form(forms, letter, other);
	}
}

void letter_forms_choose(struct letter_forms *forms, const struct letter_set *letters, enum rom rom,
			 int slots)
{
	forms->in_slots = (struct letter_set){ 0 };
	for (char32_t letter = LETTER_FIRST; letter_set_can_hold(letter); letter++) {
		forms->form[letter - LETTER_FIRST] = (char16_t)letter;
		if (letter_set_has(letters, letter) && rom_code(rom, letter) < 0 &&
		    font_glyph(letter))
			letter_set_add(&forms->in_slots, letter);
	}
	save_slots(forms, without_greek_accents, rom, slots);
	save_slots(forms, capital, rom, slots);
	save_slots(forms, without_diaeresis, rom, slots);
}

char32_t letter_forms_get(const struct letter_forms *forms, char32_t letter)
{
	return forms->form[letter - LETTER_FIRST];
}

char32_t letter_forms_latin(char32_t letter)
{
	char32_t small = (char32_t)utf8proc_tolower((utf8proc_int32_t)letter);
	bool is_capital = small != letter;

	for (; small; small = character_base(small)) {
		char32_t latin = character_paired(latin_letters, small);

		if (latin)
			return is_capital ? (char32_t)toupper((int)latin) : latin;
	}
	return '?';
}
