/* The second chip of an AiP31068 board, which dims and colours its backlight. */
#pragma once

#include "daemon/backend/i2c_bus.h"

/* "auto", "off", and then each chip by its address. */
extern const char *const i2c_light_names[];
enum { I2C_LIGHT_AUTO, I2C_LIGHT_OFF };

struct i2c_light {
	struct i2c_bus bus;
	const struct light_chip *chip; /* NULL if the board has none */
};

/* choice is a place in those names. Call i2c_light_close() whether or not it succeeds. */
bool i2c_light_open(struct i2c_light *light, const char *device, int choice, struct error *error);
void i2c_light_close(struct i2c_light *light);

/* See struct display_ops. */
bool i2c_light_set(struct i2c_light *light, const struct levels *levels, unsigned which,
		   struct error *error);
