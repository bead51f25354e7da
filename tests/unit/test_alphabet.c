/* Greek and Cyrillic words when the slots run short. */
#include <utf8proc.h>

#include "daemon/text/letter_forms.h"
#include "tests/unit/expect.h"

static void put_rows(const char *top, const char *bottom)
{
	run("widget_add s a string\nwidget_set s a 1 1 {%s}", top);
	run("widget_add s b string\nwidget_set s b 1 2 {%s}", bottom);
}

TEST(letters_keep_their_own_glyphs_while_those_fit)
{
	start_with_screen("16x2");
	put_rows("Привет", "мир");
	assert_shows("Пpивeт          |миp             ");
}

TEST(letters_share_with_their_capitals_before_a_word_is_transliterated)
{
	start_with_screen("16x2");
	put_rows("Польша и Япония", "Литва");
	assert_shows("ПoЛьшa и ЯПoHия |ЛитBa           ");
	put_rows("Ελληνική γλώσσα", "Καλημέρα φίλοι");
	assert_shows("Eλληvιкη γλώσσα |Kαλημερα φίλoι  ");
}

TEST(only_whole_words_are_transliterated_and_by_their_sound)
{
	start_with_screen("16x2");
	put_rows("Загрузка файлов", "Осталось 5 минут");
	assert_shows("ЗaгpyЗKa фaйлoB |Ocтaлocь 5 MиHyт");
	put_rows("Загрузка файлов", "Ещё шесть часов");
	assert_shows("ЗaгpyЗKa фaйлoB |Eщe шecTь casov ");
}

enum { TEXT_MAX = 200 };

/* What each letter of a scrolling text has shown as, in its present passage. */
struct passage {
	utf8proc_int32_t text[TEXT_MAX];
	int length;
	struct bitmap dots[TEXT_MAX];
	bool in_view[TEXT_MAX];
	int letters, native_letters;
};

static bool looks_like(const struct glass_cell *cell, char32_t character)
{
	return memcmp(cell->rows, font_glyph(character)->rows, CELL_HEIGHT) == 0;
}

static bool is_native(const struct glass_cell *cell, utf8proc_int32_t letter)
{
	return looks_like(cell, (char32_t)letter) ||
	       looks_like(cell, (char32_t)utf8proc_toupper(letter));
}

/* Fails if a letter has changed its look since it came into view, or its word is mixed. */
static void check_row(struct passage *passage, int y, int offset)
{
	int width = simulation->glass.width, ring = passage->length + width / 2;
	bool has_latin = false, has_native = false;

	for (int i = 0; i < ring; i++) {
		int x = (i - offset % ring + ring) % ring;
		char32_t letter = i < passage->length ? (char32_t)passage->text[i] : ' ';

		if (x >= width || !letter_set_can_hold(letter)) {
			has_latin = has_native = passage->in_view[i] = false;
			continue;
		}
		const struct glass_cell *cell = &simulation->glass.cells[y][x];
		if (passage->in_view[i])
			assert_memory_equal(cell->rows, passage->dots[i].rows, CELL_HEIGHT);
		memcpy(passage->dots[i].rows, cell->rows, CELL_HEIGHT);
		passage->in_view[i] = true;
		has_latin |= !is_native(cell, (utf8proc_int32_t)letter);
		has_native |= !looks_like(cell, letter_forms_latin(letter));
		assert_false(has_latin && has_native);
		passage->letters++;
		passage->native_letters += is_native(cell, (utf8proc_int32_t)letter);
	}
}

static void put_marquee(struct passage *passage, int y, uint64_t *seed)
{
	static const char *const words[] = {
		"Загрузка", "файлов", "завершена", "осталось",	 "пять",  "минут",
		"Общий",    "диск",   "будет",	   "отключен",	 "через", "час",
		"Южный",    "ветер",  "щедрый",	   "объявление", "цифры", "Электричка",
	};
	char text[2 * TEXT_MAX] = "";

	for (int i = 0, at = random_below(seed, COUNT(words)); i < 6; i++, at += 7)
		words_append(text, sizeof text, "%s ", words[at % COUNT(words)]);
	*passage = (struct passage){ 0 };
	passage->length = (int)utf8proc_decompose((const utf8proc_uint8_t *)text, 0, passage->text,
						  TEXT_MAX, UTF8PROC_NULLTERM);
	run("widget_add s %d scroller\nwidget_set s %d 1 %d 16 %d m 1 {%s}", y, y, y + 1, y + 1,
	    text);
}

TEST(a_word_keeps_its_form_for_as_long_as_it_scrolls_through_the_panel)
{
	static struct passage rows[2];
	uint64_t seed = 1;

	for (int round = 0; round < 40; round++) {
		int count = 1 + round % 2;

		start_with_screen("16x2");
		for (int y = 0; y < count; y++)
			put_marquee(&rows[y], y, &seed);
		for (int tick = 0; tick < 150; tick++) {
			for (int y = 0; y < count; y++)
				check_row(&rows[y], y, tick);
			simulation_wait(simulation, TICK);
		}
		if (count == 1)
			assert_true(rows[0].native_letters * 4 > rows[0].letters * 3);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(letters_keep_their_own_glyphs_while_those_fit),
		CASE(letters_share_with_their_capitals_before_a_word_is_transliterated),
		CASE(only_whole_words_are_transliterated_and_by_their_sound),
		CASE(a_word_keeps_its_form_for_as_long_as_it_scrolls_through_the_panel),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
