/* The registers and their values are those that each board's vendor uses in its own library. */
#include "daemon/backend/i2c_light.h"

#include "daemon/base/log.h"

#define RESET_TIME (200 * MICROSECOND) /* after the first register of a Grove v5 */

const char *const i2c_light_names[] = {
	"auto", "off", "0x62", "0x60", "0x30", "0x6b", "0x2d", NULL
};
enum { FIRST_CHIP = 2 };

/* In the order of the names. */
static const struct light_chip {
	int address;
	int setup_count;
	struct i2c_register setup[3];
	uint8_t channels[3];	/* the registers of red, green and blue */
	uint8_t apply_register; /* is written after them; 0 for none */
} chips[] = {
	/* PCA9633: Grove before v5, then Waveshare RGB and DFRobot */
	{ 0x62, 3, { { 0x00, 0x00 }, { 0x08, 0xff }, { 0x01, 0x20 } }, { 0x04, 0x03, 0x02 }, 0 },
	{ 0x60, 3, { { 0x00, 0x00 }, { 0x08, 0xff }, { 0x01, 0x20 } }, { 0x04, 0x03, 0x02 }, 0 },
	/* Grove v5 */
	{ 0x30, 2, { { 0x00, 0x07 }, { 0x04, 0x15 } }, { 0x06, 0x07, 0x08 }, 0 },
	/* SN3193: Waveshare's board of one colour has only the last channel */
	{ 0x6b, 3, { { 0x00, 0x20 }, { 0x02, 0x00 }, { 0x03, 0x00 } }, { 0x06, 0x05, 0x04 }, 0x07 },
	/* DFRobot */
	{ 0x2d, 0, { { 0 } }, { 0x01, 0x02, 0x03 }, 0 },
};

/* Sensors and converters have these addresses too, so with two answers it does not guess. */
static const struct light_chip *find_chip(struct i2c_bus *bus)
{
	const struct light_chip *found = NULL;
	struct error ignored;

	for (int i = 0; i < COUNT(chips); i++) {
		if (!i2c_bus_select(bus, chips[i].address, &ignored) || !i2c_bus_acknowledges(bus))
			continue;
		if (found) {
			log_warning("%s: both 0x%02x and 0x%02x could be the backlight, so neither "
				    "is used; set i2c.light_chip",
				    bus->path, (unsigned)found->address,
				    (unsigned)chips[i].address);
			return NULL;
		}
		found = &chips[i];
	}
	return found;
}

bool i2c_light_open(struct i2c_light *light, const char *device, int choice, struct error *error)
{
	light->bus.fd = -1;
	if (choice == I2C_LIGHT_OFF)
		return true;
	if (!i2c_bus_open(&light->bus, device, error))
		return false;
	light->bus.advice = "i2c.light_chip = auto";
	light->chip =
		choice == I2C_LIGHT_AUTO ? find_chip(&light->bus) : &chips[choice - FIRST_CHIP];
	if (light->chip)
		return i2c_bus_select(&light->bus, light->chip->address, error);
	i2c_bus_close(&light->bus);
	return true;
}

void i2c_light_close(struct i2c_light *light)
{
	i2c_bus_close(&light->bus);
}

static bool set_up(struct i2c_light *light, struct error *error)
{
	for (int i = 0; i < light->chip->setup_count; i++) {
		if (!i2c_bus_write_registers(&light->bus, &light->chip->setup[i], 1, error))
			return false;
		clock_wait_until(clock_now() + RESET_TIME);
	}
	return true;
}

bool i2c_light_set(struct i2c_light *light, const struct levels *levels, unsigned which,
		   struct error *error)
{
	const struct light_chip *chip = light->chip;
	struct i2c_register registers[4];
	int count = 0;

	if (!chip)
		return true;
	if (!(which & (LEVELS_BRIGHTNESS | LEVELS_COLOUR)))
		return true;
	if (which == LEVELS_ALL && !set_up(light, error))
		return false;
	for (int channel = 0; channel < COUNT(chip->channels); channel++) {
		int full = levels_channel(levels->colour, channel);

		registers[count++] =
			(struct i2c_register){ chip->channels[channel],
					       full ? levels_scale(levels->brightness, full) : 0 };
	}
	if (chip->apply_register)
		registers[count++] = (struct i2c_register){ chip->apply_register, 0 };
	return i2c_bus_write_registers(&light->bus, registers, count, error);
}
