#include "daemon/panel/profile/chip.h"

const char *const chip_names[] = { "hd44780", "ks0073", "ws0010", "aip31068",
				   "st7032",  "us2066", NULL };

const struct chip_traits chip_traits[] = {
	[CHIP_HD44780] = { .may_shift = true },

	/* That command turns a plain HD44780 off, and many files ask for this chip on a plain one. */
	[CHIP_KS0073] = {
		.line_count_command = 0x08,
		.has_four_line_mode = true,
		.lacks_font_bank = true,
	},

	/*
	 * WS0010 datasheet: Clear takes 6.2 ms at 250 kHz, and function set needs the display off
	 * (p. 31). Drivers for it wait 500 ms after power-up. Hitachi's sequence can turn into 0x03
	 * or 0x13 here: a test mode, or power off.
	 */
	[CHIP_WS0010] = {
		.clear_time = 6200000,
		.clear_khz = 250,
		.power_on_time = 500000000,
		.zero_nibbles = 5,
		.text_mode_command = 0x17,
		.sets_function_only_when_off = true,
		.is_oled = true,
	},

	[CHIP_AIP31068] = { .has_i2c = true },
	[CHIP_ST7032] = { .has_i2c = true, .has_own_rom = true },
	[CHIP_US2066] = {
		.has_four_line_mode = true,
		.link_sets_line_count = true,
		.has_i2c = true,
		.is_oled = true,
		.has_own_rom = true,
	},
};
