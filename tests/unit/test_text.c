/* From a client's bytes to codes and glyphs. */
#include "daemon/text/rom.h"
#include "tests/unit/expect.h"

static void show(const char *settings, const char *text)
{
	start_simulation("[panel]\nsize = 16x1\n%s", settings);
	run("screen_add s\nscreen_set s -heartbeat off\nwidget_add s w string\nwidget_set s w 1 1 "
	    "{%s}",
	    text);
}

/* The codes up to the first blank, with * for a slot. */
static const char *codes_of(const char *settings, const char *text)
{
	static char codes[17];

	show(settings, text);
	for (int x = 0; x < 16; x++)
		codes[x] = (char)(simulation->glass.cells[0][x].code < 8
					  ? '*'
					  : simulation->glass.cells[0][x].code);
	codes[strcspn(codes, " ")] = '\0';
	return codes;
}

TEST(utf8_and_latin1_both_work_unconfigured)
{
	assert_string_equal(codes_of("", "é°C"), "*\xdf"
						 "C");
	assert_shows("é°C             ");
	assert_string_equal(codes_of("", "\xe9\xb0"
					 "C\xff"),
			    "*\xdf"
			    "C\xff");
	assert_string_equal(codes_of("", "\\\xc3\\\xa4"), "\xe1");
}

TEST(the_roms_own_glyph_comes_first_then_a_twin)
{
	assert_string_equal(codes_of("", "Ω→¥äπ円√∞"), "\xf4\x7e\x5c\xe1\xf7\xfc\xe8\xf3");
	assert_string_equal(codes_of("", "ΩµμΣ∑x̄⁻¹"), "\xf4\xe4\xe4\xf6\xf6\xf8\xe9");
	assert_string_equal(codes_of("", "АР“a”—‘b’"), "AP\"a\"-'b'");
	assert_string_equal(codes_of("", "アガパｱ"), "\xb1\xb6\xde\xca\xdf\xb1");
	assert_has(simulation_picture(simulation), "ｱｶﾞﾊﾟｱ");
	assert_string_equal(codes_of("rom = a02", "éЖ°\\\\~→Фÿ█"), "\xe9\x82\xb0\\~\x1a\xd8\xff*");
}

TEST(text_is_normalised)
{
	assert_string_equal(codes_of("", "a\u0308u\u0308\u200b\ufeffﬁＡ"), "\xe1\xf5"
									   "fiA");
	assert_string_equal(codes_of("", "a👨‍👩‍👧b漢"), "a?b?");
	show("", "Vie\u0302\u0323t");
	assert_int_equal(simulation->glass.cells[0][3].character, 't');
}

TEST(hiragana_signs_without_a_glyph_and_lcdds_arrows_are_replaced)
{
	assert_string_equal(codes_of("", "あが"), "\xb1\xb6\xde");
	assert_string_equal(codes_of("", "5₽⇒ẞ"), "5RUB=>SS");
	assert_string_equal(codes_of("", "\x1a\x1b"), "\x7e\x7f");
}

TEST(legacy_encodings_and_raw_codes)
{
	show("[screens]\nencoding = koi8-r", "\xf6\xd5\xcb");
	assert_has(simulation_picture(simulation), "Жy");
	show("[screens]\nencoding = cp1251", "\xc6\xff");
	assert_has(simulation_picture(simulation), "Жя");
	show("[screens]\nencoding = iso-8859-5", "\xb6");
	assert_has(simulation_picture(simulation), "Ж ");
	assert_string_equal(codes_of("[screens]\nencoding = raw", "\xdf~\xc3\xa9"),
			    "\xdf~\xc3\xa9");
}

TEST(each_rom_code_is_found_again_by_its_character)
{
	for (int rom = ROM_A00; rom < ROM_COUNT; rom++) {
		for (int code = ROM_FIRST_CODE; code <= 0xff; code++) {
			char32_t character = rom_character((enum rom)rom, (uint8_t)code);

			if (character != ' ')
				assert_int_equal(rom_code((enum rom)rom, character), code);
			assert_true(character > CHARACTER_DESCENDER || font_glyph(character));
		}
	}
}

TEST(the_font_covers_what_it_promises)
{
	static const char32_t ranges[][2] = { { 0x20, 0x7e },	 { 0xa0, 0x17f },
					      { 0x391, 0x3a1 },	 { 0x3a3, 0x3ce },
					      { 0x400, 0x45f },	 { U'€', U'€' },
					      { U'←', U'↕' },	 { U'⏩', U'⏯' - 1 },
					      { U'⏸', U'⏺' } };

	for (int i = 0; i < COUNT(ranges); i++)
		for (char32_t character = ranges[i][0]; character <= ranges[i][1]; character++)
			if (!font_glyph(character))
				fail_msg("U+%04X has no glyph", (unsigned)character);
}

TEST(every_character_has_a_stand_in_that_the_poorest_rom_holds)
{
	for (char32_t start = 1; start < 0x3400; start++) {
		char32_t character = start;

		for (int steps = 0; rom_code(ROM_BASIC, character) < 0; steps++) {
			assert_true(steps < 8);
			character = character_fallback(character);
		}
	}
}

TEST(the_symbols_that_people_type_have_a_glyph_and_a_stand_in)
{
	static const char *const cases[][2] = {
		{ "🌡💧☀☁☂❄⚡🔋", "THO=R*!B" },
		{ "🔌🔒🔓📶🕒✉💾🔀", "PLUYCMDX" },
		{ "🔁🔊🔇₿", "R)xB" },
	};

	for (int i = 0; i < COUNT(cases); i++) {
		show("", cases[i][0]);
		assert_has(simulation_picture(simulation), cases[i][0]);
		for (int x = 0; cases[i][1][x]; x++)
			assert_int_equal(
				character_fallback(simulation->glass.cells[0][x].character),
				cases[i][1][x]);
	}
	show("", "🌡\ufe0f☀\ufe0f❄\ufe0f✉\ufe0f|");
	assert_shows("🌡☀❄✉|           ");
}

TEST(scrolling_goes_by_character)
{
	start_with_screen("8x1");
	run("widget_add s w scroller\nwidget_set s w 1 1 4 1 m 1 żółwie");
	simulation_wait(simulation, TICK);
	assert_shows("ółwi    ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(utf8_and_latin1_both_work_unconfigured),
		CASE(the_roms_own_glyph_comes_first_then_a_twin),
		CASE(text_is_normalised),
		CASE(hiragana_signs_without_a_glyph_and_lcdds_arrows_are_replaced),
		CASE(legacy_encodings_and_raw_codes),
		CASE(each_rom_code_is_found_again_by_its_character),
		CASE(the_font_covers_what_it_promises),
		CASE(every_character_has_a_stand_in_that_the_poorest_rom_holds),
		CASE(the_symbols_that_people_type_have_a_glyph_and_a_stand_in),
		CASE(scrolling_goes_by_character),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
