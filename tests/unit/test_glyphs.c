/* The sharing of the eight CGRAM slots. */
#include "tests/unit/expect.h"

static void put(const char *text)
{
	run("widget_add s w string\nwidget_set s w 1 1 {%s}", text);
}

TEST(bars_of_both_kinds_share_a_screen)
{
	start_with_screen("16x2");
	run("widget_add s h hbar\nwidget_set s h 1 1 13\nwidget_add s v vbar\nwidget_set s v 10 2 "
	    "4");
	assert_shows("██▍             |         ▄      ");
}

TEST(all_eight_slots_serve_letters_and_a_ninth_degrades)
{
	start_with_screen("16x1");
	put("ąćęłńóśźąć");
	assert_shows("ąćęłńóśźąć      ");
	put("ąćęłńóśźż");
	assert_shows("ąćęłńóśźz       ");
}

TEST(the_heartbeat_and_accents_give_way_first)
{
	start_with_screen("16x1");
	run("screen_set s -heartbeat on");
	put("ЖДЛПФЦШЯé");
	assert_shows("ЖДЛПΦЦШЯe      +");
}

TEST(a_bar_without_a_slot_takes_the_nearest_step)
{
	start_with_screen("16x2");
	put("ЖДЛПФЦШ");
	run("widget_add s a vbar\nwidget_set s a 1 2 3\nwidget_add s b vbar\nwidget_set s b 2 2 "
	    "2\nwidget_add s c vbar\nwidget_set s c 3 2 7");
	assert_has(simulation_picture(simulation), "|▂▂█ ");
}

TEST(hidden_widgets_take_no_slot)
{
	start_with_screen("16x2");
	run("widget_add s a hbar\nwidget_set s a 0 0 3\nwidget_add s b num\nwidget_set s b 0 0\n"
	    "widget_add s c icon\nwidget_set s c 1 3 PLAY\nwidget_add s d icon\nwidget_set s d 1 1 "
	    "REC");
	put("ąćęłńóśź");
	assert_shows("ąćęłńóśź        |                ");
}

TEST(a_glyph_keeps_its_slot)
{
	start_with_screen("16x1");
	put("ąćę");
	uint8_t slot = simulation->glass.cells[0][2].code;
	put("ńóśęźż");
	assert_int_equal(simulation->glass.cells[0][3].code, slot);
}

TEST(any_time_of_day_fits_the_slots)
{
	for (int rows = 2; rows <= 4; rows += 2) {
		start_with_screen(rows == 2 ? "40x2" : "20x4");
		for (int digit = 0; digit <= 10; digit++)
			run("widget_add s %d num\nwidget_set s %d %d %d", digit, digit,
			    1 + digit % (rows == 2 ? 11 : 6) * 3, digit);
		assert_true(glass_matches(&simulation->canvas));
	}
}

TEST(a_client_draws_a_glyph_of_its_own)
{
	start_with_screen("8x1");
	put("a@");
	run("glyph_set @ 1 2 4 8 16 0x1f 0 31");
	assert_memory_equal(simulation->glass.cells[0][1].rows, "\1\2\4\10\20\37\0\37", 8);
	run_as(1, "hello\nscreen_add s\nscreen_set s -priority alert -heartbeat off\nwidget_add s "
		  "w string\nwidget_set s w 1 1 @");
	assert_shows("@       ");
	simulation_hang_up(simulation, 1);
	run("glyph_del @");
	assert_shows("a@      ");
	assert_has(send_lines("glyph_set ab 1 2 3 4 5 6 7 8"), "one character");
	assert_has(send_lines("glyph_set a 1 2 3 4 5 6 7 32"), "0 to 31");
}

TEST(on_an_assumed_rom_the_block_takes_a_slot_while_one_is_spare)
{
	start_with_screen("16x1\nfull_block = slot");
	put("█ąćęłńóś█");
	assert_shows("█ąćęłńóś█       ");
	assert_in_range(simulation->glass.cells[0][0].code, 0, SLOTS - 1);
	put("█ąćęłńóśź");
	assert_shows("█ąćęłńóśź       ");
	assert_int_equal(simulation->glass.cells[0][0].code, 0xff);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(bars_of_both_kinds_share_a_screen),
		CASE(all_eight_slots_serve_letters_and_a_ninth_degrades),
		CASE(the_heartbeat_and_accents_give_way_first),
		CASE(a_bar_without_a_slot_takes_the_nearest_step),
		CASE(hidden_widgets_take_no_slot),
		CASE(a_glyph_keeps_its_slot),
		CASE(any_time_of_day_fits_the_slots),
		CASE(a_client_draws_a_glyph_of_its_own),
		CASE(on_an_assumed_rom_the_block_takes_a_slot_while_one_is_spare),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
