/* The pictures that "lcdmux run" makes of a program's bytes, and when it shows them. */
#include "tests/support/mirrored.h"
#include "tests/unit/expect.h"

enum { RS = 0x01, RW = 0x02, E = 0x04, LIGHT = 0x08 };
enum { CLEAR = 0x01, CURSOR = 0x0e, SHIFT_LEFT = 0x18, CGRAM = 0x40, ROW_1 = 0x80, ROW_2 = 0xc0 };

static struct virtual_lcd lcd;
static struct mirrored mirrored;
static int64_t now, next_update;
static unsigned light;
static char history[4096]; /* each picture that has shown, with its blanks cut off */
static int64_t shown_at;

static void note_picture(void)
{
	static char last[sizeof simulation->picture];
	char text[sizeof last] = "", rows[sizeof last];

	snprintf(rows, sizeof rows, "%s", simulation_picture(simulation));
	for (char *rest = rows; rest;) {
		const char *row = words_trim_end(strsep(&rest, "|"), " ");

		words_append(text, sizeof text, "%s%s", row, rest ? "|" : "");
	}
	if (*history && strcmp(text, last) == 0)
		return;
	snprintf(last, sizeof last, "%s", text);
	words_append(history, sizeof history, "[%s]", text);
	shown_at = now;
}

static void update(void)
{
	next_update = virtual_lcd_update(&lcd, now);
	if (!lcd.has_news)
		return;
	lcd.has_news = false;
	mirrored_show(&mirrored, &lcd.whole);
	simulation_wait(simulation, 0);
	note_picture();
}

static void pause_for(int64_t time)
{
	int64_t end = now + time;

	while (next_update <= end) {
		now = next_update;
		update();
	}
	now = end;
}

/* At the pace of the widely copied lcddriver.py, which needs 4 ms for a character. */
static void put_pins(unsigned pins)
{
	virtual_lcd_write(&lcd, &(uint8_t){ (uint8_t)(pins | light) }, 1, now);
	update();
	pause_for(700 * MICROSECOND);
}

static void put_nibble(unsigned pins)
{
	put_pins(pins);
	put_pins(pins | E);
	put_pins(pins);
}

static void put(unsigned rs, unsigned byte)
{
	put_nibble(rs | (byte & 0xf0));
	put_nibble(rs | (byte << 4 & 0xf0));
}

static void put_text(unsigned row, const char *text)
{
	put(0, row);
	for (; *text; text++)
		put(RS, (uint8_t)*text);
}

static void end_program(void)
{
	if (mirrored.simulation)
		mirrored_finish(&mirrored);
	mirrored.simulation = NULL;
}

static void start(const char *file)
{
	static const uint8_t start_up[] = { 0x33, 0x32, 0x28, 0x0c, CLEAR, 0x06 };
	struct i2c_pinmap pins;
	struct error error;

	end_program();
	start_simulation("%s", file);
	mirrored_init(&mirrored, simulation);
	assert_true(i2c_pinmap_parse(&pins, "common", &error));
	virtual_lcd_init(&lcd, &pins);
	lcd.width = mirrored.facts.profile.width;
	now = SECOND;
	next_update = NEVER;
	light = LIGHT;
	*history = '\0';
	for (int i = 0; i < COUNT(start_up); i++)
		put(0, start_up[i]);
}

static void start_showing(const char *first, const char *second)
{
	start("");
	put_text(ROW_1, first);
	put_text(ROW_2, second);
	pause_for(SECOND);
}

TEST(a_picture_shows_whole_once_the_program_pauses)
{
	start("");
	pause_for(200 * MILLISECOND);
	put_text(ROW_1, "Hello, world");
	put_text(ROW_2, "second row");
	assert_string_equal(history, "");
	pause_for(60 * MILLISECOND);
	assert_string_equal(history, "[Hello, world|second row]");
	assert_true(next_update == NEVER);
}

TEST(a_clear_and_the_same_text_again_sends_nothing)
{
	start_showing("0123456789abcdef", "fedcba9876543210");

	uint64_t sent = mirrored.channel.sent;
	for (int i = 0; i < 20; i++) {
		put(0, CLEAR);
		pause_for(i % 2 ? 200 * MILLISECOND : 2 * MILLISECOND);
		put_text(ROW_1, "0123456789abcdef");
		put_text(ROW_2, "fedcba9876543210");
		pause_for(i % 3 ? 0 : SECOND);
	}
	pause_for(2 * SECOND);
	assert_int_equal(mirrored.channel.sent, sent);
}

TEST(a_loop_that_never_pauses_shows_each_picture_and_no_half_of_one)
{
	start_showing("count 0", "of many");
	for (char text[] = "count 1"; text[6] <= '3'; text[6]++) {
		put(0, CLEAR);
		put_text(ROW_1, text);
		put_text(ROW_2, "of many");
	}
	pause_for(SECOND);
	assert_string_equal(history,
			    "[count 0|of many][count 1|of many][count 2|of many][count 3|of many]");
}

TEST(without_a_pause_or_a_clear_a_change_shows_within_a_quarter_of_a_second)
{
	start_showing("00000000", "");

	int64_t changed_at = now;
	while (!strstr(history, "1") && now < changed_at + SECOND)
		put_text(ROW_1, "11111111");
	assert_string_equal(history, "[00000000|][11111111|]");
	assert_in_range(shown_at - changed_at, 0, 250 * MILLISECOND);

	changed_at = now;
	while (!strstr(history, "x") && now < changed_at + SECOND)
		put(RS, 'x');
	assert_in_range(shown_at - changed_at, 1, 250 * MILLISECOND);
}

TEST(a_clear_shows_once_it_is_plain_that_no_text_follows)
{
	start_showing("text", "");
	put(0, CLEAR);
	pause_for(250 * MILLISECOND);
	assert_string_equal(history, "[text|]");
	pause_for(100 * MILLISECOND);
	assert_true(mirrored.mirror.is_blank);
}

TEST(a_row_that_a_slow_rewrite_leaves_out_goes_within_a_second)
{
	start_showing("old", "gone");
	put(0, CLEAR);

	int64_t cleared_at = now;
	while (!strstr(history, "[new|]") && now < cleared_at + 2 * SECOND)
		put_text(ROW_1, "new");
	assert_string_equal(history, "[old|gone][new|gone][new|]");
	assert_in_range(shown_at - cleared_at, 0, 1300 * MILLISECOND);
}

TEST(a_shift_after_the_same_text_is_not_held_back)
{
	start_showing("marquee", "");
	put(0, CLEAR);
	put_text(ROW_1, "marquee");
	put(0, SHIFT_LEFT);
	pause_for(60 * MILLISECOND);
	assert_string_equal(history, "[marquee|][arquee|]");
}

TEST(the_end_of_the_program_shows_what_it_wrote_last)
{
	start("");
	put_text(ROW_1, "bye");
	virtual_lcd_finish(&lcd);
	update();
	assert_string_equal(history, "[bye|]");
}

TEST(glyphs_the_cursor_and_the_light_arrive)
{
	static const uint8_t arrow[CELL_HEIGHT] = { 4, 14, 21, 4, 4, 4, 4, 1 };
	const struct glass *glass;

	start("");
	glass = &simulation->glass;
	put(0, CGRAM | 3 << 3);
	for (int y = 0; y < CELL_HEIGHT; y++)
		put(RS, arrow[y]);
	put_text(ROW_2, "\x03 \x0b");
	put(0, CURSOR);
	pause_for(SECOND);
	assert_memory_equal(glass->cells[1][0].rows, arrow, CELL_HEIGHT);
	assert_memory_equal(glass->cells[1][2].rows, arrow, CELL_HEIGHT);
	assert_true(glass->has_cursor);
	assert_int_equal(glass->cursor_x, 3);
	assert_int_equal(glass->cursor_y, 1);
	assert_true(simulation->module->pins & PIN_BACKLIGHT);

	light = 0;
	put_pins(0);
	pause_for(SECOND);
	assert_false(simulation->module->pins & PIN_BACKLIGHT);
}

TEST(each_code_arrives_as_itself)
{
	static const char *const files[] = { "", "[panel]\nrom = a02",
					     "[screens]\nencoding = raw" };

	for (int i = 0; i < COUNT(files); i++) {
		start(files[i]);
		for (unsigned code = 0x10; code <= 0xff; code++) {
			put_text(ROW_1, (char[]){ 'x', (char)code, '\0' });
			pause_for(SECOND);
			assert_int_equal(simulation->glass.cells[0][1].code, code);
		}
	}
}

TEST(rows_are_where_the_panel_has_them)
{
	start("[panel]\nsize = 20x4");
	put_text(ROW_1, "the first row, whole3");
	put_text(ROW_2 + 20, "4");
	pause_for(SECOND);
	assert_string_equal(history, "[the first row, whole||3|4]");

	start("[panel]\nsize = 16x1");
	put_text(ROW_1, "left and");
	put_text(ROW_2, " right");
	pause_for(SECOND);
	assert_string_equal(history, "[left and right]");
}

TEST(the_module_can_be_read_and_is_never_busy)
{
	unsigned status = 0;

	start("");
	put_text(ROW_2, "abc");
	for (int nibble = 0; nibble < 2; nibble++) {
		virtual_lcd_write(&lcd, (uint8_t[]){ 0xf0 | RW, 0xf0 | RW | E }, 2, now);
		status = status << 4 | virtual_lcd_read(&lcd) >> 4;
		virtual_lcd_write(&lcd, &(uint8_t){ 0xf0 | RW }, 1, now);
	}
	assert_int_equal(status, 0x43);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_picture_shows_whole_once_the_program_pauses),
		CASE(a_clear_and_the_same_text_again_sends_nothing),
		CASE(a_loop_that_never_pauses_shows_each_picture_and_no_half_of_one),
		CASE(without_a_pause_or_a_clear_a_change_shows_within_a_quarter_of_a_second),
		CASE(a_clear_shows_once_it_is_plain_that_no_text_follows),
		CASE(a_row_that_a_slow_rewrite_leaves_out_goes_within_a_second),
		CASE(a_shift_after_the_same_text_is_not_held_back),
		CASE(the_end_of_the_program_shows_what_it_wrote_last),
		CASE(glyphs_the_cursor_and_the_light_arrive),
		CASE(each_code_arrives_as_itself),
		CASE(rows_are_where_the_panel_has_them),
		CASE(the_module_can_be_read_and_is_never_busy),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
