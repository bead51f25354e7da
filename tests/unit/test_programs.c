/* What a program that drives a panel of its own shows while it runs, and what it leaves. */
#include "tests/unit/expect.h"

/* Each peer is a process on the control socket. A text of "" makes its picture blank. */
static void draw(int peer, const char *name_and_run, const char *text)
{
	simulation->peers[peer].on_control_socket = true;
	send_lines_as(peer, "hello\nscreen_add s\nwidget_add s w string");
	run_as(peer,
	       "widget_set s w 1 1 \"%s\"\nscreen_set s -heartbeat off -duration 8 -priority %s\n"
	       "leave %s",
	       text, *text ? "info" : "idle", name_and_run);
}

static void draw_dark(int peer, const char *name_and_run)
{
	draw(peer, name_and_run, "");
	run_as(peer, "screen_set s -backlight off");
}

static void end(int peer)
{
	simulation_hang_up(simulation, peer);
	simulation_wait(simulation, 0);
}

/* The first letter on the glass, in each of four seconds. */
static const char *letters(void)
{
	static char seen[5];

	for (int i = 0; i < 4; i++) {
		seen[i] = *simulation_picture(simulation);
		simulation_wait(simulation, SECOND);
	}
	return seen;
}

static int message_count(void)
{
	return simulation->hub->messages.index.count;
}

TEST(the_last_picture_stays_until_the_next_run_replaces_it)
{
	start_simulation("%s", "");
	draw(1, "clock 1", "a");
	assert_int_equal(message_count(), 0);
	end(1);
	assert_string_equal(letters(), "aaaa");
	draw(1, "clock 2", "b");
	assert_string_equal(letters(), "bbbb");
	end(1);
	assert_int_equal(message_count(), 1);
	run_as(CONTROL_SESSION, "clear clock");
	assert_lacks(letters(), "b");
}

TEST(programs_of_one_name_take_turns_and_one_that_ends_hides_nothing)
{
	start_simulation("%s", "");
	draw(1, "main 1", "a");
	draw(2, "main 2", "b");
	assert_string_equal(letters(), "baba");
	simulation_wait(simulation, SECOND);
	end(2);
	draw(1, "main 1", "c");
	assert_string_equal(letters(), "cbcb");
	end(1);
	assert_string_equal(letters(), "cccc");
}

TEST(the_processes_of_one_run_have_one_picture)
{
	start_simulation("%s", "");
	draw(1, "main 1", "p");
	draw(2, "main 1", "c");
	assert_string_equal(letters(), "cccc");
	end(2);
	assert_string_equal(letters(), "cccc");
	draw(1, "main 1", "q");
	assert_string_equal(letters(), "qqqq");
	draw(2, "main 1", "d");
	end(2);
	end(1);
	assert_string_equal(letters(), "dddd");
}

TEST(a_blank_picture_shows_only_when_nothing_else_does_and_only_the_latest_is_kept)
{
	start_simulation("%s", "");
	draw(1, "first 1", "");
	end(1);
	draw_dark(1, "second 2");
	assert_string_equal(letters(), "    ");
	assert_false(simulation->glass.levels.lit);
	end(1);
	assert_int_equal(message_count(), 1);
	run("screen_add s\nscreen_set s -priority background\nwidget_add s w string\n"
	    "widget_set s w 1 1 x");
	assert_string_equal(letters(), "xxxx");
	assert_true(simulation->glass.levels.lit);
	run("screen_del s");
	assert_string_equal(letters(), "    ");
	assert_false(simulation->glass.levels.lit);
}

TEST(a_picture_that_goes_blank_later_wins_over_an_older_blank_one)
{
	start_simulation("%s", "");
	draw_dark(1, "dark 1");
	draw(2, "lit 2", "a");
	draw(2, "lit 2", "");
	assert_string_equal(letters(), "    ");
	assert_true(simulation->glass.levels.lit);
}

TEST(the_first_text_shows_at_once_and_later_ones_wait_their_turn)
{
	start_simulation("%s", "");
	draw(1, "other 1", "o");
	draw(2, "main 2", "");
	draw(2, "main 2", "a");
	assert_string_equal(letters(), "aoao");
	simulation_wait(simulation, SECOND);
	draw(2, "main 2", "");
	draw(2, "main 2", "b");
	assert_string_equal(letters(), "obob");
}

TEST(what_is_left_is_within_the_limit_of_messages_and_keep_still_works)
{
	start_simulation("[limits]\nclients = 1");
	draw(1, "a 1", "a");
	run_as(1, "keep other");
	end(1);
	draw(1, "b 2", "b");
	end(1);
	assert_int_equal(message_count(), 1);
	assert_string_equal(letters(), "aaaa");
}

TEST(a_character_of_the_private_plane_is_a_code_of_the_rom)
{
	start_with_screen("8x1");
	run("widget_add s w string\nwidget_set s w 1 1 \U001000e7\U00100085\U00100001\U00100100");
	simulation_picture(simulation);
	assert_int_equal(simulation->glass.cells[0][0].code, 0xe7);
	assert_int_equal(simulation->glass.cells[0][1].code, 0x85);
	assert_int_equal(simulation->glass.cells[0][2].code, ' ');
	assert_int_equal(simulation->glass.cells[0][3].code, '?');
}

TEST(panel_tells_what_a_program_must_know_of_the_real_one)
{
	start_simulation("[panel]\nsize = 16x1\nrom = a02\n[screens]\nencoding = raw");
	assert_string_equal(send_lines("panel"), "panel a02 split raw 0\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(the_last_picture_stays_until_the_next_run_replaces_it),
		CASE(programs_of_one_name_take_turns_and_one_that_ends_hides_nothing),
		CASE(the_processes_of_one_run_have_one_picture),
		CASE(a_blank_picture_shows_only_when_nothing_else_does_and_only_the_latest_is_kept),
		CASE(a_picture_that_goes_blank_later_wins_over_an_older_blank_one),
		CASE(the_first_text_shows_at_once_and_later_ones_wait_their_turn),
		CASE(what_is_left_is_within_the_limit_of_messages_and_keep_still_works),
		CASE(a_character_of_the_private_plane_is_a_code_of_the_rom),
		CASE(panel_tells_what_a_program_must_know_of_the_real_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
