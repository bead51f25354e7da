/* Each menu item's events, the editors on small panels, and menus that change while open. */
#include "tests/unit/expect.h"

#define THREE_KEYS "[menu]\nup_key =\nleft_key =\nright_key =\n"

/* Opens the client's menu, which holds the item "x". */
static void open_at(const char *settings, const char *item)
{
	start_simulation("%s", settings);
	run("client_set -name app\nmenu_add_item {} x %s\nmenu_goto {}", item);
}

#define EDITED(events)                                                                             \
	"menuevent leave _client_menu_\nmenuevent enter x\n" events                                \
	"menuevent leave x\nmenuevent enter _client_menu_\n"

TEST(an_action_reports_and_goes_where_it_leads)
{
	open_at("", "action Run");
	assert_shows("██ app █████████|>Run            ");
	assert_string_equal(press("Enter"), "menuevent select x\n");
	run("menu_set_item {} x -menu_result quit");
	assert_string_equal(press("Enter"), "menuevent select x\nmenuevent leave _client_menu_\n");
	assert_null(simulation->hub->menu->open);
}

TEST(a_checkbox_and_a_ring_turn)
{
	open_at("", "checkbox Mute -allow_gray true");
	assert_string_equal(
		press("Enter Enter Left"),
		"menuevent update x on\nmenuevent update x gray\nmenuevent update x on\n");
	assert_has(simulation_picture(simulation), ">Mute          ☑");
	open_at("", "ring Mode -strings {one\\ttwo\\tthree}");
	assert_string_equal(press("Enter Right Right Left"),
			    "menuevent update x 1\nmenuevent update x 2\nmenuevent "
			    "update x 0\nmenuevent update x 2\n");
	assert_has(simulation_picture(simulation), ">Mode      three");
}

TEST(a_slider_steps_within_its_range)
{
	open_at("", "slider Volume -minvalue 0 -maxvalue 11 -value 8 -stepsize 2");
	assert_string_equal(
		press("Enter Up Right Down Enter"),
		EDITED("menuevent plus x 10\nmenuevent plus x 11\nmenuevent minus x 9\n"));
}

TEST(numbers_text_and_addresses_are_edited)
{
	open_at("", "numeric N -value 42 -minvalue 0 -maxvalue 99");
	assert_string_equal(press("Enter Up Right Down Enter"), EDITED("menuevent update x 51\n"));
	open_at("", "alpha A -value AB -maxlength 3");
	assert_string_equal(press("Enter Right Up Right Up Enter"),
			    EDITED("menuevent update x ACA\n"));
	open_at("", "ip I -value 10.0.0.1");
	assert_string_equal(press("Enter Up Right Right Right Up Enter"),
			    EDITED("menuevent update x 110.100.0.1\n"));
	open_at("", "ip I -v6 true -value fe80::1");
	assert_string_equal(press("Enter Right Up Enter"),
			    EDITED("menuevent update x ff80:0:0:0:0:0:0:1\n"));
}

TEST(a_value_out_of_range_is_not_taken_and_the_menu_key_cancels)
{
	open_at("", "numeric N -value 42 -minvalue 0 -maxvalue 50");
	assert_lacks(press("Enter Up Enter"), "update");
	assert_has(simulation_picture(simulation), "Out of range");
	assert_string_equal(press("Escape"), "menuevent leave x\nmenuevent enter _client_menu_\n");
	assert_has(simulation_picture(simulation), "42");
}

TEST(a_keypads_other_keys_type)
{
	open_at("", "ip I -value 10.0.0.1");
	press("Enter");
	run_as(CONTROL_SESSION, "press 9\npress x\npress 2\npress 7\npress 5");
	assert_lacks(press("Enter"), "update");
	assert_shows("Out of range    |927.500.000.001 ");
	run_as(CONTROL_SESSION, "press Escape\npress 1\npress 2\npress 7");
	assert_has(press("Enter"), "menuevent update x 127.0.0.1\n");
}

TEST(three_keys_are_enough)
{
	open_at(THREE_KEYS, "numeric N -value 42 -maxvalue 99");
	assert_string_equal(press("Enter Down Enter Down Enter Enter"),
			    EDITED("menuevent update x 31\n"));
	open_at(THREE_KEYS, "slider S -maxvalue 5 -value 1");
	assert_string_equal(press("Enter Down Down Enter"),
			    EDITED("menuevent minus x 0\nmenuevent minus x 5\n"));
}

TEST(a_wizard_goes_forward_and_back)
{
	open_at("", "action Done -next _quit_");
	run("menu_add_item {} b numeric B -next x\nmenu_add_item {} a alpha A -next "
	    "b\nmenu_set_item {} b -prev a\nmenu_goto a");
	assert_has(press("Enter"), "menuevent leave a\nmenuevent enter b\n");
	assert_string_equal(press("Escape"), "menuevent leave b\nmenuevent enter a\n");
	assert_has(press("Enter Enter Enter"), "menuevent select x\n");
	assert_null(simulation->hub->menu->open);
}

TEST(a_client_can_be_the_main_menu_and_hide_items)
{
	open_at("", "action Secret -is_hidden true");
	run("menu_add_item {} y action Plain\nmenu_goto _quit_\nmenu_set_main {}");
	assert_string_equal(press("Escape Down Enter Escape"),
			    "menuevent enter _client_menu_\nmenuevent select "
			    "y\nmenuevent leave _client_menu_\n");
	assert_null(simulation->hub->menu->open);
}

TEST(every_editor_shows_what_it_edits_on_8x1)
{
	open_at("[panel]\nsize = 8x1", "ip Address -value 192.168.1.245");
	press("Enter Right Right Right Right Right Right Right Right Right Right Right Up");
	assert_shows(".001.246");
	assert_int_equal(simulation->glass.cursor_x, 7);
	open_at("[panel]\nsize = 8x1", "slider Volume -value 50");
	press("Enter");
	assert_shows("██▍   50");
	open_at("[panel]\nsize = 8x1", "alpha Password -value ABC -password_char *");
	press("Enter Right");
	assert_shows("*B*     ");
	open_at("[panel]\nsize = 8x1", "numeric Temperature -minvalue -20 -value -5");
	press("Enter");
	assert_shows("-5      ");
}

TEST(on_8x1_a_label_and_its_value_both_show_in_full)
{
	char seen[2048] = "";

	open_at("[panel]\nsize = 8x1", "ring Mode -strings Boost\\tQuiet");
	for (int tick = 0; tick < 80; tick++, simulation_wait(simulation, TICK))
		words_append(seen, sizeof seen, "%s|", simulation_picture(simulation));
	assert_has(seen, "Mode");
	assert_has(seen, "Boost");
	press("Enter");
	assert_shows("Quiet   ");
}

TEST(the_server_menu_sets_the_backlight_and_picks_a_screen)
{
	start_simulation("%s", "");
	run("screen_add a\nscreen_add b");
	press("Escape Enter Down Enter");
	assert_false(simulation->glass.levels.lit);
	assert_has(press("Escape Down Enter Down Enter Enter"), "listen b\n");
}

TEST(an_open_item_may_be_deleted_or_lose_its_client)
{
	open_at("", "menu Outer");
	run("menu_add_item x n numeric N\nmenu_add_item {} y action Y\nmenu_goto n");
	assert_string_equal(send_lines("menu_del_item {} x"),
			    "menuevent leave n\nmenuevent enter _client_menu_\nsuccess\n");
	run("menu_goto _quit_");
	assert_string_equal(press("Escape Up Enter"), "menuevent enter _client_menu_\n");
	simulation_hang_up(simulation, 0);
	simulation_wait(simulation, 0);
	assert_has(simulation_picture(simulation), ">Screens");
}

TEST(random_keys_commands_and_disconnections_leave_a_menu_that_closes)
{
	static const char *const keys[] = { "Escape", "Enter", "Enter", "Up",
					    "Down",   "Down",  "Left",	"Right" };
	static const char *const forms[] = {
		"menu_add_item {} %c menu",
		"menu_add_item %c %c menu",
		"menu_add_item %c %c action A -next %c",
		"menu_add_item {} %c checkbox C -prev %c",
		"menu_add_item %c %c ring R -strings a\\tb",
		"menu_add_item {} %c slider",
		"menu_add_item %c %c numeric -next %c",
		"menu_add_item {} %c alpha",
		"menu_add_item %c %c ip",
		"menu_del_item {} %c",
		"menu_goto %c",
		"menu_goto %c %c",
		"menu_set_main %c",
		"menu_set_item {} %c -is_hidden true",
		"menu_set_item {} %c -v6 true",
		"menu_set_item {} %c -value 7",
		"screen_add %c",
		"screen_del %c",
	};
	uint64_t seed = 1;

	for (int round = 0; round < 4; round++) {
		start_simulation("[panel]\nsize = %s\n%s", round % 2 ? "8x1" : "20x4",
				 round / 2 ? THREE_KEYS : "[menu]\npermissive_goto = yes");
		for (int step = 0; step < 10000; step++) {
			int peer = random_below(&seed, 3), kind = random_below(&seed, 100),
			    ids = random_below(&seed, 216);

			if (kind < 50) {
				press(keys[kind % COUNT(keys)]);
			} else if (kind < 99) {
				run_as(peer, "hello\nclient_set -name n");
				send_lines_as(peer, RANDOM_OF(&seed, forms), 'a' + ids % 6,
					      'a' + ids / 6 % 6, 'a' + ids / 36);
			} else {
				simulation_hang_up(simulation, peer);
			}
		}
		for (int peer = 0; peer < 3; peer++)
			simulation_hang_up(simulation, peer);
		for (int presses = 0; simulation->hub->menu->open; presses++) {
			assert_true(presses < 5);
			press("Escape");
		}
	}
}

TEST(a_menu_that_a_client_opened_closes_with_it)
{
	static const char *const destinations[] = { "{}", "x", "_main_" };

	for (int i = 0; i < COUNT(destinations); i++) {
		open_at("", "numeric N");
		run("menu_goto %s", destinations[i]);
		simulation_hang_up(simulation, 0);
		assert_null(simulation->hub->menu->open);
	}
	open_at("", "action Run");
	run("menu_del_item {} x");
	assert_null(simulation->hub->menu->open);
}

TEST(the_menu_argument_is_ignored_and_may_be_left_out_of_a_deletion)
{
	open_at("", "menu Sub");
	run("menu_add_item {} a action A\nmenu_add_item {} b action B");
	run("menu_set_item nowhere a -text Changed\nmenu_del_item x b\nmenu_del_item x");
	assert_has(simulation_picture(simulation), ">Changed");
	assert_has(send_lines("menu_del_item b"), "Cannot find item");
}

TEST(a_long_label_or_choice_is_cut_between_characters)
{
	char text[4002] = "x";

	for (int i = 0; i < 2000; i++)
		words_append(text, sizeof text, "ż");
	open_at("", "ring R");
	run("menu_set_item {} x -text %s -strings {a\\t%s} -value 1", text, text);
	assert_has(simulation_picture(simulation), ">xżżżżżż xżżżżżż");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(an_action_reports_and_goes_where_it_leads),
		CASE(a_checkbox_and_a_ring_turn),
		CASE(a_slider_steps_within_its_range),
		CASE(numbers_text_and_addresses_are_edited),
		CASE(a_value_out_of_range_is_not_taken_and_the_menu_key_cancels),
		CASE(a_keypads_other_keys_type),
		CASE(three_keys_are_enough),
		CASE(a_wizard_goes_forward_and_back),
		CASE(a_client_can_be_the_main_menu_and_hide_items),
		CASE(every_editor_shows_what_it_edits_on_8x1),
		CASE(on_8x1_a_label_and_its_value_both_show_in_full),
		CASE(the_server_menu_sets_the_backlight_and_picks_a_screen),
		CASE(an_open_item_may_be_deleted_or_lose_its_client),
		CASE(random_keys_commands_and_disconnections_leave_a_menu_that_closes),
		CASE(a_menu_that_a_client_opened_closes_with_it),
		CASE(the_menu_argument_is_ignored_and_may_be_left_out_of_a_deletion),
		CASE(a_long_label_or_choice_is_cut_between_characters),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
