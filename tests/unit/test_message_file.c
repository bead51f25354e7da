/* Kept messages, written and read again. */
#include "daemon/server/messages/message_file.h"
#include "tests/unit/expect.h"

/* As format 1 has it. Every later release must read this, so it never changes. */
static const char format_1[] =
	"lcdmux-message 1\n"
	"message \"a\\nname\" \"boot\" 9000000000 1 0 \"app\"\n"
	"glyph 64 64 1 2 3 4 5 6 7 8\n"
	"screen \"s\" \"alert\" 5000000000 16 2 24 1 2 1 2 3 2 \"Title\"\n"
	"widget \"f\" \"frame\" 1 1 16 1 16 1 0 118 0 \"\" \"\"\n"
	"widget \"t\" \"string\" 2 1 0 0 0 0 0 0 0 \"17c 22 40 110011\" \"\" \"f\"\n"
	"widget \"p\" \"pbar\" 5 2 0 0 6 0 500 0 0 \"5b\" \"5d\"\n"
	"end\n";

static struct error error;

/* Format 2 differs only in its number, for a message that is not lines. */
static const char *format_2(void)
{
	static char text[sizeof format_1];

	memcpy(text, format_1, sizeof text);
	*strchr(text, '1') = '2';
	return text;
}

static enum message_file_result restore(const char *bytes, size_t count, const char *boot)
{
	FILE *file = fmemopen((char *)bytes, count, "r");
	enum message_file_result result =
		message_file_read(file, &simulation->hub->messages, boot, &error);

	fclose(file);
	simulation_wait(simulation, 0);
	return result;
}

static const char *written(void)
{
	static char bytes[1024];
	FILE *file = fmemopen(bytes, sizeof bytes, "w");

	message_file_write(file, LIST_FIRST(&simulation->hub->messages.list), "boot");
	fclose(file);
	return bytes;
}

TEST(all_that_a_message_shows_is_written_and_read_again)
{
	start_simulation("%s", "");
	run_as(CONTROL_SESSION,
	       "hello\nclient_set -name app\nbacklight off\nglyph_set @ 1 2 3 4 5 6 7 "
	       "8\nscreen_add s\n"
	       "screen_set s -name Title -priority alert -timeout 40 -duration 24 -heartbeat off "
	       "-backlight on -backlight blink -cursor under -cursor_x 3 -cursor_y 2\n"
	       "widget_add s f frame\nwidget_set s f 1 1 16 1 16 1 v 0\n"
	       "widget_add s t string -in f\nwidget_set s t 2 1 {ż\"@\x11}\n"
	       "widget_add s p pbar\nwidget_set s p 5 2 6 500\nkeep a\\nname 9s");
	assert_string_equal(written(), format_2());
	struct canvas before = simulation->canvas;

	start_simulation("%s", "");
	assert_int_equal(restore(format_1, strlen(format_1), "boot"), MESSAGE_RESTORED);
	assert_memory_equal(&simulation->canvas, &before, sizeof before);
	assert_string_equal(written(), format_2());
}

TEST(a_message_has_what_remains_of_its_time_and_none_after_a_reboot)
{
	start_simulation("%s", "");
	assert_int_equal(restore(format_1, strlen(format_1), "another"), MESSAGE_OUTDATED);
	simulation_wait(simulation, 8 * SECOND);
	assert_int_equal(restore(format_1, strlen(format_1), "boot"), MESSAGE_RESTORED);
	simulation_wait(simulation, SECOND - 1);
	assert_int_equal(simulation->hub->messages.index.count, 1);
	simulation_wait(simulation, 1);
	assert_int_equal(simulation->hub->messages.index.count, 0);
	assert_int_equal(restore(format_1, strlen(format_1), "boot"), MESSAGE_OUTDATED);
}

TEST(a_file_that_is_cut_short_or_too_new_or_over_a_limit_leaves_nothing)
{
	start_simulation("%s", "");
	for (size_t count = 1; count < strlen(format_1); count++) {
		assert_int_equal(restore(format_1, count, "boot"), MESSAGE_REFUSED);
		assert_has(error.text, "damaged");
		assert_int_equal(simulation->hub->scene->memory, 0);
	}
	assert_int_equal(restore("lcdmux-message 3\n", 17, "boot"), MESSAGE_TOO_NEW);
	start_simulation("[limits]\nwidgets = 2");
	assert_int_equal(restore(format_1, strlen(format_1), "boot"), MESSAGE_REFUSED);
	assert_has(error.text, "limits.widgets");
}

TEST(damage_anywhere_gives_a_whole_message_or_none)
{
	uint64_t seed = 1;
	int refused = 0;

	start_simulation("%s", "");
	for (int round = 0; round < 3000; round++) {
		char copy[sizeof format_1];

		memcpy(copy, format_1, sizeof copy);
		for (int i = random_below(&seed, 3); i >= 0; i--)
			copy[random_below(&seed, sizeof copy - 1)] =
				RANDOM_OF(&seed, "09-f \"\\\n");
		enum message_file_result result = restore(copy, sizeof copy - 1, "boot");
		int kept = simulation->hub->messages.index.count;

		/* A message whose one screen has no time left goes at once. */
		assert_in_range(kept, 0, result == MESSAGE_RESTORED);
		assert_int_equal(simulation->hub->scene->client_count, 1 + kept);
		refused += result == MESSAGE_REFUSED;
		messages_clear(&simulation->hub->messages, NULL);
	}
	assert_in_range(refused, 2000, 2999);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(all_that_a_message_shows_is_written_and_read_again),
		CASE(a_message_has_what_remains_of_its_time_and_none_after_a_reboot),
		CASE(a_file_that_is_cut_short_or_too_new_or_over_a_limit_leaves_nothing),
		CASE(damage_anywhere_gives_a_whole_message_or_none),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
