/* The controller model and the glass, against the datasheets' tables. */
#include "tests/unit/expect.h"

enum { CLEAR = 0x01, HOME = 0x02, SHIFT_LEFT = 0x18, SHIFT_TO_RIGHT = 0x1c, DDRAM = 0x80 };

static struct controller *chip;

static void set_panel(const char *keys)
{
	start_simulation("[panel]\n%s", keys);
	chip = simulation->module->controllers;
	controller_instruct(chip, CLEAR);
}

static void put(const char *text)
{
	while (*text)
		controller_write_data(chip, (uint8_t)*text++);
}

/* The addresses of each row's first two cells and its last. */
static const char *addresses(void)
{
	static char table[64];

	simulation_picture(simulation);
	*table = '\0';
	for (int y = 0; y < simulation->glass.height; y++) {
		const struct glass_cell *row = simulation->glass.cells[y];

		words_append(table, sizeof table, "%s%02X %02X-%02X", y ? "|" : "", row[0].address,
			     row[1].address, row[simulation->glass.width - 1].address);
	}
	return table;
}

TEST(each_panel_has_its_datasheets_addresses)
{
	static const char *const tables[][2] = {
		{ "model = lc1623", "00 01-0F|40 41-4F" },
		{ "model = dm0811", "00 01-07" },
		{ "model = 08lcd-16x1", "00 01-0F" },
		{ "model = 08lcd-16x2", "00 01-0F|40 41-4F" },
		{ "model = 08lcd-20x2", "00 01-13|40 41-53" },
		{ "size = 16x1", "00 01-47" },
		{ "size = 16x4", "00 01-0F|40 41-4F|10 11-1F|50 51-5F" },
		{ "size = 20x4", "00 01-13|40 41-53|14 15-27|54 55-67" },
		{ "size = 40x4", "00 01-27|40 41-67|00 01-27|40 41-67" },
		{ "size = 20x4\ncontroller = ks0073", "00 01-13|20 21-33|40 41-53|60 61-73" },
	};

	for (int i = 0; i < COUNT(tables); i++) {
		set_panel(tables[i][0]);
		assert_string_equal(addresses(), tables[i][1]);
	}
}

TEST(shifts_follow_the_lc1623_examples)
{
	set_panel("model = lc1623");
	controller_instruct(chip, DDRAM | 5);
	controller_instruct(chip, SHIFT_LEFT);
	assert_string_equal(addresses(), "01 02-10|41 42-50");
	assert_int_equal(chip->address, 5);
	controller_instruct(chip, HOME);
	controller_instruct(chip, SHIFT_TO_RIGHT);
	assert_string_equal(addresses(), "27 00-0E|67 40-4E");
	controller_instruct(chip, CLEAR);
	assert_string_equal(addresses(), "00 01-0F|40 41-4F");
}

TEST(one_line_is_a_ring_of_80_and_a_20x4_slides_row_3_into_row_1)
{
	set_panel("model = dm0811");
	controller_instruct(chip, SHIFT_TO_RIGHT);
	assert_string_equal(addresses(), "4F 00-06");
	set_panel("size = 20x4");
	controller_instruct(chip, SHIFT_LEFT);
	assert_string_equal(addresses(), "01 02-14|41 42-54|15 16-00|55 56-40");
}

TEST(the_address_counter_wraps)
{
	/* Function set, entry mode, address set, and where one write leaves the counter. */
	static const uint8_t wraps[][4] = {
		{ 0x28, 0x06, 0xa7, 0x40 }, { 0x28, 0x06, 0xe7, 0x00 }, { 0x28, 0x04, 0xc0, 0x27 },
		{ 0x28, 0x04, 0x80, 0x67 }, { 0x20, 0x06, 0xcf, 0x00 }, { 0x20, 0x04, 0x80, 0x4f },
		{ 0x20, 0x06, 0xa7, 0x28 }, { 0x28, 0x06, 0x7f, 0x00 }, { 0x28, 0x04, 0x40, 0x3f },
	};

	set_panel("");
	for (int i = 0; i < COUNT(wraps); i++) {
		for (int j = 0; j < 3; j++)
			controller_instruct(chip, wraps[i][j]);
		put("x");
		assert_int_equal(chip->address, wraps[i][3]);
	}
}

TEST(entry_shift_keeps_the_cursor_still_and_clear_restores_increment)
{
	set_panel("model = dm0811");
	controller_instruct(chip, DDRAM | 7);
	controller_instruct(chip, 0x07);
	put("abc");
	assert_shows("    abc ");
	controller_instruct(chip, 0x05);
	controller_instruct(chip, CLEAR);
	assert_true(chip->increment);
	assert_true(chip->shift_on_write);
}

TEST(display_control_hides_text_and_shows_the_cursor)
{
	set_panel("model = dm0811");
	put("ab");
	controller_instruct(chip, 0x08);
	assert_shows("        ");
	controller_instruct(chip, 0x0f);
	controller_instruct(chip, 0x10);
	assert_shows("ab      ");
	assert_int_equal(simulation->glass.cursor_x, 1);
	assert_int_equal(simulation->glass.cells[0][1].rows[7], 0x1f);
	assert_true(simulation->glass.cells[0][1].blinks);
}

TEST(cgram_shows_at_two_codes_and_has_a_tall_form)
{
	set_panel("model = dm0811");
	put("\x02\x0a");
	controller_instruct(chip, 0x40 | 2 * 8);
	put("\xe1\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b");
	simulation_picture(simulation);
	assert_memory_equal(simulation->glass.cells[0][0].rows, "\1\2\3\4\5\6\7\10\0\0", 11);
	assert_memory_equal(simulation->glass.cells[0][1].rows, "\1\2\3\4\5\6\7\10\0\0", 11);
	controller_instruct(chip, 0x24);
	simulation_picture(simulation);
	assert_int_equal(simulation->glass.cell_height, 11);
	assert_memory_equal(simulation->glass.cells[0][0].rows, "\1\2\3\4\5\6\7\10\11\12\13", 11);
}

TEST(a_read_is_good_only_after_an_address_set)
{
	set_panel("");
	put("abc");
	controller_instruct(chip, DDRAM);
	put("X");
	assert_int_equal(controller_read_data(chip), 'X');
	controller_instruct(chip, DDRAM | 1);
	assert_int_equal(controller_read_data(chip), 'b');
	assert_int_equal(controller_read_data(chip), 'c');
}

TEST(power_on_is_eight_bits_one_line_and_dark)
{
	set_panel("");
	put("abc");
	controller_power_on(chip, CHIP_HD44780);
	assert_true(chip->eight_bit && chip->increment);
	assert_false(chip->two_lines || chip->on || chip->tall_font || chip->shift_on_write);
	assert_int_equal(chip->ddram[0], ' ');
}

TEST(what_ks0073_and_ws0010_take_for_modes_means_other_things_to_an_hd44780)
{
	set_panel("");
	controller_instruct(chip, 0x2c);
	controller_instruct(chip, 0x09);
	assert_false(chip->on);
	set_panel("size = 8x1\ncontroller = ws0010");
	controller_instruct(chip, HOME);
	put("oled");
	assert_shows("oled    ");
	controller_instruct(chip, 0x13);
	assert_shows("        ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(each_panel_has_its_datasheets_addresses),
		CASE(shifts_follow_the_lc1623_examples),
		CASE(one_line_is_a_ring_of_80_and_a_20x4_slides_row_3_into_row_1),
		CASE(the_address_counter_wraps),
		CASE(entry_shift_keeps_the_cursor_still_and_clear_restores_increment),
		CASE(display_control_hides_text_and_shows_the_cursor),
		CASE(cgram_shows_at_two_codes_and_has_a_tall_form),
		CASE(a_read_is_good_only_after_an_address_set),
		CASE(power_on_is_eight_bits_one_line_and_dark),
		CASE(what_ks0073_and_ws0010_take_for_modes_means_other_things_to_an_hd44780),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
