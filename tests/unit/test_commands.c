/* The replies that clients count on. */
#include "tests/unit/expect.h"

#define GREETING "connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2 cellwid 5 cellhgt 8\n"

/* The replies' first letters: s for success, and h for an error. */
static const char *initials(const char *line)
{
	static char letters[32];

	*letters = '\0';
	for (const char *reply = send_lines("%s", line); *reply; reply = strchr(reply, '\n') + 1)
		if (strncmp(reply, "listen", 6) != 0 && strncmp(reply, "ignore", 6) != 0)
			words_append(letters, sizeof letters, "%c", *reply);
	return letters;
}

TEST(the_greeting_is_exact_and_a_second_hello_keeps_state)
{
	start_with_screen("16x2");
	assert_string_equal(send_lines("hello"), GREETING);
	assert_has(send_lines("screen_add s"), "huh? Screen already exists");
	assert_has(send_lines_as(1, "screen_add s"), "huh? Say hello first");
	assert_string_equal(send_lines("info\nnoop\n\n  \nbye\nnoop"), "\nnoop complete\n");
}

TEST(reply_counts_are_those_of_protocol_0_3)
{
	static const char *const cases[][2] = {
		{ "screen_set s -name n priority info -duration 8", "sss" },
		{ "screen_set s -heartbeat slash", "s" },
		{ "screen_set s -backlight purple", "hs" },
		{ "screen_set s -priority loud -name n", "hs" },
		{ "screen_set s -cursor_x 99", "h" },
		{ "client_set name n", "s" },
		{ "client_add_key A B C ", "s" },
		{ "client_add_key K -shared", "s" },
		{ "client_add_key -KEY mode", "hs" },
		{ "client_add_key -exclusively A B", "hhs" },
		{ "client_del_key A B", "s" },
		{ "key_add s A B", "s" },
		{ "key_del s A B C", "ssh" },
		{ "output on\noutput 0x10\nbacklight toggle", "sss" },
		{ "widget_add s w hbar\nwidget_set s w \"1\" \"2\" {12}", "ss" },
		{ "widget_set s w 0 0 0\nwidget_set s w 1 9 4", "ss" },
		{ "widget_set s w 1 1\nwidget_set s w x 1 1\nwidget_set s x 1 1 1", "hhh" },
		{ "widget_add s p pbar\nwidget_set s p 1 1 9 500 [ ]", "ss" },
		{ "widget_add s q string -in w", "h" },
	};

	start_with_screen("16x2");
	for (int i = 0; i < COUNT(cases); i++)
		assert_string_equal(initials(cases[i][0]), cases[i][1]);
	assert_string_equal(send_lines("screen_del t"), "huh? Unknown screen id\n");
}

TEST(protocol_0_4_is_announced_and_answers_each_key)
{
	start_simulation("[server]\nprotocol = 0.4");
	assert_has(send_lines("hello"), " protocol 0.4 lcd ");
	assert_string_equal(initials("client_add_key A B Escape"), "ssh");
}

TEST(help_lists_and_explains)
{
	start_with_screen("16x2");
	assert_has(send_lines_as(1, "help"), "  widget_set SCREEN ID VALUE...\n");
	assert_has(send_lines("help screen_set"), "-priority hidden|");
	assert_has(send_lines("help nothing"), "huh?");
}

TEST(the_lcdproc_port_does_not_know_the_control_commands)
{
	static const char *const lines[] = { "press Enter", "status text", "snapshot text",
					     "watch",	    "keep x",	   "clear" };

	start_with_screen("16x2");
	for (int i = 0; i < COUNT(lines); i++)
		assert_has(send_lines("%s", lines[i]), "huh? Invalid command");
	assert_lacks(send_lines("help"), "snapshot");
}

TEST(a_client_cannot_touch_anothers_screen)
{
	start_with_screen("16x2");
	assert_has(send_lines_as(1, "hello\nscreen_del s"), "Unknown screen id");
}

TEST(a_clients_text_never_becomes_a_line_of_its_own)
{
	start_simulation("%s", "");
	assert_string_equal(send_lines("screen_add {a\\nkey F1\033}"),
			    "success\nlisten a?key F1?\n");
	assert_lacks(send_lines_as(CONTROL_SESSION, "status text"), "\033");
	assert_has(send_lines_as(CONTROL_SESSION, "status json"), "\"a\\u000akey F1\\u001b\"");
}

TEST(a_web_page_cannot_drive_the_display)
{
	start_simulation("%s", "");
	assert_string_equal(send_lines_as(1, "POST / HTTP/1.1\r\nHost: x\r\n\r\nhello"), "");
	assert_true(simulation->peers[1].ended);
	assert_string_equal(send_lines_as(2, "POST /%020000d HTTP/1.1\r\n\r\nhello", 0), "");
}

TEST(a_kept_message_outlives_its_connection_until_it_expires)
{
	start_simulation("[panel]\nsize = 8x1\n[limits]\nclients = 1");
	run_as(CONTROL_SESSION, "hello\nscreen_add s\nwidget_add s w string\nwidget_set s w 1 1 "
				"kept\nkeep first 2s");
	assert_has(send_lines_as(CONTROL_SESSION, "hello\nkeep second"), "limits.clients");
	simulation_hang_up(simulation, CONTROL_SESSION);
	simulation_wait(simulation, 2 * SECOND - 1);
	assert_has(simulation_picture(simulation), "kept");
	simulation_wait(simulation, 1);
	assert_lacks(simulation_picture(simulation), "kept");
}

TEST(a_client_keeps_the_protocol_that_it_was_greeted_with)
{
	start_simulation("%s", "");
	simulation->settings.server.protocol = PROTOCOL_0_4;
	assert_string_equal(send_lines("hello"), GREETING);
	assert_string_equal(initials("client_add_key A B"), "s");
	assert_has(send_lines_as(1, "hello"), " protocol 0.4 ");
	simulation->settings.server.protocol = PROTOCOL_0_3;
	assert_string_equal(send_lines_as(1, "client_add_key A B"), "success\nsuccess\n");
}

TEST(an_id_in_a_legacy_encoding_comes_back_as_it_was_sent)
{
	start_simulation("%s", "");
	assert_string_equal(send_lines("screen_add \x80\x90\xc2\x9bid"),
			    "success\nlisten \x80\x90\xc2\x9bid\n");
}

TEST(a_person_at_telnet_is_pointed_to_bye_and_to_quotes)
{
	start_with_screen("16x2");
	assert_has(send_lines("quit"), "type bye");
	assert_has(send_lines("EXIT"), "type bye");
	run("widget_add s w string");
	assert_has(send_lines("widget_set s w 1 1 Hello world"), "quotes");
	assert_has(send_lines("client_set -name my app"), "quotes");
	assert_has(send_lines("screen_set s -name my screen"), "quotes");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(the_greeting_is_exact_and_a_second_hello_keeps_state),
		CASE(reply_counts_are_those_of_protocol_0_3),
		CASE(protocol_0_4_is_announced_and_answers_each_key),
		CASE(help_lists_and_explains),
		CASE(the_lcdproc_port_does_not_know_the_control_commands),
		CASE(a_client_cannot_touch_anothers_screen),
		CASE(a_clients_text_never_becomes_a_line_of_its_own),
		CASE(a_web_page_cannot_drive_the_display),
		CASE(a_kept_message_outlives_its_connection_until_it_expires),
		CASE(a_client_keeps_the_protocol_that_it_was_greeted_with),
		CASE(an_id_in_a_legacy_encoding_comes_back_as_it_was_sent),
		CASE(a_person_at_telnet_is_pointed_to_bye_and_to_quotes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
