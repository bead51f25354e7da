/* Kept messages: their turns, their pace, and their fit on another panel. */
#include "daemon/server/messages/message_file.h"
#include "tests/unit/expect.h"

static void keep_alert(const char *name)
{
	run_as(CONTROL_SESSION,
	       "hello\nscreen_add s\nscreen_set s -priority alert -heartbeat off -duration 8\n"
	       "widget_add s w string\nwidget_set s w 1 1 %1$s\nkeep %1$s",
	       name);
}

/* The first letter on the glass, in each of so many seconds. */
static const char *first_letters(int seconds)
{
	static char seen[32];

	memset(seen, 0, sizeof seen);
	for (int i = 0; i < seconds; i++) {
		seen[i] = *simulation_picture(simulation);
		simulation_wait(simulation, SECOND);
	}
	return seen;
}

TEST(kept_alerts_take_turns_in_the_order_in_which_they_came)
{
	start_simulation("%s", "");
	keep_alert("a");
	keep_alert("b");
	keep_alert("c");
	assert_string_equal(first_letters(7), "cabcabc");
	keep_alert("b");
	assert_string_equal(first_letters(6), "abcabc");
}

TEST(of_a_clients_alerts_the_first_stays)
{
	start_simulation("%s", "");
	for (int name = 'a'; name <= 'b'; name++)
		run("screen_add %1$c\nscreen_set %1$c -priority alert -heartbeat off -duration 8\n"
		    "widget_add %1$c w string\nwidget_set %1$c w 1 1 %1$c",
		    name);
	assert_string_equal(first_letters(4), "aaaa");
}

/* The ticks for which the beginning of the text stands, once it has come. */
static int ticks_at_beginning(void)
{
	int ticks = 0;

	for (int i = 0; i < 200 && *simulation_picture(simulation) != 'A'; i++)
		simulation_wait(simulation, TICK);
	for (; ticks < 200 && *simulation_picture(simulation) == 'A'; ticks++)
		simulation_wait(simulation, TICK);
	return ticks;
}

TEST(a_resting_marquee_stands_for_a_second_each_time_round_and_a_plain_one_does_not)
{
	start_with_screen("8x1");
	run("widget_add s w scroller\nwidget_set s w 1 1 8 1 m+ 2 Abcdefghijkl");
	for (int round = 0; round < 3; round++)
		assert_in_range(ticks_at_beginning(), 8, 10);
	run("widget_set s w 1 1 8 1 m 2 Abcdefghijkl");
	assert_int_equal(ticks_at_beginning(), 2);
}

static void restore(const char *screens)
{
	char text[1024];
	struct error error;

	snprintf(text, sizeof text, "lcdmux-message 1\nmessage m boot -1 0 0 m\n%send\n", screens);

	FILE *file = fmemopen(text, strlen(text), "r");
	assert_int_equal(message_file_read(file, &simulation->hub->messages, "boot", &error),
			 MESSAGE_RESTORED);
	fclose(file);
	simulation_wait(simulation, 0);
}

/* Three right-aligned lines, a, b and c, as "lcdmux show" leaves them on a 20x4. */
static const char three_lines[] = "screen page1 foreground -1 20 4 8 1 0 0 0 1 1\n"
				  "widget 1 scroller 20 1 20 1 0 0 0 109 2 61 \"\"\n"
				  "widget 2 scroller 20 2 20 2 0 0 0 109 2 62 \"\"\n"
				  "widget 3 scroller 20 3 20 3 0 0 0 109 2 63 \"\"\n";

TEST(a_message_from_a_larger_panel_is_paged_and_aligned_anew)
{
	start_simulation("[panel]\nsize = 8x2\n[screens]\nduration = 1s");
	restore(three_lines);
	for (int round = 0; round < 2; round++) {
		assert_shows("       a|       b");
		while (strchr(simulation_picture(simulation), 'a'))
			simulation_wait(simulation, TICK);
		assert_shows("       c|        ");
		while (strchr(simulation_picture(simulation), 'c'))
			simulation_wait(simulation, TICK);
	}
}

TEST(pages_from_a_smaller_panel_are_joined)
{
	start_simulation("[panel]\nsize = 10x2");
	restore("screen page1 foreground -1 8 1 24 1 0 0 0 1 1\n"
		"widget 1 scroller 1 1 8 1 0 0 0 109 2 61 \"\"\n"
		"screen page2 foreground -1 8 1 24 1 0 0 0 1 1\n"
		"widget 1 scroller 1 1 8 1 0 0 0 109 2 62 \"\"\n");
	assert_shows("a         |b         ");
	assert_int_equal(simulation->hub->scene->screen_count, 1);
}

TEST(a_screen_that_a_script_has_kept_loses_its_empty_rows)
{
	start_simulation("[panel]\nsize = 8x2");
	restore("screen own foreground -1 20 4 8 1 0 0 0 1 1\n"
		"widget w string 1 1 0 0 0 0 0 0 0 61 \"\"\n");
	assert_string_equal(first_letters(12), "aaaaaaaaaaaa");
	for (int tick = 0; tick < 64; tick++, simulation_wait(simulation, TICK))
		assert_shows("a       |        ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(kept_alerts_take_turns_in_the_order_in_which_they_came),
		CASE(of_a_clients_alerts_the_first_stays),
		CASE(a_resting_marquee_stands_for_a_second_each_time_round_and_a_plain_one_does_not),
		CASE(a_message_from_a_larger_panel_is_paged_and_aligned_anew),
		CASE(pages_from_a_smaller_panel_are_joined),
		CASE(a_screen_that_a_script_has_kept_loses_its_empty_rows),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
