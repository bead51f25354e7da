/* What differs between the controllers that pass for an HD44780. Shared code names none of them. */
#pragma once

#include "common/macros.h"

enum chip { CHIP_HD44780, CHIP_KS0073, CHIP_WS0010, CHIP_AIP31068, CHIP_ST7032, CHIP_US2066 };

struct chip_traits {
	/* In nanoseconds, where it is slower than an HD44780; else 0. */
	int clear_time, power_on_time;
	int clear_khz; /* the oscillator at which clear_time holds */

	/* So many zero nibbles align it, in place of Hitachi's requests for 8 bits; else 0. */
	int zero_nibbles;

	/* A full resync sets its line count, with function set's extended bit and then this. */
	uint8_t line_count_command;

	uint8_t text_mode_command; /* is sent with the other modes; or 0 */
	bool sets_function_only_when_off;

	bool may_shift; /* the other chips' rings differ, and their datasheets say too little */
	bool has_four_line_mode, link_sets_line_count;
	bool has_i2c, is_oled;
	bool has_own_rom;     /* which is not A00 */
	bool lacks_font_bank; /* those bits of function set mean something else to it */
};

/* Both are in the order of the enum. The names end in NULL. */
extern const struct chip_traits chip_traits[];
extern const char *const chip_names[];

static inline bool chip_has_i2c(enum chip chip)
{
	return chip_traits[chip].has_i2c;
}
