/* The second chip of an AiP31068 board, which dims and colours its backlight. */
#pragma once

#include "daemon/bus/i2c_bus.h"
#include "daemon/text/levels.h"

/* "auto", "off", and then each chip by its address. */
extern const char *const i2c_light_names[];
enum { I2C_LIGHT_AUTO, I2C_LIGHT_OFF };

/* The chip at this address is used only if the settings name it. */
enum { I2C_LIGHT_UNREADABLE = 0x6b };

/* In milliamperes, for the one kind of chip that limits the current itself. */
extern const char *const i2c_light_current_names[];

/* Set the first two, and leave the rest zeroed. */
struct i2c_light {
	int choice, current; /* places in those lists */

	struct i2c_bus bus;
	bool is_chosen;
	const struct light_chip *chip; /* NULL if the board has none */
	bool has_worked, refusal_logged;
};

/* It sends nothing. Close its bus whether or not it succeeds. */
bool i2c_light_open(struct i2c_light *light, const char *device, struct error *error);

/* The first call looks for the chip. A failure is logged, as the text can be shown without it. */
void i2c_light_set(struct i2c_light *light, const struct levels *levels);

/* The first address of these chips that is acknowledged, or 0. It reads and writes no byte. */
int i2c_light_find_address(struct i2c_bus *bus);
