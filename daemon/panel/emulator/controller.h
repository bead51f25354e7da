/*
 * A model of the controller, from whole bytes inward: registers, memories and instructions.
 * It shares nothing with the planner, not even the names of bits, so that each checks the other.
 */
#pragma once

#include "daemon/panel/profile/profile.h"

enum { DDRAM_SIZE = 128, CGRAM_SIZE = 64 };

/* How long an instruction keeps the controller busy. */
enum execution { EXECUTION_ORDINARY, EXECUTION_HOME, EXECUTION_CLEAR };

struct controller {
	enum chip chip;
	uint8_t ddram[DDRAM_SIZE], cgram[CGRAM_SIZE];
	uint8_t address, data_register;
	bool in_cgram;
	int shift; /* cells to the left, modulo a number that every line length divides */
	bool increment, shift_on_write;
	bool on, cursor, blink;
	bool eight_bit, two_lines, tall_font;
	bool extended, four_lines; /* KS0073: the RE and NW bits */
	bool graphics, powered;	   /* WS0010: its mode, and its DC-DC converter */
	int font_bank;		   /* WS0010 */
};

/* The state that the internal reset circuit leaves. */
void controller_power_on(struct controller *controller, enum chip chip);

enum execution controller_instruct(struct controller *controller, uint8_t code);
void controller_write_data(struct controller *controller, uint8_t byte);
uint8_t controller_read_data(struct controller *controller);

int controller_line_count(const struct controller *controller);

/* The cells in a line, which is also the ring that a display shift turns. */
int controller_line_length(const struct controller *controller);
