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

static void restore_with(const char *heading, const char *screens)
{
	char text[1024];
	struct error error;

	snprintf(text, sizeof text, "lcdmux-message %s\n%send\n", heading, screens);

	FILE *file = fmemopen(text, strlen(text), "r");
	assert_int_equal(message_file_read(file, &simulation->hub->messages, "boot", &error),
			 MESSAGE_RESTORED);
	fclose(file);
	simulation_wait(simulation, 0);
}

#define FORMAT_1 "1\nmessage m boot -1 0 0 m"
#define FORMAT_2 "2\nmessage m boot -1 0 0 m"

static void restore(const char *screens)
{
	restore_with(FORMAT_1, screens);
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

/* What the daemon would store of its only message, from the first screen on. */
static const char *stored_screens(void)
{
	static char text[1024];
	FILE *file = fmemopen(text, sizeof text, "w");

	message_file_write(file, LIST_FIRST(&simulation->hub->messages.list), "boot");
	fclose(file);
	*strstr(text, "end\n") = '\0';
	return strstr(text, "screen ");
}

#define PAGE(id, left, size) "screen \"" id "\" \"info\" " left " " size " 0 1 0 0 0 1 1\n"
#define LINE(id, x) "widget \"" id "\" \"scroller\" " x " 1 16 1 0 0 0 109 2 \"61\" \"\"\n"

TEST(a_message_that_is_not_lines_stays_exactly_as_it_was)
{
	static const char *const cases[][2] = {
		{ FORMAT_2, PAGE("page1", "-1", "16 2") LINE("1", "1") },
		{ FORMAT_2 "\nlines left", PAGE("page1", "5000000000", "16 2") LINE("1", "1") },
		{ FORMAT_1, PAGE("page1", "5000000000", "16 2") LINE("1", "1") },
		{ FORMAT_1 "other", PAGE("page1", "-1", "16 2") LINE("1", "1") },
		{ FORMAT_1, PAGE("page1", "-1", "16 2") LINE("1", "3") },
		{ FORMAT_1, PAGE("page1", "-1", "16 2") LINE("w", "1") },
		{ FORMAT_1, PAGE("page2", "-1", "16 6") LINE("1", "1") },
		{ FORMAT_1, PAGE("page1", "-1", "16 2") LINE("1", "1") PAGE("page2", "-1", "16 2")
				    LINE("1", "1") },
	};
	static const char *const sizes[] = { "16x2", "20x4", "8x1" };

	for (int i = 0; i < COUNT(cases); i++) {
		for (int j = 0; j < COUNT(sizes); j++) {
			start_simulation("[panel]\nsize = %s", sizes[j]);
			restore_with(cases[i][0], cases[i][1]);
			assert_string_equal(stored_screens(), cases[i][1]);
		}
	}
}

TEST(only_the_message_that_follows_the_word_lines_is_lines)
{
	start_simulation("%s", "");
	run_as(CONTROL_SESSION, "hello\nlines right\nscreen_add s\nkeep a");
	assert_true(LIST_FIRST(&simulation->hub->messages.list)->form.is_lines);
	run_as(CONTROL_SESSION, "hello\nscreen_add s\nkeep a");
	assert_false(LIST_FIRST(&simulation->hub->messages.list)->form.is_lines);
	assert_has(send_lines_as(CONTROL_SESSION, "lines middle"), "left, center or right");
}

TEST(lines_are_hurried_for_the_time_that_is_left_of_them)
{
	start_simulation("[panel]\nsize = 8x1");
	simulation_wait(simulation, 100 * SECOND);
	run("noop");
	restore_with("2\nmessage m boot 103000000000 0 0 m\nlines left", three_lines);
	assert_string_equal(first_letters(3), "abc");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(kept_alerts_take_turns_in_the_order_in_which_they_came),
		CASE(of_a_clients_alerts_the_first_stays),
		CASE(a_resting_marquee_stands_for_a_second_each_time_round_and_a_plain_one_does_not),
		CASE(a_message_from_a_larger_panel_is_paged_and_aligned_anew),
		CASE(pages_from_a_smaller_panel_are_joined),
		CASE(a_message_that_is_not_lines_stays_exactly_as_it_was),
		CASE(only_the_message_that_follows_the_word_lines_is_lines),
		CASE(lines_are_hurried_for_the_time_that_is_left_of_them),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
