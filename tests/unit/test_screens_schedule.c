/* When "lcdmux screens" reads its values and turns its pages, on a simulated clock. */
#include "clients/screens/slots.h"
#include "clients/screens/wall_clock.h"
#include "tests/unit/screens_file.h"

static struct schedule schedule;
static struct pages pages;
static struct slots slots;
static int64_t now, next_step;

/* "+a1 -a3" says that a was started at 1 s and stopped at 3 s. */
static char history[4096];

static void note(char sign, int value)
{
	words_append(history, sizeof history, "%s%c%s%g", *history ? " " : "", sign,
		     config->values[value].name, (double)now / SECOND - 1000);
}

static bool start(void *context UNUSED, int value, struct error *error UNUSED)
{
	note('+', value);
	return true;
}

static void stop(void *context UNUSED, int value, struct error *reason UNUSED)
{
	note('-', value);
}

static void step(void)
{
	do {
		if (values.pages_may_change)
			pages_update(&pages);

		int64_t turn_ends = slots_turn(&slots, now);
		slots_update(&slots);
		for (struct ring *ring = slots.rings; ring < slots.rings + PRIORITIES; ring++)
			for (int i = 0; i < ring->count; i++)
				ring->slots[i].sent.exists = true;
		schedule_begin_round(&schedule);
		slots_ask_for_values(&slots, &schedule);
		next_step = schedule_run(&schedule, now);
		next_step = MIN(next_step, turn_ends);
	} while (values.pages_may_change);
}

static void begin(const char *text, int height)
{
	load(text);
	schedule_init(&schedule, &values, (struct schedule_owner){ start, stop, NULL });
	pages_init(&pages, &values, height);
	slots_init(&slots, &pages);
	*history = *log_lines = '\0';
	now = 1000 * SECOND;
	step();
}

static int finish(void **state UNUSED)
{
	slots_finish(&slots);
	schedule_finish(&schedule);
	return unload(NULL);
}

static void end(int value, const char *text, const char *problem)
{
	schedule_end(&schedule, value, (struct outcome){ .text = text, .problem = problem }, now);
	step();
}

/* With an answer, each reading ends at once. It steps only when the schedule has asked for it. */
static void wait_seconds(double seconds, const char *answer)
{
	int64_t until = now + (int64_t)(seconds * SECOND);

	for (;;) {
		for (int i = 0; answer && i < config->value_count; i++)
			while (schedule.readings[i].is_running)
				end(i, answer, NULL);
		if (next_step > until)
			break;
		now = MAX(now, next_step);
		step();
	}
	now = until;
}

static const char *take_history(void)
{
	static char taken[sizeof history];

	memcpy(taken, history, sizeof taken);
	*history = '\0';
	return taken;
}

static void show(const char *id)
{
	slots_note_shown(&slots, id);
	step();
}

TEST(a_value_keeps_its_beat_and_its_runs_never_overlap)
{
	begin("[value a]\ncommand = c\nevery = 2s\n[screen s]\nrow = {a}", 2);
	wait_seconds(0.5, NULL);
	wait_seconds(3, "x");
	wait_seconds(5.5, NULL);
	wait_seconds(2, "x");
	assert_string_equal(history, "+a0 +a2 +a4 +a9 +a11");
}

TEST(a_timeout_stops_a_reading_and_is_logged_once_as_is_the_recovery)
{
	begin("[value a]\ncommand = c\nevery = 1s\ntimeout = 3s\n[screen s]\nrow = {a}", 2);
	wait_seconds(5, NULL);
	assert_true(values.list[0].state == VALUE_FAILED);
	end(0, "too late", NULL);
	assert_false(values.list[0].state == VALUE_KNOWN);
	wait_seconds(3, NULL);
	end(0, NULL, "killed");
	end(0, NULL, "not found");
	wait_seconds(2, "x");
	assert_string_equal(history, "+a0 -a3 +a5 -a8 +a8 +a9 +a10");
	assert_string_equal(log_lines, "value a: it gave no answer within its timeout of 3 s\n"
				       "value a: it works again\n");
}

TEST(only_the_values_that_are_needed_are_read)
{
	begin("[value a]\nfile = f\n[value b]\nfile = f\n[value c]\nfile = f\n[value w]\nfile = f\n"
	      "[value g]\nfile = f\n[value unused]\nfollow = f\n"
	      "[screen 1]\nrow = {a}\n[screen 2]\nrow = {b}\n[screen 3]\nrow = {c}\n"
	      "[screen 4]\nwhen = w = never\nrow = {graph g}",
	      2);
	wait_seconds(1, "x");
	assert_string_equal(take_history(), "+a0 +b0 +w0 +g0");
	show("page2");
	wait_seconds(4.5, "x");
	assert_has(history, "+c1 ");
	assert_has(history, "+b5");
	assert_lacks(history, "+a");
}

TEST(with_a_still_screen_it_sleeps)
{
	begin("[value a]\nfile = f\n[screen 1]\nrow = one\n[screen 2]\nrow = two\n"
	      "[screen 3]\nrow = {a}",
	      2);
	show("page1");
	assert_true(next_step == NEVER);
	assert_string_equal(history, "");
}

TEST(an_outdated_value_is_read_again_even_if_a_reading_was_under_way)
{
	begin("[value a]\ncommand = c\nevery = 1h\n[screen s]\nrow = {a}", 2);
	wait_seconds(1, NULL);
	schedule_outdate(&schedule, 0);
	step();
	wait_seconds(1, NULL);
	wait_seconds(60, "x");
	assert_string_equal(history, "+a0 +a2");
}

TEST(a_followed_command_starts_again_after_a_growing_delay_and_its_line_expires)
{
	begin("[value a]\nfollow = c\nexpires = 10s\n[screen s]\nrow = {a}", 2);
	for (int i = 0; i < 8; i++) {
		end(0, NULL, "exit status 1");
		wait_seconds((double)(next_step - now) / SECOND, NULL);
	}
	assert_string_equal(take_history(), "+a0 +a1 +a3 +a7 +a15 +a31 +a63 +a123 +a183");
	schedule_take_line(&schedule, 0, "line", now);
	step();
	wait_seconds(9.9, NULL);
	assert_true(values.list[0].state == VALUE_KNOWN);
	wait_seconds(60.1, NULL);
	assert_false(values.list[0].state == VALUE_KNOWN);
	end(0, NULL, NULL);
	wait_seconds(1, NULL);
	assert_string_equal(history, "+a254");
	assert_string_equal(log_lines, "value a: exit status 1\nvalue a: it works again\n");
}

static void fail_and_wait(int times)
{
	for (int i = 0; i < times; i++) {
		end(0, NULL, "failed");
		wait_seconds((double)(next_step - now) / SECOND, NULL);
	}
}

TEST(a_failed_reading_is_tried_again_at_doubling_delays_up_to_its_beat)
{
	begin("[value a]\ncommand = c\nevery = 1m\n[screen s]\nrow = {a}", 2);
	fail_and_wait(6);
	assert_string_equal(take_history(), "+a0 +a5 +a15 +a35 +a75 +a135 +a195");
	wait_seconds(59, "x");
	wait_seconds(1, NULL);
	fail_and_wait(1);
	assert_string_equal(history, "+a255 +a260");
}

TEST(a_value_for_once_is_read_until_it_has_succeeded)
{
	begin("[value a]\ncommand = c\nevery = once\n[screen s]\nrow = {a}", 2);
	fail_and_wait(2);
	end(0, "x", NULL);
	schedule_outdate(&schedule, 0);
	step();
	assert_true(next_step == NEVER);
	assert_string_equal(history, "+a0 +a5 +a15");
}

TEST(the_last_good_reading_stands_until_it_expires)
{
	begin("[value a]\ncommand = c\nevery = 1m\nexpires = 70s\ntimeout = 1h\n"
	      "[screen s]\nrow = {a}{graph a}",
	      2);
	end(0, "50", NULL);
	wait_seconds(60, NULL);
	end(0, NULL, "failed");
	wait_seconds(9.9, NULL);
	assert_string_equal(first_page(5, 1), "50 ▄");
	assert_string_equal(log_lines, "value a: failed\n");
	wait_seconds(0.1, NULL);
	assert_int_equal(values.list[0].state, VALUE_FAILED);
}

static void end_with_age(int seconds)
{
	schedule_end(&schedule, 0, (struct outcome){ "x", NULL, true, seconds * SECOND }, now);
	step();
}

TEST(a_file_is_looked_at_again_when_it_would_be_too_old)
{
	begin("[value a]\nfile = f\nevery = 1h\nexpires = 1m\n[screen s]\nrow = {a}", 2);
	end_with_age(50);
	wait_seconds(10, NULL);
	assert_int_equal(values.list[0].state, VALUE_KNOWN);
	end_with_age(1);
	wait_seconds(59, NULL);
	end_with_age(60);
	assert_int_equal(values.list[0].state, VALUE_FAILED);
	assert_string_equal(history, "+a0 +a10 +a69");
	assert_has(log_lines, "too old, as it was last written 60 s ago");
}

TEST(a_silent_pipeline_gets_one_line_about_buffering)
{
	begin("[value a]\nfollow = a | b\n[value b]\nfollow = a || b\n[value c]\nfollow = a | b\n"
	      "[screen s]\nrow = {a}{b}{c}",
	      2);
	schedule_take_line(&schedule, 2, "line", now);
	wait_seconds(14.9, NULL);
	assert_string_equal(log_lines, "");
	wait_seconds(0.1, NULL);
	assert_has(log_lines, "value a: it has printed no line yet");
	assert_has(log_lines, "buffering");
	wait_seconds(600, NULL);
	assert_string_equal(strchr(log_lines, '\n'), "\n");
}

TEST(beats_fall_on_the_seconds_of_the_clock)
{
	begin("[value a]\nfile = f\nevery = 2s\n[screen s]\nrow = {a}{memory}", 2);
	schedule.epoch = 997300 * MILLISECOND;
	take_history();
	wait_seconds(10, "1");
	assert_string_equal(history, "+a2 +a4.3 +memory5 +a6.3 +memory7.3 +a8.3");
}

TEST(beyond_the_limit_readings_wait_and_each_gets_its_turn)
{
	enum { VALUES = 2 * SCHEDULE_RUNNING_MAX + 10 };
	static char file[VALUES * 80];

	for (int i = 0; i < VALUES; i++)
		words_append(file, sizeof file, "[value v%d]\ncommand = c\nevery = 1s\n", i);
	for (int i = 0; i < VALUES; i++) {
		if (i % 10 == 0)
			words_append(file, sizeof file, "\n[screen %d]\nrow = ", i);
		words_append(file, sizeof file, "{graph v%d}", i);
	}
	begin(file, 2);
	for (int round = 0; round < 2; round++) {
		assert_int_equal(schedule.running, SCHEDULE_RUNNING_MAX);
		now += 2 * SECOND;
		for (int i = 0; i < VALUES; i++)
			if (schedule.readings[i].is_running)
				schedule_end(&schedule, i, (struct outcome){ .text = "1" }, now);
		step();
	}
	for (int i = 0; i < VALUES; i++)
		assert_true(schedule.readings[i].has_run);
}

/* Each as its line and its first row, and with a ! if the daemon is offered it. */
static const char *pages_of(enum priority priority)
{
	static char text[4096];
	const struct ring *ring = &slots.rings[priority];

	*text = '\0';
	for (int i = 0; i < ring->count; i++)
		words_append(text, sizeof text, "%d.%d%s ", ring->slots[i].page.line,
			     ring->slots[i].page.first_row, slots_is_offered(ring, i) ? "!" : "");
	return text;
}

TEST(each_line_has_pages_for_its_rows_while_its_condition_holds)
{
	begin("[value a]\ncommand = c\n[screen s]\nwhen = a.2 != ok\nrow = 1\nrow = 2\nrow = 3\n"
	      "each = a\n[screen t]\neach = a\nrow = {a}\npriority = background",
	      2);
	assert_string_equal(pages_of(PRIORITY_INFO), "");
	end(0, "x bad\n\ny ok\nz bad\n", NULL);
	assert_string_equal(pages_of(PRIORITY_INFO), "0.0! 0.2! 2.0! 2.2! ");
	wait_seconds(5, NULL);
	end(0, NULL, "failed");
	assert_string_equal(pages_of(PRIORITY_INFO), "");
	assert_string_equal(pages_of(PRIORITY_BACKGROUND), "0.0! ");
}

TEST(alerts_are_offered_one_at_a_time_and_turned_only_while_they_show)
{
	begin("[screen s]\npriority = alert\nrow = 1\nrow = 2", 1);
	wait_seconds(60, NULL);
	show("page1");
	wait_seconds(3.9, NULL);
	assert_string_equal(pages_of(PRIORITY_ALERT), "0.0! 0.1 ");
	wait_seconds(0.1, NULL);
	assert_string_equal(pages_of(PRIORITY_ALERT), "0.0 0.1! ");
	show("page2");
	wait_seconds(4, NULL);
	assert_string_equal(pages_of(PRIORITY_ALERT), "0.0! 0.1 ");
}

TEST(a_long_list_does_not_crowd_out_an_alert)
{
	static char lines[4001];

	for (int i = 0; i < 2000; i++)
		words_append(lines, sizeof lines, "x\n");
	begin("[value a]\ncommand = c\n[screen list]\neach = a\nrow = {a}\n"
	      "[screen alert]\npriority = alert\nrow = !",
	      2);
	end(0, lines, NULL);
	assert_true(pages.are_too_many);
	assert_int_equal(pages.count, PAGES_MAX);
	assert_string_equal(pages_of(PRIORITY_ALERT), "0.0! ");
}

static const char *lines(int count)
{
	static char text[2001];

	*text = '\0';
	for (int i = 0; i < count; i++)
		words_append(text, sizeof text, "x\n");
	return text;
}

static void set(int value, const char *text)
{
	if (text)
		values_set(&values, value, text, now);
	else
		values_fail(&values, value);
	step();
}

TEST(lists_share_the_250_pages_and_leave_none_unused)
{
	begin("[value a]\nfile = f\n[value b]\nfile = f\n[screen a]\neach = a\nrow = x\n"
	      "[screen b]\neach = b\nrow = x\n[screen c]\nwhen = b = never\nrow = x",
	      2);
	set(0, lines(248));
	set(1, lines(2));
	assert_int_equal(pages.count, 250);
	assert_string_equal(log_lines, "");
	set(1, lines(3));
	set(0, lines(300));
	assert_int_equal(pages.count, 250);
	assert_ptr_equal(pages.list[247].screen, &config->screens[1]);
	assert_string_equal(log_lines, "there are more than 250 pages, and some are left out\n");
}

/* As the daemon does at the end of a turn, or at the keys Left and Right. */
static struct page turn(int by)
{
	struct ring *ring = &slots.rings[PRIORITY_INFO];

	show(ring->slots[(ring->current + ring->count + by) % ring->count].id);
	return ring->slots[ring->current].page;
}

TEST(pages_come_in_the_files_order_however_lists_and_the_room_change)
{
	const struct page_class *class = &pages.classes[PRIORITY_INFO];
	const struct ring *ring = &slots.rings[PRIORITY_INFO];
	uint64_t seed = 25;

	begin("[value a]\nfile = f\n[value b]\nfile = f\n[screen title]\nrow = x\n[screen a]\n"
	      "each = a\nrow = x\n[screen clock]\nrow = x\n[screen b]\neach = b\nrow = x\nrow = y",
	      1);
	struct page page = turn(0);
	for (int i = 0; i < 3000; i++) {
		if (random_below(&seed, 4) == 0) {
			slots.room = 3 + random_below(&seed, 30);
			set(random_below(&seed, 2), lines(random_below(&seed, 9)));
		}

		int place = pages_find_place(class, &page);
		assert_int_equal(pages_compare(&ring->slots[ring->current].page,
					       &class->pages[place % class->count]),
				 0);

		int by = random_below(&seed, 3) ? 1 : -1;
		page = turn(by);
		assert_int_equal(pages_find_place(class, &page),
				 (place + by + class->count) % class->count);
	}
}

TEST(an_alert_outlasts_a_failure_but_is_not_raised_by_one)
{
	begin("[value a]\nfile = f\n[value b]\nfile = f\n[screen hot]\nwhen = a > 5\nwhen = b\n"
	      "priority = alert\nrow = x\n[screen info]\nwhen = a > 5\nrow = x",
	      2);
	set(1, "on");
	set(0, NULL);
	assert_string_equal(pages_of(PRIORITY_ALERT), "");
	set(0, "6");
	set(0, NULL);
	assert_string_equal(pages_of(PRIORITY_ALERT), "0.0! ");
	assert_string_equal(pages_of(PRIORITY_INFO), "");
	set(0, "5");
	assert_string_equal(pages_of(PRIORITY_ALERT), "");
	set(0, "6");
	set(0, NULL);
	set(1, "");
	assert_string_equal(pages_of(PRIORITY_ALERT), "");
}

TEST(so_does_an_alert_for_each_line)
{
	begin("[value a]\nfile = f\n[screen sick]\neach = a\npriority = alert\nrow = x", 2);
	set(0, NULL);
	assert_string_equal(pages_of(PRIORITY_ALERT), "");
	set(0, lines(2));
	set(0, NULL);
	assert_string_equal(pages_of(PRIORITY_ALERT), "0.0! ");
	set(0, "");
	assert_int_equal(pages.count, 0);
}

TEST(an_alert_ends_when_its_followed_line_expires)
{
	begin("[value a]\nfollow = f\nexpires = 1m\n[screen bell]\nwhen = a\npriority = alert\nrow "
	      "= x",
	      2);
	set(0, "ring");
	assert_int_equal(pages.count, 1);
	wait_seconds(60, NULL);
	assert_int_equal(pages.count, 0);
}

TEST(a_page_names_the_failure_that_has_left_every_screen_out)
{
	begin("[value a]\nfile = f\n[value b]\nfile = f\n[screen a]\nwhen = a\nrow = x\n"
	      "[screen b]\nwhen = b\nrow = x",
	      2);
	assert_int_equal(pages.count, 0);
	set(1, NULL);
	assert_string_equal(pages_of(PRIORITY_BACKGROUND), "0.0! ");
	assert_string_equal(pages.failure.names, "b");
	set(0, "x");
	assert_string_equal(pages_of(PRIORITY_BACKGROUND), "");
}

TEST(the_page_that_will_return_keeps_its_values_fresh)
{
	begin("[value a]\nfile = f\n[value b]\nfile = f\n[value c]\nfile = f\n[value w]\nfollow = "
	      "f\n"
	      "[screen a]\nrow = {a}\n[screen b]\nrow = {b}\n[screen c]\npriority = background\n"
	      "row = {c}\n[screen alert]\nwhen = w\npriority = alert\nrow = x",
	      2);
	show("page1");
	set(3, "on");
	show("page4");
	for (int i = 0; i < 2; i++)
		end(i, "x", NULL);
	take_history();
	wait_seconds(5, NULL);
	assert_string_equal(history, "+a5");
}

TEST(a_new_time_zone_counts_from_the_next_minute)
{
	struct wall_clock clock = { 0 };

	begin("[screen s]\nrow = {time}", 1);
	setenv("TZ", "UTC", 1);
	wall_clock_read(&clock);
	assert_string_equal(first_page(8, 1), "13:05");
	setenv("TZ", "EET-2", 1);
	clock.time -= 60;
	wall_clock_read(&clock);
	assert_string_equal(first_page(8, 1), "15:05");
}

#define OWN_CASE(name) cmocka_unit_test_teardown(name, finish)

int main(void)
{
	const struct CMUnitTest tests[] = {
		OWN_CASE(a_value_keeps_its_beat_and_its_runs_never_overlap),
		OWN_CASE(a_timeout_stops_a_reading_and_is_logged_once_as_is_the_recovery),
		OWN_CASE(only_the_values_that_are_needed_are_read),
		OWN_CASE(with_a_still_screen_it_sleeps),
		OWN_CASE(an_outdated_value_is_read_again_even_if_a_reading_was_under_way),
		OWN_CASE(
			a_followed_command_starts_again_after_a_growing_delay_and_its_line_expires),
		OWN_CASE(a_failed_reading_is_tried_again_at_doubling_delays_up_to_its_beat),
		OWN_CASE(a_value_for_once_is_read_until_it_has_succeeded),
		OWN_CASE(the_last_good_reading_stands_until_it_expires),
		OWN_CASE(a_file_is_looked_at_again_when_it_would_be_too_old),
		OWN_CASE(a_silent_pipeline_gets_one_line_about_buffering),
		OWN_CASE(beats_fall_on_the_seconds_of_the_clock),
		OWN_CASE(beyond_the_limit_readings_wait_and_each_gets_its_turn),
		OWN_CASE(each_line_has_pages_for_its_rows_while_its_condition_holds),
		OWN_CASE(alerts_are_offered_one_at_a_time_and_turned_only_while_they_show),
		OWN_CASE(a_long_list_does_not_crowd_out_an_alert),
		OWN_CASE(lists_share_the_250_pages_and_leave_none_unused),
		OWN_CASE(pages_come_in_the_files_order_however_lists_and_the_room_change),
		OWN_CASE(an_alert_outlasts_a_failure_but_is_not_raised_by_one),
		OWN_CASE(so_does_an_alert_for_each_line),
		OWN_CASE(an_alert_ends_when_its_followed_line_expires),
		OWN_CASE(a_page_names_the_failure_that_has_left_every_screen_out),
		OWN_CASE(the_page_that_will_return_keeps_its_values_fresh),
		OWN_CASE(a_new_time_zone_counts_from_the_next_minute),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
