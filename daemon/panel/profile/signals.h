/* The module's pins as bits of one word. A set bit is a high pin, or a lit backlight. */
#pragma once

enum {
	PIN_DATA = 0xff,      /* DB0 to DB7 */
	PIN_DATA_HIGH = 0xf0, /* DB4 to DB7: all that a 4-bit bus has */
	PIN_RS = 1 << 8,
	PIN_RW = 1 << 9,
	PIN_E = 1 << 10,
	PIN_E2 = 1 << 11,
	PIN_BACKLIGHT = 1 << 12,
	PIN_COUNT = 13,
};
