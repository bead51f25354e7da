/* Backpacks: a module on the eight pins of a PCF8574, a PCA9554 or an MCP23008. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/backend/i2c/i2c.h"
#include "daemon/backend/i2c/pinmap.h"
#include "daemon/backend/i2c/stream.h"
#include "daemon/panel/hd44780/pins.h"

/* From each chip's datasheet. The pins become outputs last, once they have their levels. */
static const struct expander {
	int output_register;
	int setup_count;
	struct i2c_register setup[2];
} expanders[] = {
	[EXPANDER_PCF8574] = { .output_register = NO_REGISTER },
	/* No inversion; all outputs. */
	[EXPANDER_PCA9554] = { .output_register = 0x01,
			       .setup_count = 2,
			       .setup = { { 0x02, 0x00 }, { 0x03, 0x00 } } },
	/* The register pointer stays, so that a transfer can be a stream; all outputs. */
	[EXPANDER_MCP23008] = { .output_register = 0x09,
				.setup_count = 2,
				.setup = { { 0x05, 0x20 }, { 0x00, 0x00 } } },
};

struct backpack {
	struct pin_port port;
	const struct i2c_options *options;
	struct i2c_pinmap map;
	struct i2c_stream stream;
};

static uint8_t to_byte(const struct pin_port *port, unsigned pins)
{
	const struct backpack *backpack = (const struct backpack *)port;

	/* A PCF8574's pin is an input while it is written as 1. */
	if (pins & PIN_RW)
		pins |= PIN_DATA;
	if (backpack->options->backlight == BACKLIGHT_FIXED)
		pins |= PIN_BACKLIGHT;
	else if (backpack->map.backlight_active_low)
		pins ^= PIN_BACKLIGHT;
	return (uint8_t)pin_port_wire(backpack->map.wiring, pins);
}

static bool backpack_prepare(struct pin_port *port, unsigned idle_pins, struct error *error)
{
	struct backpack *backpack = (struct backpack *)port;
	const struct expander *expander = &expanders[backpack->options->expander];
	struct i2c_stream *stream = &backpack->stream;

	if (expander->setup_count &&
	    !i2c_stream_write(stream, &(struct pin_step){ idle_pins, 0 }, 1, error))
		return false;
	if (!i2c_bus_write_registers(&stream->bus, expander->setup, expander->setup_count, error))
		return false;
	return i2c_stream_measure(stream, idle_pins, error);
}

static bool backpack_write(struct pin_port *port, const struct pin_step *steps, int count,
			   struct error *error)
{
	return i2c_stream_write(&((struct backpack *)port)->stream, steps, count, error);
}

/* Some adapters cannot read. A bus that has really failed shows at the next write. */
static bool backpack_read(struct pin_port *port, uint8_t *data, struct error *error)
{
	struct backpack *backpack = (struct backpack *)port;
	uint8_t byte;

	port->can_be_asked = i2c_bus_read(&backpack->stream.bus, &byte, error);
	*data = (uint8_t)i2c_pinmap_read(&backpack->map, byte);
	return true;
}

static void backpack_close(struct pin_port *port)
{
	i2c_bus_close(&((struct backpack *)port)->stream.bus);
	free(port);
}

static const char *other_addresses(const struct i2c_options *options)
{
	if (options->expander == EXPANDER_MCP23008)
		return "0x20, unless its address pads are bridged";
	if (options->address == 0x27)
		return "0x3f, the other usual address";
	if (options->address == 0x3f)
		return "0x27, the other usual address";
	return "0x27 or 0x3f, the usual addresses";
}

static bool attach(struct backpack *backpack, struct error *error)
{
	const struct i2c_options *options = backpack->options;
	struct i2c_stream *stream = &backpack->stream;

	if (!i2c_bus_open(&stream->bus, options->device, error))
		return false;
	if (!i2c_bus_select(&stream->bus, options->address, error))
		return false;
	if (!i2c_pinmap_parse(&backpack->map, options->pins, error))
		return false;
	if (options->backlight != BACKLIGHT_AUTO)
		backpack->map.backlight_active_low = options->backlight == BACKLIGHT_LOW;
	memcpy(backpack->port.info.path, stream->bus.path, sizeof stream->bus.path);
	backpack->port.can_be_asked = options->read_back && options->expander == EXPANDER_PCF8574 &&
				      pin_port_wire(backpack->map.wiring, PIN_RW);
	snprintf(backpack->port.info.silence_advice, sizeof backpack->port.info.silence_advice,
		 "with i2c.pins = %.80s; if it shows nothing, stop the service and run \"sudo "
		 "lcdmuxd --detect\"",
		 options->pins);
	stream->bus.advice = other_addresses(options);
	stream->output_register = expanders[options->expander].output_register;
	stream->max_transfer = options->max_transfer;
	stream->khz = options->speed;
	stream->to_byte = to_byte;
	stream->port = &backpack->port;
	i2c_stream_init(stream);
	return true;
}

static const struct pin_port_ops ops = {
	.prepare = backpack_prepare,
	.write = backpack_write,
	.read = backpack_read,
	.close = backpack_close,
};

struct display *i2c_backpack_open(const struct i2c_options *options, const struct profile *profile,
				  struct error *error)
{
	struct backpack *backpack = pin_port_allocate(sizeof *backpack, &ops, error);

	if (!backpack)
		return NULL;
	backpack->options = options;
	if (!attach(backpack, error)) {
		backpack_close(&backpack->port);
		return NULL;
	}
	return pins_open_display(&backpack->port, profile, error);
}
