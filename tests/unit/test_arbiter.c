/* Whose screen shows, and when. */
#include "tests/unit/expect.h"

static void add(int peer, const char *name, const char *options)
{
	run_as(peer,
	       "hello\nscreen_add %s\nscreen_set %s -heartbeat off %s\nwidget_add %s w "
	       "string\nwidget_set %s w 1 1 %s",
	       name, name, options, name, name, name);
}

static char shown(void)
{
	return *simulation_picture(simulation);
}

/* The first cell of the glass, once a second. */
static const char *timeline(int seconds)
{
	static char letters[32];

	for (int i = 0; i < seconds; i++) {
		letters[i] = shown();
		simulation_wait(simulation, SECOND);
	}
	letters[seconds] = '\0';
	return letters;
}

TEST(a_class_rotates_by_each_screens_duration)
{
	start_simulation("%s", "");
	add(0, "a", "");
	add(1, "b", "-duration 8");
	add(2, "c", "-priority background");
	assert_string_equal(timeline(11), "aaaabaaaaba");
	assert_string_equal(simulation_receive(simulation, 1),
			    "listen b\nignore b\nlisten b\nignore b\n");
	assert_string_equal(simulation_receive(simulation, 2), "");
}

TEST(only_the_highest_class_shows_and_alerts_do_not_rotate)
{
	static const char *const rising[] = { "background", "info", "foreground", "alert",
					      "input" };
	char options[32];

	start_simulation("%s", "");
	for (int i = 0; i < COUNT(rising); i++) {
		snprintf(options, sizeof options, "-priority %s", rising[i]);
		add(0, (char[]){ (char)('a' + i), '\0' }, options);
		assert_int_equal(shown(), 'a' + i);
	}
	run("screen_set e -priority alert");
	assert_string_equal(timeline(6), "dddddd");
}

TEST(numbers_are_priorities)
{
	start_simulation("%s", "");
	add(0, "a", "-priority 192");
	add(0, "b", "-priority 191");
	add(0, "c", "-priority 65");
	assert_string_equal(timeline(9), "bbbbccccb");
	run("screen_set a -priority 64");
	assert_string_equal(timeline(6), "aaaaaa");
}

TEST(a_timeout_counts_only_while_the_screen_shows)
{
	start_simulation("%s", "");
	add(0, "a", "-duration 16");
	add(1, "b", "-duration 16 -timeout 24");
	assert_string_equal(timeline(11), "aabbaabaaaa");
	assert_has(send_lines_as(1, "screen_del b"), "Unknown screen id");
}

TEST(all_that_a_client_owned_goes_with_it)
{
	start_simulation("%s", "");
	add(0, "a", "");
	add(1, "b", "-priority alert");
	run_as(1, "client_add_key -exclusively F1\nbacklight off");
	assert_false(simulation->glass.levels.lit);
	simulation_hang_up(simulation, 1);
	assert_string_equal(send_lines("client_add_key -exclusively F1"),
			    "success\nignore a\nlisten a\n");
	assert_true(simulation->glass.levels.lit);
}

TEST(a_screen_that_does_not_show_costs_no_composition_and_a_still_one_no_timer)
{
	start_simulation("%s", "");
	add(0, "a", "-priority foreground");
	add(1, "b", "");
	uint64_t before = simulation->hub->compositions;
	run_as(1, "widget_set b w 1 1 changed\nscreen_set b -name B\nbacklight off");
	run("widget_set a w 1 1 a");
	assert_int_equal(simulation->hub->compositions, before);
	assert_true(simulation->next_change == NEVER);
}

TEST(the_servers_own_screens_fit_8x1)
{
	simulation = simulation_create("[panel]\nmodel = dm0811");
	assert_shows(" lcdmux ");
	run("hello\nscreen_add s\nscreen_set s -priority hidden");
	assert_shows("C:1 S:1 ");
	hub_say_goodbye(simulation->hub, simulation->now);
	simulation_wait(simulation, 0);
	assert_shows("Goodbye ");
}

TEST(the_server_screen_takes_a_turn_or_stays_blank)
{
	start_simulation("[screens]\nserver_screen = on");
	add(0, "a", "");
	assert_string_equal(timeline(9), "    aaaa ");
	assert_shows("     lcdmux     | Cli: 1  Scr: 1 ");
	start_simulation("[screens]\nserver_screen = blank");
	assert_shows("                |                ");
}

TEST(keys_that_nobody_takes_step_pause_and_scroll)
{
	start_simulation("%s", "");
	add(0, "a", "");
	add(0, "b", "");
	add(0, "c", "-hgt 3");
	press("Right");
	assert_int_equal(shown(), 'b');
	press("Left Left Enter");
	press("Down");
	assert_string_equal(timeline(6), "      ");
	press("Up Enter");
	assert_string_equal(timeline(6), "ccccaa");
}

TEST(keys_go_to_the_screen_then_the_exclusive_then_the_shown_client)
{
	start_simulation("%s", "");
	add(0, "a", "-priority foreground");
	add(1, "b", "");
	run("client_add_key Up");
	run_as(1, "client_add_key -shared Up Down\nclient_add_key -exclusively F1");
	run_as(CONTROL_SESSION, "press Up\npress Down\npress F1");
	assert_string_equal(simulation_receive(simulation, 0), "key Up\n");
	assert_string_equal(simulation_receive(simulation, 1), "key F1\n");
	run("key_add a F1");
	run_as(CONTROL_SESSION, "press F1");
	assert_string_equal(simulation_receive(simulation, 0), "key F1 a\n");
	assert_string_equal(simulation_receive(simulation, 1), "");
}

TEST(an_interrupted_screen_goes_on_with_the_rest_of_its_turn)
{
	char seen[16] = "";

	start_simulation("%s", "");
	add(0, "a", "");
	add(0, "b", "");
	add(0, "c", "");
	for (int i = 0; i < 12; i++) {
		seen[i] = shown();
		simulation_wait(simulation, SECOND);
		add(1, "x", "-priority alert -timeout 2");
		simulation_wait(simulation, 2 * TICK);
	}
	assert_string_equal(seen, "aaaabbbbcccc");
}

TEST(a_screen_that_comes_down_from_alert_takes_no_others_turn)
{
	start_simulation("%s", "");
	add(0, "a", "");
	add(0, "b", "");
	add(1, "x", "-priority alert");
	run_as(1, "screen_set x -priority info");
	assert_string_equal(timeline(12), "aaaabbbbxxxx");
}

TEST(a_screen_that_shrinks_is_not_left_scrolled_past_its_end)
{
	start_simulation("[panel]\nsize = 8x2");
	add(0, "a", "-hgt 6");
	press("Down Down Down Down");
	assert_shows("        |        ");
	run("screen_set a -hgt 2");
	assert_shows("a       |        ");
}

TEST(a_notice_tells_when_the_rotation_stops_and_starts)
{
	start_simulation("[panel]\nsize = 8x2");
	add(0, "a", "");
	press("Enter");
	simulation_wait(simulation, SECOND - 1);
	assert_shows("a       |  | Hold");
	simulation_wait(simulation, 1);
	assert_shows("a       |        ");
	press("Enter");
	assert_shows("a       || Rotate");
}

static bool is_lit_at_exit(const char *settings, const char *command)
{
	start_simulation("[screens]\n%s", settings);
	run("screen_add s\n%s", command);
	simulation_wait(simulation, 14 * TICK); /* where a blink is dark */
	hub_say_goodbye(simulation->hub, simulation->now);
	simulation_wait(simulation, 0);
	return simulation->glass.levels.lit;
}

TEST(the_light_at_exit_stays_as_it_was_unless_a_setting_chooses)
{
	assert_false(is_lit_at_exit("", "backlight off"));
	assert_false(is_lit_at_exit("", "screen_set s -backlight off"));
	assert_false(is_lit_at_exit("backlight_timeout = 1s", "noop"));
	assert_true(is_lit_at_exit("", "backlight blink"));
	assert_true(is_lit_at_exit("exit_backlight = on\nbacklight_timeout = 1s", "backlight off"));
	assert_false(is_lit_at_exit("exit_backlight = off\nbacklight = on", "noop"));
}

TEST(a_wide_goodbye_shows_from_its_start)
{
	start_simulation("[panel]\nsize = 8x1\n[screens]\ngoodbye = Thanks for using it");
	hub_say_goodbye(simulation->hub, simulation->now);
	simulation_wait(simulation, 10 * TICK);
	assert_shows("Thanks f");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_class_rotates_by_each_screens_duration),
		CASE(only_the_highest_class_shows_and_alerts_do_not_rotate),
		CASE(numbers_are_priorities),
		CASE(a_timeout_counts_only_while_the_screen_shows),
		CASE(all_that_a_client_owned_goes_with_it),
		CASE(a_screen_that_does_not_show_costs_no_composition_and_a_still_one_no_timer),
		CASE(the_servers_own_screens_fit_8x1),
		CASE(the_server_screen_takes_a_turn_or_stays_blank),
		CASE(keys_that_nobody_takes_step_pause_and_scroll),
		CASE(keys_go_to_the_screen_then_the_exclusive_then_the_shown_client),
		CASE(an_interrupted_screen_goes_on_with_the_rest_of_its_turn),
		CASE(a_screen_that_comes_down_from_alert_takes_no_others_turn),
		CASE(a_screen_that_shrinks_is_not_left_scrolled_past_its_end),
		CASE(a_notice_tells_when_the_rotation_stops_and_starts),
		CASE(the_light_at_exit_stays_as_it_was_unless_a_setting_chooses),
		CASE(a_wide_goodbye_shows_from_its_start),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
