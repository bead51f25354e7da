/* The registers and their values are those that each board's vendor uses in its own library. */
#include "daemon/backend/i2c/light.h"

#include <errno.h>

#include "common/clock.h"
#include "daemon/base/log.h"

#define RESET_TIME (200 * MICROSECOND) /* as in Seeed's library for the Grove v5 */

const char *const i2c_light_names[] = {
	"auto", "off", "0x62", "0x60", "0x30", "0x6b", "0x2d", NULL
};
enum { FIRST_CHIP = 2 };

/* The values are from Linux's leds-is31fl319x.c. DFRobot sets the first, Waveshare the other. */
const char *const i2c_light_current_names[] = { "10", "42", NULL };
static const uint8_t current_values[] = { 0x04, 0x00 };

struct light_chip {
	int address;
	struct i2c_register reset; /* a value of 0 for none; it puts the light out for a moment */
	int setup_count;
	struct i2c_register setup[3];
	uint8_t current_register; /* 0 for none */
	uint8_t channels[3];	  /* the registers of red, green and blue */
	uint8_t apply_register;	  /* is written after them; 0 for none */
	uint8_t enable_register;  /* has two bits for each channel; 0 for none */
	uint8_t forbidden_red;	  /* 0 for none */

	/*
	 * Registers that we never write. A chip that has other values in them than these is
	 * something else. So that copies pass, registers that all read as empty prove nothing.
	 */
	int sign_count;
	struct i2c_register signs[5];
	bool must_be_readable;
};

/* Its other addresses are fixed at power-up. A motor board's PCA9685 has one of them in 05. */
#define PCA9633                                                                                    \
	.setup_count = 3, .setup = { { 0x00, 0x00 }, { 0x08, 0xff }, { 0x01, 0x20 } },             \
	.channels = { 0x04, 0x03, 0x02 }, .must_be_readable = true, .sign_count = 5,               \
	.signs = {                                                                                 \
		{ 0x05, 0x00 }, { 0x09, 0xe2 }, { 0x0a, 0xe4 }, { 0x0b, 0xe8 }, { 0x0c, 0xe0 }     \
	}

/* In the order of the names. */
static const struct light_chip chips[] = {
	{ 0x62, PCA9633 }, /* Grove before v5 */
	{ 0x60, PCA9633 }, /* Waveshare RGB and DFRobot */

	/*
	 * Grove v5, with the registers of a KTD2026. Its level 0 still gives 0.125 mA.
	 * Magnetometers at this address have their ids in 2F and 39.
	 */
	{ 0x30, .reset = { 0x00, 0x07 }, .enable_register = 0x04, .channels = { 0x06, 0x07, 0x08 },
	  .sign_count = 2, .signs = { { 0x2f, 0 }, { 0x39, 0 } } },

	/*
	 * An SN3193. Waveshare's board of one colour has only the last channel. It cannot be
	 * told from the battery chargers at this address, as a read is known to hang it (Linux's
	 * leds-is31fl319x.c).
	 */
	{ I2C_LIGHT_UNREADABLE, .setup_count = 2, .setup = { { 0x00, 0x20 }, { 0x02, 0x00 } },
	  .current_register = 0x03, .channels = { 0x06, 0x05, 0x04 }, .apply_register = 0x07 },

	/*
	 * DFRobot. Waveshare's UPS HAT (E) has this address too, with its id in 00 and its voltage
	 * in 20 and 21. There, 55 in the register of red cuts the power.
	 */
	{ 0x2d, .channels = { 0x01, 0x02, 0x03 }, .forbidden_red = 0x55, .sign_count = 3,
	  .signs = { { 0x00, 0 }, { 0x20, 0 }, { 0x21, 0 } } },
};

static bool acknowledges(struct i2c_bus *bus, int address)
{
	struct error ignored;

	return i2c_bus_select(bus, address, &ignored) && i2c_bus_acknowledges(bus);
}

int i2c_light_find_address(struct i2c_bus *bus)
{
	for (int i = 0; i < COUNT(chips); i++)
		if (acknowledges(bus, chips[i].address))
			return chips[i].address;
	return 0;
}

/* Some adapters cannot send an empty message. */
static bool is_there(struct i2c_bus *bus, int address)
{
	struct error ignored;
	uint8_t byte;

	return acknowledges(bus, address) ||
	       (errno == EOPNOTSUPP && i2c_bus_read(bus, &byte, &ignored));
}

static bool is_something_else(struct i2c_bus *bus, const struct light_chip *chip)
{
	bool is_empty = true, matches = true;
	struct error ignored;

	for (int i = 0; i < chip->sign_count; i++) {
		uint8_t value;

		if (!i2c_bus_read_register(bus, chip->signs[i].number, &value, &ignored))
			return chip->must_be_readable && errno != EOPNOTSUPP;
		if (value != 0x00 && value != 0xff)
			is_empty = false;
		if (value != chip->signs[i].value)
			matches = false;
	}
	return !is_empty && !matches;
}

/* Sensors and converters have these addresses too, so with two that could be it, none is used. */
static const struct light_chip *find_chip(struct i2c_bus *bus)
{
	const struct light_chip *found = NULL;

	for (const struct light_chip *chip = chips; chip < chips + COUNT(chips); chip++) {
		if (chip->address == I2C_LIGHT_UNREADABLE || !is_there(bus, chip->address))
			continue;
		if (is_something_else(bus, chip)) {
			log_notice("%s: the chip at 0x%02x does not read as a backlight, and is "
				   "left alone; if it is one, set i2c.light_chip",
				   bus->path, (unsigned)chip->address);
			continue;
		}
		if (found) {
			log_warning("%s: both 0x%02x and 0x%02x could be the backlight, so neither "
				    "is used; set i2c.light_chip",
				    bus->path, (unsigned)found->address, (unsigned)chip->address);
			return NULL;
		}
		found = chip;
	}
	if (found)
		log_notice("%s: the chip at 0x%02x is taken for the backlight; if it is something "
			   "else, set i2c.light_chip = off",
			   bus->path, (unsigned)found->address);
	else if (acknowledges(bus, I2C_LIGHT_UNREADABLE) || errno == EOPNOTSUPP)
		log_warning("%s: a chip at 0x6b may be a backlight or a battery charger, so it is "
			    "left alone; if it is the backlight, set i2c.light_chip = 0x6b",
			    bus->path);
	return found;
}

bool i2c_light_open(struct i2c_light *light, const char *device, struct error *error)
{
	light->bus.advice = "i2c.light_chip = auto";
	return i2c_bus_open(&light->bus, device, error);
}

static bool reset(struct i2c_light *light, struct error *error)
{
	const struct light_chip *chip = light->chip;

	if (!i2c_bus_select(&light->bus, chip->address, error))
		return false;
	if (!chip->reset.value)
		return true;
	/* A KTD2026 does not acknowledge it, and Linux's leds-ktd202x.c ignores the result too. */
	i2c_bus_write_registers(&light->bus, &chip->reset, 1, error);
	clock_wait_until(clock_now() + RESET_TIME);
	return true;
}

/* The set-up goes with every change, as the chip may have lost its power since the last. */
static bool write_levels(struct i2c_light *light, const struct levels *levels, struct error *error)
{
	const struct light_chip *chip = light->chip;
	struct i2c_register registers[COUNT(chip->setup) + COUNT(chip->channels) + 3];
	int count = 0;
	uint8_t enabled = 0;

	if (!light->has_worked && !reset(light, error))
		return false;
	for (int i = 0; i < chip->setup_count; i++)
		registers[count++] = chip->setup[i];
	if (chip->current_register)
		registers[count++] = (struct i2c_register){ chip->current_register,
							    current_values[light->current] };
	for (int channel = 0; channel < COUNT(chip->channels); channel++) {
		int full = levels_channel(levels->colour, channel);
		uint8_t value = full ? levels_scale(levels->brightness, full) : 0;

		if (channel == 0 && value && value == chip->forbidden_red)
			value++;
		registers[count++] = (struct i2c_register){ chip->channels[channel], value };
		if (value)
			enabled |= (uint8_t)(1 << 2 * channel);
	}
	if (chip->enable_register)
		registers[count++] = (struct i2c_register){ chip->enable_register, enabled };
	if (chip->apply_register)
		registers[count++] = (struct i2c_register){ chip->apply_register, 0 };
	return i2c_bus_write_registers(&light->bus, registers, count, error);
}

void i2c_light_set(struct i2c_light *light, const struct levels *levels)
{
	bool is_guessed = light->choice == I2C_LIGHT_AUTO;
	struct error error;

	if (!light->is_chosen)
		light->chip =
			is_guessed ? find_chip(&light->bus) : &chips[light->choice - FIRST_CHIP];
	light->is_chosen = true;
	if (!light->chip)
		return;
	if (write_levels(light, levels, &error)) {
		light->has_worked = true;
		light->refusal_logged = false;
	} else if (is_guessed && !light->has_worked) {
		log_warning("%s: the chip at 0x%02x refuses the commands of a backlight, and is "
			    "left alone from now on",
			    light->bus.path, (unsigned)light->chip->address);
		light->chip = NULL;
	} else if (!light->refusal_logged) {
		log_warning("the backlight cannot be set, and is tried again at each repair: %s",
			    error.text);
		light->refusal_logged = true;
	}
}
