#include "daemon/backend/i2c/i2c.h"

#include <strings.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/i2c/lcdd.h"
#include "daemon/backend/i2c/pinmap.h"
#include "daemon/backend/i2c/stream.h"

static bool check_pins(const char *text, struct error *error)
{
	struct i2c_pinmap map;

	return i2c_pinmap_parse(&map, text, error);
}

static const char *const expander_names[] = { "pcf8574", "pca9554", "mcp23008", NULL };
static const char *const backlight_names[] = { "auto", "high", "low", "fixed", NULL };

static const struct setting settings[] = {
	{ SETTING(i2c_options, device, TEXT), .initial = "/dev/i2c-1" },
	{ SETTING(i2c_options, address, HEX), .initial = "0x27", .low = 0x03, .high = 0x7f },
	{ SETTING(i2c_options, expander, CHOICE), .choices = expander_names },
	{ SETTING(i2c_options, pins, TEXT), .initial = "common", .check = check_pins },
	{ SETTING(i2c_options, backlight, CHOICE), .choices = backlight_names },
	{ SETTING(i2c_options, speed, INT), .high = 3400 },
	{ SETTING(i2c_options, max_transfer, INT), .initial = "256", .low = 1,
	  .high = I2C_TRANSFER_MAX },
	{ SETTING(i2c_options, read_back, BOOL), .initial = "yes" },
	{ SETTING(i2c_options, light_chip, CHOICE), .choices = i2c_light_names },
	{ SETTING(i2c_options, light_current, CHOICE), .choices = i2c_light_current_names },
	{ 0 },
};

static bool configure_controller(const struct i2c_options *options, struct profile *profile,
				 struct error *error)
{
	struct level_support *support = &profile->level_support;
	bool has_light_chip =
		profile->chip == CHIP_AIP31068 && options->light_chip != I2C_LIGHT_OFF;

	support->has_brightness = has_light_chip || profile->chip == CHIP_US2066;
	support->has_colour = has_light_chip;
	support->has_contrast = profile->chip == CHIP_ST7032;
	support->usual_contrast = 510; /* 32 of 63 */
	return backend_check_one_controller(profile, "i2c", error);
}

static bool i2c_configure(const void *section, struct profile *profile, struct warnings *warnings,
			  struct error *error)
{
	const struct i2c_options *options = section;
	struct i2c_pinmap map;

	if (chip_has_i2c(profile->chip))
		return configure_controller(options, profile, error);
	if (!i2c_pinmap_parse(&map, options->pins, error))
		return false;
	if (profile->controllers != 1 && !pin_port_wire(map.wiring, PIN_E2))
		return fail(error, "i2c.pins: this panel has two controllers, so e2 needs a bit");
	if (options->expander == EXPANDER_MCP23008 && strcasecmp(options->pins, "common") == 0)
		warnings_add(warnings, LEVEL_WARNING,
			     "i2c.pins: Adafruit's backpack needs \"pins = adafruit\"; an MCP23008 "
			     "drives its pins both high and low, so a wrong map can do damage");
	return true;
}

static struct display *i2c_open(const void *options, const struct profile *profile,
				struct error *error)
{
	if (chip_has_i2c(profile->chip))
		return i2c_controller_open(options, profile, error);
	return i2c_backpack_open(options, profile, error);
}

static int i2c_address(const void *options, const char **bus)
{
	const struct i2c_options *i2c = options;

	*bus = i2c->device;
	return i2c->address;
}

const struct backend i2c_backend = {
	.settings = settings,
	.options_size = sizeof(struct i2c_options),
	.group = "i2c",
	.lcdd_connections = i2c_lcdd_connections,
	.translate = i2c_lcdd_translate,
	.configure = i2c_configure,
	.i2c_address = i2c_address,
	.open = i2c_open,
};
