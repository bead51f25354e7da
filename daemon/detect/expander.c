#include "daemon/detect/expander.h"

/* The MCP23008's registers. */
enum {
	DIRECTION = 0x00,
	CONFIGURATION = 0x05,
	PULL_UPS = 0x06,
	PORT = 0x09,
	POINTER_STAYS = 0x20, /* the one bit of its configuration that a backpack's driver sets */
};

/* What it answers after a write of one byte, which to a chip with registers only names one. */
enum echo { ECHO_EXACT, ECHO_SOME_BITS_LOW, ECHO_NONE };

/*
 * A PCF8574 reads back its pins, and a pin that is written as 0 cannot read as 1. These four bytes
 * raise E on no known backpack, and a module leaves their two pins alone while E is low.
 */
static enum echo check_echo(struct i2c_bus *bus)
{
	enum echo echo = ECHO_EXACT;
	struct error ignored;

	for (int written = 0; written < 4; written++) {
		uint8_t byte = (uint8_t)written;

		if (!i2c_bus_write(bus, &byte, 1, &ignored) || !i2c_bus_read(bus, &byte, &ignored))
			return ECHO_NONE;
		if (byte & ~written)
			return ECHO_NONE;
		if (byte != written)
			echo = ECHO_SOME_BITS_LOW;
	}
	return echo;
}

/*
 * No driver of a backpack uses inversion or interrupts. On a PCA9554, a PCA9555 or an MCP23017,
 * the same numbers are directions and levels. An MCP23008 has no register from 0x12 on.
 */
static bool may_be_mcp23008(struct i2c_bus *bus)
{
	static const uint8_t unused[] = { 0x01, 0x02, 0x03, 0x04, CONFIGURATION, 0x07 };
	static const uint8_t missing[] = { 0x12, 0x13, 0x14 };
	struct error ignored;
	uint8_t value;

	for (int i = 0; i < COUNT(unused); i++) {
		if (!i2c_bus_read_register(bus, unused[i], &value, &ignored))
			return false;
		if (value && !(unused[i] == CONFIGURATION && value == POINTER_STAYS))
			return false;
	}
	for (int i = 0; i < COUNT(missing); i++)
		if (i2c_bus_read_register(bus, missing[i], &value, &ignored) && value)
			return false;
	return true;
}

/* As inputs with pull-ups, the pins of Adafruit's backpack all read high but the backlight's. */
static bool check_adafruit_pins(struct i2c_bus *bus, bool *matches, struct error *error)
{
	enum { ALL_BUT_THE_BACKLIGHT = 0x7f };
	static const struct i2c_register probe[] = { { PULL_UPS, ALL_BUT_THE_BACKLIGHT },
						     { DIRECTION, 0xff } };
	struct i2c_register as_found[] = { { DIRECTION, 0 }, { PULL_UPS, 0 } };
	struct error first_error;
	uint8_t pins = 0;

	for (int i = 0; i < COUNT(as_found); i++)
		if (!i2c_bus_read_register(bus, as_found[i].number, &as_found[i].value, error))
			return false;

	bool is_read = i2c_bus_write_registers(bus, probe, COUNT(probe), &first_error) &&
		       i2c_bus_read_register(bus, PORT, &pins, &first_error);
	if (!i2c_bus_write_registers(bus, as_found, COUNT(as_found), error))
		return false;
	if (!is_read)
		*error = first_error;
	*matches = pins == ALL_BUT_THE_BACKLIGHT;
	return is_read;
}

bool expander_identify(struct i2c_bus *bus, enum expander_kind *kind, uint8_t *pins,
		       struct error *error)
{
	bool is_adafruit = false;

	*kind = CHIP_IS_OTHER;
	if (!i2c_bus_read(bus, pins, error))
		return false;

	enum echo echo = check_echo(bus);
	if (echo == ECHO_EXACT) {
		*kind = CHIP_IS_PCF8574;
		return true;
	}
	if (may_be_mcp23008(bus) && !check_adafruit_pins(bus, &is_adafruit, error))
		return false;
	if (is_adafruit)
		*kind = CHIP_IS_ADAFRUIT_MCP23008;
	/* It may be a PCF8574 whose load holds pins low. To any other chip this is no change. */
	else if (echo == ECHO_SOME_BITS_LOW)
		return i2c_bus_write(bus, pins, 1, error);
	return true;
}
