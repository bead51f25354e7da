/* Adafruit's LCD plate: an MCP23017 with the module on port B, and five buttons on port A. */
#include <stdlib.h>
#include <string.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/i2c/stream.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/panel/hd44780/pins.h"
#include "daemon/panel/keypad.h"

/*
 * The registers of the MCP23017's second address map, in which the pointer can stay on one port,
 * so that a transfer is a stream of its levels (datasheet, 3.2.1 and table 3-4).
 */
enum {
	DIRECTION_A = 0x00,
	POLARITY_A = 0x01,
	CONFIGURATION = 0x05,
	PULL_UP_A = 0x06,
	PORT_A = 0x09,
	DIRECTION_B = 0x10,
	PORT_B = 0x19
};
enum { CONFIGURATION_IN_FIRST_MAP = 0x0a, SECOND_MAP = 0x80, POINTER_STAYS = 0x20 };

/* Each colour is on while its pin is low. */
enum { BUTTONS = 0x1f, RED_IN_A = 0x40, GREEN_IN_A = 0x80, BLUE_IN_B = 0x01 };

/* DB0 to DB7, RS, R/W, E. */
static const uint16_t wiring[PIN_COUNT] = { 0, 0, 0, 0, 0x10, 0x08, 0x04, 0x02, 0x80, 0x40, 0x20 };

/* The labels are LCDd's numbers. */
static const struct {
	uint8_t bit;
	const char *label;
} buttons[] = { { 0x01, "1" }, { 0x08, "2" }, { 0x04, "3" }, { 0x10, "4" }, { 0x02, "5" } };

struct piplate_options {
	char device[DEVICE_PATH_MAX];
	int address;
};

static const struct setting settings[] = {
	{ SETTING(piplate_options, device, TEXT), .initial = "/dev/i2c-1" },
	{ SETTING(piplate_options, address, HEX), .initial = "0x20", .low = 0x03, .high = 0x7f },
	{ 0 },
};

struct piplate {
	struct pin_port port;
	struct i2c_stream stream;
	uint8_t unlit_in_a, unlit_in_b;
	bool is_set_up;
};

static void piplate_translate(struct translation *translation, int connection UNUSED)
{
	int port = lcdd_keys_pin_number(translation, "Port", 0x20);

	lcdd_keys_text(translation, "Device", "piplate.device", "/dev/i2c-1");
	translation_set(translation, translation_peek(translation, "Port"), "piplate.address", "%d",
			port & 0x7f);
	lcdd_keys_backlight_switch(translation);
	lcdd_keys_keypad(translation, (struct lcdd_keypad){ .direct = COUNT(buttons) });
}

static bool piplate_configure(const void *options UNUSED, struct profile *profile,
			      struct warnings *warnings UNUSED, struct error *error)
{
	profile->level_support.has_colour = true;
	/* With five buttons, Left has to open the menu and go back. */
	profile->usual_keys = "1 Enter\n2 Up\n3 Down\n4 Escape\n5 Right\n";
	return backend_check_one_controller(profile, "piplate", error);
}

static uint8_t to_byte(const struct pin_port *port, unsigned pins)
{
	return (uint8_t)(pin_port_wire(wiring, pins) | ((const struct piplate *)port)->unlit_in_b);
}

static bool piplate_prepare(struct pin_port *port, unsigned idle_pins, struct error *error)
{
	struct piplate *plate = (struct piplate *)port;
	/* The first write leaves the second map. In the first map, it only turns interrupts off. */
	const struct i2c_register setup[] = {
		{ CONFIGURATION, 0 },
		{ CONFIGURATION_IN_FIRST_MAP, SECOND_MAP | POINTER_STAYS },
		{ PULL_UP_A, BUTTONS },
		{ POLARITY_A, BUTTONS }, /* so that a chip that has lost its power shows no press */
		{ PORT_A, plate->unlit_in_a },
		{ PORT_B, to_byte(port, idle_pins) },
		{ DIRECTION_A, BUTTONS },
		{ DIRECTION_B, 0 },
	};

	plate->is_set_up = i2c_bus_write_registers(&plate->stream.bus, setup, COUNT(setup), error);
	if (!plate->is_set_up)
		return false;
	return i2c_stream_measure(&plate->stream, idle_pins, error);
}

static bool piplate_write(struct pin_port *port, const struct pin_step *steps, int count,
			  struct error *error)
{
	return i2c_stream_write(&((struct piplate *)port)->stream, steps, count, error);
}

/* A colour is on or off. It is on if it has at least half the strength of the strongest. */
static bool is_on(const struct levels *levels, int channel)
{
	int strongest = 0;

	for (int i = 0; i < 3; i++)
		strongest = MAX(strongest, levels_channel(levels->colour, i));
	return levels->lit && 2 * levels_channel(levels->colour, channel) > strongest;
}

static bool piplate_set_levels(struct pin_port *port, const struct levels *levels, unsigned which,
			       struct error *error)
{
	struct piplate *plate = (struct piplate *)port;

	if (!(which & (LEVELS_LIT | LEVELS_COLOUR)))
		return true;
	plate->unlit_in_a = (is_on(levels, 0) ? 0 : RED_IN_A) | (is_on(levels, 1) ? 0 : GREEN_IN_A);
	plate->unlit_in_b = is_on(levels, 2) ? 0 : BLUE_IN_B;

	const struct i2c_register lights[] = { { PORT_A, plate->unlit_in_a },
					       { PORT_B, to_byte(port, port->idle_pins) } };
	return i2c_bus_write_registers(&plate->stream.bus, lights, COUNT(lights), error);
}

/* Two buttons at once, or a bus that reads all ones, count as none. */
static bool piplate_take_keys(struct pin_port *port, struct keypad *keypad, struct error *error)
{
	const char *label = NULL;
	uint8_t bits;

	if (!i2c_bus_read_register(&((struct piplate *)port)->stream.bus, PORT_A, &bits, error))
		return false;
	for (int i = 0; i < COUNT(buttons); i++)
		if ((bits & BUTTONS) == buttons[i].bit)
			label = buttons[i].label;
	keypad_hold(keypad, label, clock_now());
	return true;
}

/* Other programs expect the chip's registers as they are after power-up. */
static void piplate_close(struct pin_port *port)
{
	static const struct i2c_register as_found[] = { { POLARITY_A, 0 }, { CONFIGURATION, 0 } };
	struct piplate *plate = (struct piplate *)port;
	struct error ignored;

	if (plate->is_set_up)
		i2c_bus_write_registers(&plate->stream.bus, as_found, COUNT(as_found), &ignored);
	i2c_bus_close(&plate->stream.bus);
	free(plate);
}

static const struct pin_port_ops ops = {
	.prepare = piplate_prepare,
	.write = piplate_write,
	.set_levels = piplate_set_levels,
	.take_keys = piplate_take_keys,
	.close = piplate_close,
};

static struct display *piplate_open(const void *section, const struct profile *profile,
				    struct error *error)
{
	const struct piplate_options *options = section;
	struct piplate *plate = pin_port_allocate(sizeof *plate, &ops, error);

	if (!plate)
		return NULL;

	struct i2c_stream *stream = &plate->stream;
	if (!i2c_bus_open(&stream->bus, options->device, error) ||
	    !i2c_bus_select(&stream->bus, options->address, error)) {
		piplate_close(&plate->port);
		return NULL;
	}
	memcpy(plate->port.info.path, stream->bus.path, sizeof stream->bus.path);
	plate->port.info.key_polling = KEY_POLLING_QUICK;
	stream->output_register = PORT_B;
	stream->max_transfer = 256;
	stream->to_byte = to_byte;
	stream->port = &plate->port;
	i2c_stream_init(stream);
	return pins_open_display(&plate->port, profile, error);
}

static int piplate_address(const void *options, const char **bus)
{
	const struct piplate_options *piplate = options;

	*bus = piplate->device;
	return piplate->address;
}

const struct backend piplate_backend = {
	.settings = settings,
	.options_size = sizeof(struct piplate_options),
	.group = "i2c",
	.lcdd_connections = (const char *const[]){ "piplate", NULL },
	.translate = piplate_translate,
	.configure = piplate_configure,
	.i2c_address = piplate_address,
	.open = piplate_open,
};
