/* The [i2c] section, and the two kinds of device that it can name. */
#pragma once

#include "common/backpack_address.h"
#include "daemon/backend/i2c/light.h"
#include "daemon/panel/display.h"

struct i2c_options {
	char device[DEVICE_PATH_MAX];
	int address;
	enum { EXPANDER_PCF8574, EXPANDER_PCA9554, EXPANDER_MCP23008 } expander;
	char pins[128];
	enum { BACKLIGHT_AUTO, BACKLIGHT_HIGH, BACKLIGHT_LOW, BACKLIGHT_FIXED } backlight;
	int speed, max_transfer;
	bool read_back;
	int light_chip; /* a place in i2c_light_names */
	int light_current;
};

/* An expander with a module on its pins. */
struct display *i2c_backpack_open(const struct i2c_options *options, const struct profile *profile,
				  struct error *error);

/* A controller that has I2C built in. */
struct display *i2c_controller_open(const struct i2c_options *options,
				    const struct profile *profile, struct error *error);
