/* How each widget looks and moves. */
#include "tests/unit/expect.h"

static void put(const char *type, const char *values)
{
	run("widget_add s %s %s\nwidget_set s %s %s", type, type, type, values);
}

/* The first so many cells, at each of so many ticks. */
static const char *film(int cells, int ticks)
{
	static char frames[400];

	*frames = '\0';
	for (int i = 0; i < ticks; i++) {
		words_append(frames, sizeof frames, "%s%.*s", i ? "," : "", cells,
			     simulation_picture(simulation));
		simulation_wait(simulation, TICK);
	}
	return frames;
}

TEST(strings_clip_and_later_widgets_draw_over_earlier_ones)
{
	start_with_screen("8x2");
	put("string", "3 1 {runs off the edge}");
	put("icon", "4 1 ARROW_RIGHT");
	assert_shows("  r→ns o|        ");
}

TEST(a_title_has_blocks_and_scrolls_to_its_end)
{
	start_with_screen("16x1");
	put("title", "CPU");
	assert_shows("██ CPU █████████");
	put("title", "{Much too long}");
	simulation_wait(simulation, 11 * TICK);
	assert_shows("██ h too long ██");
}

TEST(bars_are_exact_to_the_dot)
{
	start_with_screen("8x2");
	put("hbar", "1 1 14");
	put("vbar", "8 2 11");
	put("pbar", "1 2 6 550 [ ]");
	assert_shows("██▌    ▃|[██▏ ] █");
}

TEST(digits_are_plain_on_one_row_and_all_differ_on_more)
{
	static struct glass seen[11];

	start_with_screen("8x1");
	put("num", "2 7");
	assert_shows(" 7      ");
	for (int rows = 2; rows <= 4; rows += 2) {
		start_with_screen(rows == 2 ? "16x2" : "20x4");
		for (int digit = 0; digit < COUNT(seen); digit++) {
			run("widget_add s n num\nwidget_set s n 1 %d", digit);
			seen[digit] = simulation->glass;
			for (int other = 0; other < digit; other++) {
				bool differs = false;

				for (int i = 0; i < 3 * rows; i++)
					differs |= memcmp(seen[other].cells[i / 3][i % 3].rows,
							  seen[digit].cells[i / 3][i % 3].rows,
							  CELL_HEIGHT) != 0;
				assert_true(differs);
			}
		}
	}
}

TEST(every_icon_has_a_picture)
{
	static const char names[] = "BLOCK_FILLED HEART_OPEN HEART_FILLED ARROW_UP ARROW_DOWN "
				    "ARROW_LEFT ARROW_RIGHT CHECKBOX_OFF CHECKBOX_ON CHECKBOX_GRAY "
				    "SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS STOP PAUSE PLAY "
				    "PLAYR FF FR NEXT PREV REC";
	char name[32], all[128] = "";

	start_with_screen("8x1");
	for (const char *rest = names; setting_next_word(&rest, name, sizeof name);) {
		run("widget_add s i icon\nwidget_set s i 1 1 %s", name);
		words_append(all, sizeof all, "%.*s",
			     (int)strcspn(simulation_picture(simulation), " "),
			     simulation->picture);
	}
	assert_string_equal(all, "█♡♥↑↓←→☐☑▣><…⏹⏸▶◀⏩⏪⏭⏮●");
}

TEST(scrollers_bounce_loop_and_page_at_any_speed)
{
	static const char *const cases[][2] = {
		{ "1 1 3 1 h 1 abcde", "abc,bcd,cde,cde,bcd,abc,abc,bcd" },
		{ "1 1 3 1 h 2 abcde", "abc,abc,bcd,bcd,cde,cde,cde,cde" },
		{ "1 1 3 1 h 0 abcde", "abc,abc,abc,abc,abc,abc,abc,abc" },
		{ "1 1 3 1 m 1 abcde", "abc,bcd,cde,de ,e a, ab,abc,bcd" },
		{ "1 1 3 1 m -2 abcde", "abc,cde,e a,abc,cde,e a,abc,cde" },
		{ "1 1 3 1 m 1 abc", "abc,abc,abc,abc,abc,abc,abc,abc" },
		{ "1 1 3 1 v 1 abcdefg", "abc,def,g  ,g  ,def,abc,abc,def" },
		{ "1 1 3 1 h -4 abcd", "abc,bcd,abc,bcd,abc,bcd,abc,bcd" },
	};

	for (int i = 0; i < COUNT(cases); i++) {
		start_with_screen("8x1");
		put("scroller", cases[i][0]);
		assert_string_equal(film(3, 8), cases[i][1]);
	}
}

TEST(a_scroller_restarts_for_a_new_text_but_not_for_a_changing_clock)
{
	start_with_screen("8x1");
	simulation_wait(simulation, 5 * TICK);
	put("scroller", "1 1 8 1 h 1 {0:00 Now playing END}");
	assert_shows("0:00 Now");
	for (int i = 1; i <= 12; i++) {
		simulation_wait(simulation, TICK);
		run("widget_set s scroller 1 1 8 1 h 1 {0:%02d Now playing END}", i);
	}
	assert_shows("ying END");
	put("scroller", "1 1 8 1 h 1 {Something else again}");
	assert_shows("Somethin");
}

TEST(a_scroller_goes_on_where_its_screens_turn_ended)
{
	bool reached = false;

	start_with_screen("8x1");
	put("scroller", "1 1 8 1 h 8 {longer than one turn END}");
	run("screen_add other");
	for (int second = 0; second < 40; second++) {
		simulation_wait(simulation, SECOND);
		reached |= strstr(simulation_picture(simulation), "END") != NULL;
	}
	assert_true(reached);
}

TEST(frames_nest_and_scroll_both_ways)
{
	start_with_screen("8x2");
	run("widget_add s outer frame\nwidget_set s outer 2 1 4 1 3 2 v 4\n"
	    "widget_add s inner frame -in outer\nwidget_set s inner 1 1 3 1 5 1 h 1\n"
	    "widget_add s a string -in inner\nwidget_set s a 1 1 abcde\n"
	    "widget_add s b string -in outer\nwidget_set s b 1 2 second");
	assert_string_equal(film(5, 5), " abc , bcd , cde , abc , sec ");
}

TEST(a_frame_clips_every_type_of_widget)
{
	static const char *const widgets[][2] = {
		{ "string", "1 1 abcdefghij" },
		{ "title", "{a long title}" },
		{ "hbar", "1 1 99" },
		{ "vbar", "1 4 99" },
		{ "pbar", "1 1 30 1000" },
		{ "icon", "1 1 PLAY" },
		{ "num", "1 8" },
		{ "scroller", "1 1 9 4 v 1 abcdefghijklmnopqrstuvwxyz" },
	};

	for (int i = 0; i < COUNT(widgets); i++) {
		start_with_screen("20x4");
		run("widget_add s f frame\nwidget_set s f 3 2 4 3 2 2 v 0\nwidget_add s w %s -in "
		    "f\nwidget_set s w %s",
		    widgets[i][0], widgets[i][1]);
		assert_int_not_equal(simulation->glass.cells[1][2].character, ' ');
		for (int cell = 0; cell < 80; cell++)
			if (cell % 20 / 2 != 1 || cell < 20 || cell >= 60)
				assert_int_equal(
					simulation->glass.cells[cell / 20][cell % 20].character,
					' ');
	}
}

TEST(a_screen_larger_than_the_panel_is_all_seen)
{
	start_with_screen("8x1");
	run("screen_set s -hgt 2 -duration 4");
	put("string", "1 2 low");
	assert_string_equal(film(3, 4), "   ,   ,low,low");
	start_with_screen("8x1");
	run("screen_set s -wid 10");
	put("string", "1 1 0123456789");
	simulation_wait(simulation, 12 * TICK);
	assert_shows("23456789");
}

TEST(a_screen_that_becomes_tall_starts_at_its_top)
{
	start_with_screen("8x1");
	put("string", "1 1 top");
	simulation_wait(simulation, 3 * TICK);
	run("screen_set s -hgt 2 -duration 4");
	assert_string_equal(film(3, 3), "top,top,   ");
	run("screen_set s -hgt 3 -duration 6");
	assert_string_equal(film(3, 4), "   ,   ,   ,top");
}

TEST(the_cursor_is_the_controllers_own)
{
	start_with_screen("16x2");
	run("screen_set s -cursor under -cursor_x 5 -cursor_y 2");
	assert_int_equal(simulation->glass.cells[1][4].rows[7], 0x1f);
	assert_false(simulation->glass.cells[1][4].blinks);
	run("screen_set s -cursor block");
	assert_true(simulation->glass.cells[1][4].blinks);
}

static int lit_ticks(void)
{
	int lit = 0;

	for (int i = 0; i < 16; i++, simulation_wait(simulation, TICK))
		lit += simulation->glass.levels.lit;
	return lit;
}

TEST(the_backlight_follows_the_server_then_the_client_then_the_screen)
{
	start_with_screen("16x2");
	run("screen_set s -backlight off");
	assert_int_equal(lit_ticks(), 0);
	run("backlight on\nbacklight blink");
	assert_int_equal(lit_ticks(), 14);
	run("backlight on\nbacklight toggle");
	assert_int_equal(lit_ticks(), 0);
	start_simulation("[screens]\nbacklight = on");
	run("screen_add s\nbacklight off");
	assert_int_equal(lit_ticks(), 16);
}

TEST(an_idle_backlight_goes_off_until_a_key_or_an_alert)
{
	start_simulation("[screens]\nbacklight_timeout = 1s");
	assert_int_equal(lit_ticks(), 8);
	press("Up");
	assert_int_equal(lit_ticks(), 8);
	run("screen_add s\nscreen_set s -priority alert");
	assert_int_equal(lit_ticks(), 16);
	run("screen_del s");
	assert_int_equal(lit_ticks(), 8);
}

TEST(the_heart_beats_unless_the_server_forbids_it)
{
	start_simulation("[panel]\nsize = 8x1");
	run("screen_add s");
	assert_shows("       ♡");
	simulation_wait(simulation, TICK);
	assert_shows("       ♥");
	start_simulation("[panel]\nsize = 8x1\n[screens]\nheartbeat = off");
	run("screen_add s\nscreen_set s -heartbeat on");
	assert_shows("        ");
}

TEST(new_words_start_a_scroller_over_however_much_of_the_text_stays)
{
	start_with_screen("16x1");
	put("scroller", "1 1 16 1 m 1 {01 Intro - A Long Artist - A Long Album}");
	simulation_wait(simulation, 10 * TICK);
	put("scroller", "1 1 16 1 m 1 {02 Rainy Day - A Long Artist - A Long Album}");
	assert_shows("02 Rainy Day - A");
	simulation_wait(simulation, 3 * TICK);
	put("scroller", "1 1 16 1 m 1 {03 Rainy Day - A Long Artist - A Long Album 100%}");
	assert_shows("Rainy Day - A Lo");
}

TEST(no_stream_of_changes_keeps_a_text_from_its_end)
{
	static const char *const widgets[][2] = {
		{ "scroller", "1 1 16 1 h 1" },
		{ "scroller", "1 1 16 1 m 1" },
		{ "scroller", "1 1 16 1 v 4" },
		{ "title", "" },
	};
	char values[128];

	for (int i = 0; i < COUNT(widgets); i++) {
		int rounds = 0;

		start_with_screen("16x1");
		for (int tick = 0; tick < 400; tick++) {
			snprintf(values, sizeof values,
				 "%s {%s and so on, and on, up to the very END}", widgets[i][1],
				 tick / 2 % 2 ? "This" : "That");
			put(widgets[i][0], values);
			rounds += strstr(simulation_picture(simulation), "END") != NULL;
			simulation_wait(simulation, TICK);
		}
		assert_true(rounds >= 5);
	}
}

TEST(a_scroller_that_is_covered_asks_for_no_frame)
{
	start_with_screen("8x1");
	put("scroller", "1 1 8 1 m 1 {a text that scrolls}");
	put("string", "1 1 covering");
	assert_shows("covering");
	assert_true(simulation->next_change == NEVER);
	put("string", "2 1 covering");
	assert_string_equal(film(3, 3), "aco, co,tco");
}

TEST(the_heart_covers_no_digit_and_no_vbar)
{
	static const char *const cases[][3] = {
		{ "16x2", "num", "14 9" },    { "16x2", "num", "14 5" },
		{ "16x1", "num", "16 9" },    { "20x4", "num", "18 6" },
		{ "16x2", "vbar", "16 2 9" }, { "16x2", "vbar", "16 2 16" },
	};

	for (int i = 0; i < COUNT(cases); i++) {
		start_with_screen(cases[i][0]);
		put(cases[i][1], cases[i][2]);
		struct canvas without_heart = simulation->canvas;
		run("screen_set s -heartbeat on");
		assert_true(glass_matches(&without_heart));
	}
	put("vbar", "16 2 8");
	assert_shows("               ♡|               █");
}

TEST(a_pbar_without_labels_has_brackets)
{
	start_with_screen("8x1");
	put("pbar", "1 1 8 500");
	assert_shows("[███   ]");
	put("pbar", "1 1 8 500 {} {}");
	assert_shows("████    ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(strings_clip_and_later_widgets_draw_over_earlier_ones),
		CASE(a_title_has_blocks_and_scrolls_to_its_end),
		CASE(bars_are_exact_to_the_dot),
		CASE(digits_are_plain_on_one_row_and_all_differ_on_more),
		CASE(every_icon_has_a_picture),
		CASE(scrollers_bounce_loop_and_page_at_any_speed),
		CASE(a_scroller_restarts_for_a_new_text_but_not_for_a_changing_clock),
		CASE(a_scroller_goes_on_where_its_screens_turn_ended),
		CASE(frames_nest_and_scroll_both_ways),
		CASE(a_frame_clips_every_type_of_widget),
		CASE(a_screen_larger_than_the_panel_is_all_seen),
		CASE(a_screen_that_becomes_tall_starts_at_its_top),
		CASE(the_cursor_is_the_controllers_own),
		CASE(the_backlight_follows_the_server_then_the_client_then_the_screen),
		CASE(an_idle_backlight_goes_off_until_a_key_or_an_alert),
		CASE(the_heart_beats_unless_the_server_forbids_it),
		CASE(new_words_start_a_scroller_over_however_much_of_the_text_stays),
		CASE(no_stream_of_changes_keeps_a_text_from_its_end),
		CASE(a_scroller_that_is_covered_asks_for_no_frame),
		CASE(the_heart_covers_no_digit_and_no_vbar),
		CASE(a_pbar_without_labels_has_brackets),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
