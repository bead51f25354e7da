/* Tells the expanders of backpacks from other chips, and leaves those others as they were. */
#pragma once

#include "daemon/bus/i2c_bus.h"

enum expander_kind { CHIP_IS_OTHER, CHIP_IS_PCF8574, CHIP_IS_ADAFRUIT_MCP23008 };

/* Of the chip that the bus has selected. pins is for a PCF8574: its levels as they were found. */
bool expander_identify(struct i2c_bus *bus, enum expander_kind *kind, uint8_t *pins,
		       struct error *error);
