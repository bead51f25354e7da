/* Which pin of an I2C backpack's expander goes to which pin of the module. */
#pragma once

#include "common/error.h"
#include "daemon/panel/profile/signals.h"

struct i2c_pinmap {
	uint16_t wiring[PIN_COUNT];
	bool backlight_active_low;
};

/* The name of a backpack, or a list such as "rs=0 rw=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7". */
bool i2c_pinmap_parse(struct i2c_pinmap *map, const char *text, struct error *error);

/* The name of the first backpack with this map and polarity, or NULL. */
const char *i2c_pinmap_find_name(const struct i2c_pinmap *map);

/* The levels of the module's pins, from the expander's. */
unsigned i2c_pinmap_read(const struct i2c_pinmap *map, uint8_t byte);
