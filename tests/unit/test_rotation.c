/* Every screen of a rotating class gets its turn, whatever else goes on. */
#include "tests/unit/expect.h"

/* As "lcdmux show" does it: a screen for each page, each with one letter. */
static const char *keep(const char *name, const char *pages, const char *priority)
{
	run_as(CONTROL_SESSION, "hello");
	for (const char *page = pages; *page; page++)
		run_as(CONTROL_SESSION,
		       "screen_add %1$c\nscreen_set %1$c -priority hidden -duration 24 -heartbeat "
		       "off\n"
		       "widget_add %1$c w string\nwidget_set %1$c w 1 1 %1$c",
		       *page);
	char lines[400] = "";
	for (const char *page = pages; *page; page++)
		words_append(lines, sizeof lines, "screen_set %c -priority %s\n", *page, priority);
	return send_lines_as(CONTROL_SESSION, "%skeep %s", lines, name);
}

static void add(int peer, char name, const char *priority)
{
	run_as(peer,
	       "hello\nscreen_add %1$c\nscreen_set %1$c -heartbeat off -priority %2$s\n"
	       "widget_add %1$c w string\nwidget_set %1$c w 1 1 %1$c",
	       name, priority);
}

TEST(a_replaced_message_keeps_its_place_and_page)
{
	char seen[24] = "";

	start_simulation("%s", "");
	add(0, 'x', "foreground");
	for (int second = 0; second < 20; second++) {
		if (second % 2 == 0)
			keep("m", "12", "foreground");
		seen[second] = *simulation_picture(simulation);
		simulation_wait(simulation, SECOND);
	}
	assert_string_equal(seen, "111222xxxx111222xxxx");
}

TEST(a_new_message_shows_at_once_and_the_interrupted_screen_goes_on_after_it)
{
	char seen[16] = "";

	start_simulation("%s", "");
	add(0, 'x', "foreground");
	add(0, 'y', "foreground");
	simulation_wait(simulation, SECOND);
	keep("m", "12", "foreground");
	for (int second = 0; second < 13; second++) {
		seen[second] = *simulation_picture(simulation);
		simulation_wait(simulation, SECOND);
	}
	assert_string_equal(seen, "111222xxxyyyy");
}

TEST(a_replaced_message_goes_on_scrolling)
{
	start_simulation("[panel]\nsize = 8x1");
	for (int tick = 0; tick <= 10; tick++) {
		run_as(CONTROL_SESSION,
		       "hello\nscreen_add s\nscreen_set s -heartbeat off\nwidget_add s w scroller\n"
		       "widget_set s w 1 1 8 1 m 1 {%02d is at the END}\nkeep m",
		       tick);
		if (tick < 10)
			simulation_wait(simulation, TICK);
	}
	assert_shows("he END  ");
}

TEST(a_refused_keep_leaves_the_old_message)
{
	start_simulation("[limits]\nclient_memory = 4K");
	run_as(CONTROL_SESSION,
	       "hello\nscreen_add s\nwidget_add s w string\nwidget_set s w 1 1 old\n"
	       "keep %02000d",
	       0);
	run_as(CONTROL_SESSION, "hello\nclient_set -name %03000d", 0);
	assert_has(send_lines_as(CONTROL_SESSION, "keep %02000d", 0), "limits.client_memory");
	assert_has(simulation_picture(simulation), "old");
}

TEST(a_message_holds_no_keys)
{
	start_simulation("%s", "");
	run_as(CONTROL_SESSION, "hello\nscreen_add s\nkey_add s Escape\nclient_add_key Up\nkeep m");
	press("Escape");
	assert_non_null(simulation->hub->menu->open);
}

enum { SCREENS = 6, LONGEST_TURN = 32 }; /* in ticks */

/* At most: the screens, a message of two pages and its replacement, and a one-page message. */
enum { LONGEST_ROUND = (SCREENS + 5) * LONGEST_TURN };

struct watch {
	const char *class;
	bool in_class[SCREENS];
	int waited[SCREENS]; /* ticks of the class's time since the screen last showed */
};

/* Screens 0 and 1 stay where they are; the rest come, go and change class. */
static void disturb(struct watch *watch, uint64_t *seed, int kind)
{
	int screen = 2 + random_below(seed, SCREENS - 2);
	char name = (char)('a' + screen);

	switch (kind) {
	case 0:
		send_lines_as(1, "hello\nscreen_add x\nscreen_set x -priority alert -timeout 2");
		break;
	case 1:
		send_lines("screen_del %c", name);
		add(0, name, watch->class);
		watch->in_class[screen] = true;
		watch->waited[screen] = 0;
		break;
	case 2:
		send_lines("screen_del %c", name);
		watch->in_class[screen] = false;
		break;
	case 3:
		send_lines("screen_set %c -priority alert", name);
		send_lines("screen_set %c -priority %s", name, watch->class);
		watch->waited[screen] = 0;
		break;
	case 4:
		send_lines("screen_set %c -duration %d", 'a' + random_below(seed, SCREENS),
			   1 + random_below(seed, LONGEST_TURN));
		break;
	case 5:
		keep("replaced", random_below(seed, 4) ? "12" : "1", watch->class);
		break;
	case 6:
		run_as(CONTROL_SESSION, "clear new");
		keep("new", "3", watch->class);
		break;
	default:
		run_as(2, "hello\nmenu_goto _main_");
		simulation_wait(simulation, TICK);
		simulation_hang_up(simulation, 2);
	}
}

static void pass_tick(struct watch *watch)
{
	simulation_wait(simulation, 0);
	const struct screen *shown = simulation->hub->scene->arbiter.shown;
	bool class_shows = strcmp(priority_names[shown->priority], watch->class) == 0;

	for (int i = 0; i < SCREENS; i++) {
		if (*simulation_picture(simulation) == 'a' + i)
			watch->waited[i] = 0;
		else if (class_shows && watch->in_class[i])
			watch->waited[i]++;
		assert_in_range(watch->waited[i], 0, 3 * LONGEST_ROUND);
	}
	simulation_wait(simulation, TICK);
}

TEST(each_screen_shows_within_three_rounds_of_its_classs_time)
{
	enum { KINDS = 8 };
	uint64_t seed = 1;

	/* Each kind of disturbance alone, which is the hardest, and then mixes of them. */
	for (int run = 0; run < 2 * KINDS; run++) {
		struct watch watch = { .class = run % 2 ? "info" : "foreground" };

		start_simulation("[panel]\nsize = 8x1");
		for (int i = 0; i < SCREENS; i++) {
			add(0, (char)('a' + i), watch.class);
			watch.in_class[i] = true;
		}
		for (int tick = 0; tick < 6 * LONGEST_ROUND; tick++) {
			if (!random_below(&seed, 4))
				disturb(&watch, &seed,
					run < KINDS ? run : random_below(&seed, KINDS));
			pass_tick(&watch);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_replaced_message_keeps_its_place_and_page),
		CASE(a_new_message_shows_at_once_and_the_interrupted_screen_goes_on_after_it),
		CASE(a_replaced_message_goes_on_scrolling),
		CASE(a_refused_keep_leaves_the_old_message),
		CASE(a_message_holds_no_keys),
		CASE(each_screen_shows_within_three_rounds_of_its_classs_time),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
