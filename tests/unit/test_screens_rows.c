/* The rows of a screens file. */
#include "clients/lib/cells.h"
#include "tests/unit/screens_file.h"

TEST(a_field_is_a_line_or_a_part_of_one)
{
	assert_row("<{v}>", "one two\r\nthree\n", "<one two>");
	assert_row("<{V}>", NULL, "<-->");
	assert_row("<{v}>", "", "<>");
	assert_row("{v.2}/{v.3}", "  one   two ", "two/--");
	assert_row("{v.1}/{v.2}/{v.3}", "\ta b\t", "/a b/");
	assert_row("{{v} {v}}", "x", "{v} x}");
	assert_row("{time:%a %H:%M:%S} {time}", NULL, "Fri 13:05:09 13:05");
}

TEST(a_row_runs_to_the_end_of_its_line)
{
	assert_row("a; b # \\n 'c", NULL, "a; b # \\n 'c");
	assert_row("\"  a \"", NULL, "  a");
	assert_row("\"a\" or \"b\"", NULL, "\"a\" or \"b\"");
	assert_row("a\xc2\xa0z \xb0", NULL, "a\xc2\xa0z °");
}

TEST(numbers_are_scaled_and_rounded_and_other_text_is_left_alone)
{
	assert_string_equal(row_with("{v} {v:.1}", "21562\n", "scale = 0.001"), "21.562 21.6");
	assert_string_equal(row_with("{v.2}", "t 20", "scale = 1.8\noffset = 32"), "68");
	assert_string_equal(row_with("{v} {v:.1}", "0x10", "scale = 2"), "0x10 0x10");
	assert_row("{v} {v:.0}", "007", "007 7");
	assert_row("{v:.1}", "-0.04", "0.0");
	assert_row("{v:.1}", "nan", "nan");
}

TEST(spare_room_is_shared_equally)
{
	assert_row("a{>}{v}", "żó", "a         żó");
	assert_row("{>}abc{>}", NULL, "    abc");
	assert_row("a{>}b{>}c", NULL, "a    b     c");
	assert_row("abcdef{>}ghijkl", NULL, "abcdefghijkl");
	assert_row("{>}abcdef{>}ghijklm{bar v}", NULL, "abcdef ghijklm");
	assert_row("{v}{>}|", "e\xcc\x81", "é          |");
}

TEST(a_bar_fills_the_spare_room)
{
	assert_row("|{bar v}|", "50%", "|█████     |");
	assert_row("|{bar v 10 20}|", "25", "|██████████|");
	assert_row("|{bar v 10 20}|", "5", "|          |");
	assert_row("|{bar v}|", "off", "|--        |");
	assert_row("{bar v.1}{bar v.2}", "100 0", "██████");
	load_screen("", "row = 33% {bar v}", "33");
	assert_string_equal(first_page(14, 1), "33% ███▍");
}

TEST(a_graph_has_the_newest_reading_on_the_right_and_a_gap_for_a_failure)
{
	load_screen("", "row = |{graph v 0 8}|", NULL);
	assert_string_equal(first_page(7, 1), "|--   |");
	for (const char *digit = "12338"; *digit; digit++)
		values_set(&values, 0, (char[]){ *digit, 0 }, 0);
	values_fail(&values, 0);
	values_set(&values, 0, "4", 0);
	assert_string_equal(first_page(7, 1), "|▃▃█ ▄|");
	assert_int_equal(cells_width(first_page(60, 1)), 60);
}

TEST(a_values_text_stays_text)
{
	assert_row("{v}", "{time}{>}", "{time}{>}");
	assert_row("{v}|", "\033[31mred\033]0;unended", "red|");
	assert_row("{v}|", "a\rb\ac\xc2\x9b", "abc|");
}

TEST(a_value_of_the_users_takes_the_place_of_a_built_in_one)
{
	assert_true(try_to_load(
		"[Screen s]\nROW = {time}{cpu}{disk}\n[VALUE Time]\nfile = f\n[value cpu]\n"
		"command = c"));
	values_set(&values, 0, "t", 0);
	values_set(&values, 1, "1.25", 0);
	values_set(&values, 2, "41.700", 0);
	assert_string_equal(first_page(16, 1), "t1.2542");
}

TEST(a_width_aligns_and_cuts_text_but_never_a_number)
{
	static const char *const cases[][3] = {
		{ "5", "42", "   42" },
		{ "5", "ab", "ab   " },
		{ "<5", "42", "42   " },
		{ ">5", "żó", "   żó" },
		{ "^6", "abc", " abc  " },
		{ "03", "7", "007" },
		{ "04", "-7", "-007" },
		{ "+6.1", "3.14", "  +3.1" },
		{ "+6.1", "-3.14", "  -3.1" },
		{ "+", "0.50", "+0.5" },
		{ "+.1", "-0.04", "-0.0" },
		{ "<03", "7", "007" },
		{ "03", "ab", "ab " },
		{ "3", "abcdef", "abc" },
		{ "3", "12345", "12345" },
		{ "2.1", "99.96", "100.0" },
		{ "3", "100%", "100%" },
		{ "5", "7%", "   7%" },
		{ "6", "99 Luftballons", "99 Luf" },
		{ "3", "1000.5 Percent", "1000.5" },
		{ "3", "a₽", "a  " },
		{ "3", "\033[1mabcd\033[0m", "abc" },
		{ "3", NULL, "-- " },
		{ "5.1", "N/A", "N/A  " },
	};
	char row[32], wanted[32];

	for (int i = 0; i < COUNT(cases); i++) {
		snprintf(row, sizeof row, "|{v:%s}|", cases[i][0]);
		snprintf(wanted, sizeof wanted, "|%s|", cases[i][2]);
		assert_row(row, cases[i][1], wanted);
	}
}

TEST(seconds_and_bytes_are_shown_as_the_built_in_values_are)
{
	assert_row("{v:duration}", "273120.9 Seconds", "3d 03:52");
	assert_row("{v:duration:>9}|", "-300", "-0d 00:05|");
	assert_row("{v:bytes}", "1536", "1.5K");
	assert_row("{v:bytes:>5}|{v:bytes:2}", "999", " 999B|999B");
	assert_row("{v:bytes} {v:duration}", "N/A", "N/A N/A");
	assert_row("{v:bytes}", "1e30", "9e+11E");
	assert_string_equal(row_with("{v:bytes}", "2048 kB", "scale = 1024"), "2.0M");
	load("[screen s]\nrow = {uptime:duration}|{rx:>5}|{cpu:03}");
	values_set(&values, 0, "3d 04:12", 0);
	values_set(&values, 1, "2048.000", 0);
	values_set(&values, 2, "6.700", 0);
	assert_string_equal(first_page(20, 1), "3d 04:12| 2.0K|007");
}

TEST(a_moment_is_shown_in_local_time)
{
	static const char *const cases[][2] = {
		{ "1798106400", "24 11:00" },
		{ "1798106400.7", "24 11:00" },
		{ "2026-12-24T10:00:00Z", "24 11:00" },
		{ "2026-12-24T10:00:00.123+00:00", "24 11:00" },
		{ "2026-12-24 06:30:00 -0330", "24 11:00" },
		{ "20261224T100000Z", "24 11:00" },
		{ "2026-07-01T10:00Z", "01 12:00" },
		{ "2026-07-01T10:00", "01 10:00" },
		{ "2026-12-24", "24 00:00" },
		{ "never", "never" },
		{ "Dec 24", "Dec 24" },
		{ "24-12-26", "24-12-26" },
		{ "1e18", "1e18" },
		{ "2026-12-24 10:00 PST", "2026-12-24 10:00 PST" },
	};

	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0", 1);
	tzset();
	for (int i = 0; i < COUNT(cases); i++)
		assert_row("{v:%d %H:%M}", cases[i][0], cases[i][1]);
	assert_string_equal(row_with("{v:%H}", "1798106400000", "scale = 0.001"), "11");
	setenv("TZ", "UTC", 1);
	tzset();
}

TEST(an_if_chooses_a_part_of_a_row)
{
	static const char row[] = "<{if v}{if v > 5}big{else}small{end}{else}none{end}>";

	assert_row(row, "6", "<big>");
	assert_row(row, "5", "<small>");
	assert_row(row, "", "<none>");
	assert_row(row, NULL, "<none>");
	assert_row("{IF v.1 > {v.2}}up{END}.", "3 2", "up.");
	assert_row("{if v.1 > {v.2}}up{end}.", "2 3", ".");
	assert_row("a{if v >= 7:00}{>}{end}b", "10:00", "a          b");
	assert_row("a{if v >= 7:00}{>}{end}b", "6:00", "ab");
}

TEST(values_may_have_the_names_of_the_newer_words)
{
	load("[screen s]\nrow = {end}{else}{big}{if}{scroll}{if end}{end.1}{end}{bar big}\n"
	     "[value end]\nfile = f\n[value else]\nfile = f\n[value big]\nfile = f\n"
	     "[value if]\nfile = f\n[value scroll]\nfile = f");
	for (int i = 0; i < config->value_count; i++)
		values_set(&values, i, (char[]){ (char)('1' + i), '\0' }, 0);
	assert_string_equal(first_page(6, 1), "123451");
}

static const char *marks_of(enum mark_kind kind, int width, int height)
{
	static char text[512];
	const struct drawing *drawing = draw_first_page(width, height);

	*text = '\0';
	for (const struct mark *mark = drawing->marks; mark < drawing->marks + drawing->count;
	     mark++)
		if (mark->kind == kind)
			words_append(text, sizeof text, "%d,%d+%d=%d%s ", mark->x, mark->y,
				     mark->width, mark->amount, mark->text ? mark->text : "");
	return text;
}

TEST(a_value_scrolls_in_the_spare_room_and_a_gap_gives_way_to_it)
{
	load_screen("", "row = >{scroll v} {time}\nspeed = 2", "a long song title");
	assert_string_equal(first_page(12, 1), ">a lon 13:05");
	assert_string_equal(marks_of(MARK_WINDOW, 12, 1), "2,1+5=4a long song title ");
	assert_int_equal(drawing_scroll_time(draw_first_page(12, 1)), 8 + (17 + 2) * 4);
	assert_string_equal(first_page(7, 1), ">a long song title 13:05");
	assert_row("{>}{scroll v}{>}|", "abc", "    abc    |");
	assert_row("{scroll v}{>}|", "abcdefghijklmnop", "abcdefghijk|");
	assert_row("{scroll v.1}{bar v.2}", "abcdefghij 100", "abcdef██████");
	load_screen("", "row = x\nspeed = 16", NULL);
	assert_string_equal(marks_of(MARK_ROW, 12, 1), "1,1+12=-2x ");
}

TEST(big_digits_cover_their_columns_of_every_row)
{
	load_screen("", "row = {>}{big time}{>}\nrow = abcdefghijklmnop", NULL);
	assert_string_equal(marks_of(MARK_DIGIT, 16, 2),
			    "2,1+3=1 5,1+3=3 8,1+1=10 9,1+3=0 12,1+3=5 ");
	assert_string_equal(first_page(16, 2), "  1  3 : 0  5\na             op");
	load_screen("", "row = {big v:5.1}°", "-2.5");
	assert_string_equal(first_page(12, 4), "   - 2   5 °\n\n\n       .");
	load_screen("", "row = {big v}|", NULL);
	assert_string_equal(first_page(12, 2), "--|\n");
}

TEST(digits_that_have_no_room_to_be_big_are_plain)
{
	load_screen("", "row = {>}{big time}", NULL);
	assert_string_equal(first_page(12, 2), "       13:05\n");
	assert_string_equal(first_page(16, 1), "           13:05");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FILE_CASE(a_field_is_a_line_or_a_part_of_one),
		FILE_CASE(a_row_runs_to_the_end_of_its_line),
		FILE_CASE(numbers_are_scaled_and_rounded_and_other_text_is_left_alone),
		FILE_CASE(spare_room_is_shared_equally),
		FILE_CASE(a_bar_fills_the_spare_room),
		FILE_CASE(a_graph_has_the_newest_reading_on_the_right_and_a_gap_for_a_failure),
		FILE_CASE(a_values_text_stays_text),
		FILE_CASE(a_value_of_the_users_takes_the_place_of_a_built_in_one),
		FILE_CASE(a_width_aligns_and_cuts_text_but_never_a_number),
		FILE_CASE(seconds_and_bytes_are_shown_as_the_built_in_values_are),
		FILE_CASE(a_moment_is_shown_in_local_time),
		FILE_CASE(an_if_chooses_a_part_of_a_row),
		FILE_CASE(values_may_have_the_names_of_the_newer_words),
		FILE_CASE(a_value_scrolls_in_the_spare_room_and_a_gap_gives_way_to_it),
		FILE_CASE(big_digits_cover_their_columns_of_every_row),
		FILE_CASE(digits_that_have_no_room_to_be_big_are_plain),
	};

	setenv("TZ", "UTC", 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
