/* An HD44780 behind one of the serial adapters. */
#include <stdlib.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/serial_adapters.h"
#include "daemon/backend/serial_node.h"
#include "daemon/backend/serial_port.h"
#include "daemon/hd44780/driver.h"
#include "daemon/hd44780/execution.h"

struct serial_options {
	char device[DEVICE_PATH_MAX];
	int adapter, speed;
};

static const struct setting settings[] = {
	{ SETTING(serial_options, device, TEXT), .initial = "/dev/ttyUSB0" },
	{ SETTING(serial_options, adapter, CHOICE), .choices = serial_adapter_names },
	{ SETTING(serial_options, speed, CHOICE), .choices = serial_speed_names },
	{ 0 },
};

struct serial {
	struct link link;
	const struct serial_adapter *adapter;
	const struct profile *profile;
	struct serial_port port;
	bool has_started;
};

static void serial_translate(struct translation *translation, int number)
{
	const struct serial_adapter *adapter = &serial_adapters[number];

	translation_set(translation, NULL, "serial.adapter", "%s", serial_adapter_names[number]);
	lcdd_keys_text(translation, "Device", "serial.device", "/dev/lcd");
	lcdd_keys_speed(translation, "serial.speed");
	lcdd_keys_backlight_switch(translation);
	if (adapter->brightness_command) {
		lcdd_keys_level(translation, "Brightness", "panel.brightness", LEVEL_MAX);
		lcdd_keys_level(translation, "OffBrightness", "panel.off_brightness", 0);
	}
	if (adapter->key_dialect)
		lcdd_keys_keypad(translation, adapter->keypad);
	else
		translation_warn_if(translation, "Keypad", true,
				    "ignored: this adapter has no keys");
}

static bool serial_configure(const void *section, struct profile *profile,
			     struct warnings *warnings UNUSED, struct error *error)
{
	const struct serial_options *options = section;
	const struct serial_adapter *adapter = &serial_adapters[options->adapter];

	profile->has_eight_data_lines = adapter->eight_bit;
	profile->level_support.has_brightness = adapter->brightness_command != 0;
	profile->usual_keys = adapter->usual_keys;
	return backend_check_one_controller(profile, serial_adapter_names[options->adapter], error);
}

/* How long the line must stay idle after a byte, for the adapter and its controller to keep up. */
static int64_t pause_after(const struct serial *serial, struct instruction instruction)
{
	int64_t pause = execution_time(serial->profile, instruction);

	if (!instruction.is_data)
		pause = MAX(pause, serial->adapter->pause * serial->profile->slowdown);
	/* The next byte takes its own time to arrive. */
	return MAX(pause - serial->port.byte_time, 0);
}

static int64_t pause_after_escape(const struct serial *serial)
{
	return MAX(serial->adapter->pause * serial->profile->slowdown - serial->port.byte_time, 0);
}

static void put(struct serial *serial, uint8_t byte, int64_t pause)
{
	serial_port_put(&serial->port, &byte, 1);
	if (pause)
		serial_port_pause(&serial->port, pause);
}

static void put_bytes(struct serial *serial, const struct serial_bytes *sequence)
{
	for (int i = 0; i < sequence->count; i++)
		put(serial, sequence->bytes[i], pause_after_escape(serial));
}

static void serial_send(struct link *link, int controller UNUSED, struct instruction instruction)
{
	struct serial *serial = (struct serial *)link;
	const struct serial_adapter *adapter = serial->adapter;
	bool is_special = instruction.byte >= adapter->special_data.first &&
			  instruction.byte <= adapter->special_data.last;

	if (!instruction.is_data)
		put(serial, adapter->escape, pause_after_escape(serial));
	else if (is_special && adapter->data_escape)
		put(serial, adapter->data_escape, 0);
	put(serial, instruction.byte, pause_after(serial, instruction));
}

static void serial_prepare(struct link *link, int wait)
{
	struct serial *serial = (struct serial *)link;

	if (!serial->has_started && serial_node_is_usb(serial->port.path))
		serial_port_pause(&serial->port, serial->adapter->boot_time);
	serial_port_pause(&serial->port, wait);
	if (!serial->has_started)
		put_bytes(serial, &serial->adapter->greeting);
	serial->has_started = true;
}

/*
 * After a lost byte, the adapter may be waiting for what follows an escape. It then takes this
 * escape for an instruction and this address for data, and is in step again.
 */
static void serial_resync(struct link *link, int controller, enum resync_depth depth UNUSED)
{
	serial_send(link, controller, (struct instruction){ false, OP_DDRAM });
}

static void serial_flush(struct link *link)
{
	if (!serial_port_flush(&((struct serial *)link)->port, &link->error))
		link->failed = true;
}

static int command_cost(const struct serial *serial, uint8_t byte)
{
	int64_t pauses = pause_after_escape(serial) +
			 pause_after(serial, (struct instruction){ false, byte });

	return (int)MIN(2 * (int64_t)serial->port.byte_time + pauses, SECOND);
}

static struct costs serial_costs(const struct link *link)
{
	const struct serial *serial = (const struct serial *)link;

	return (struct costs){
		.command = command_cost(serial, OP_DDRAM),
		.data = serial->port.byte_time +
			(int)pause_after(serial, (struct instruction){ true, ' ' }),
		.home = command_cost(serial, OP_HOME),
		.clear = command_cost(serial, OP_CLEAR),
	};
}

static void serial_set_levels(struct link *link, const struct levels *levels,
			      const struct levels *before)
{
	struct serial *serial = (struct serial *)link;
	const struct serial_adapter *adapter = serial->adapter;

	if (adapter->brightness_command && (!before || before->brightness != levels->brightness))
		SERIAL_PUT(&serial->port, adapter->brightness_command,
			   levels_scale(levels->brightness, 0xff));
	if (!before || before->lit != levels->lit)
		put_bytes(serial, levels->lit ? &adapter->light_on : &adapter->light_off);
}

static void serial_take_keys(struct link *link, struct keypad *keypad)
{
	struct serial *serial = (struct serial *)link;

	serial->port.input.keypad = keypad;
	/* The answer is read during the pause that follows the request. */
	if (serial->adapter->key_request)
		serial_send(link, 0, (struct instruction){ false, serial->adapter->key_request });
	else
		serial_port_take_input(&serial->port);
}

static void serial_close(struct link *link)
{
	struct serial *serial = (struct serial *)link;

	if (serial->has_started && !link->failed) {
		put_bytes(serial, &serial->adapter->farewell);
		serial_flush(link);
	}
	serial_port_close(&serial->port);
	free(serial);
}

static const struct link_ops ops = {
	.prepare = serial_prepare,
	.resync = serial_resync,
	.send = serial_send,
	.flush = serial_flush,
	.costs = serial_costs,
	.set_levels = serial_set_levels,
	.take_keys = serial_take_keys,
	.close = serial_close,
};

static struct display *serial_open(const void *section, const struct profile *profile,
				   struct error *error)
{
	const struct serial_options *options = section;
	const struct serial_adapter *adapter = &serial_adapters[options->adapter];
	struct serial *serial = link_allocate(sizeof *serial, &ops, error);

	if (!serial)
		return NULL;

	struct link *link = &serial->link;
	serial->adapter = adapter;
	serial->profile = profile;
	serial->port.input.dialect = adapter->key_dialect;
	if (!serial_port_open(&serial->port, options->device,
			      serial_node_speed(options->speed, adapter->speed), &link->info,
			      error)) {
		free(serial);
		return NULL;
	}
	link->eight_bit = adapter->eight_bit;
	link->lacks = adapter->lacks;
	if (!adapter->data_escape)
		link->unusable_codes = adapter->special_data;
	/* In a redraw, the time of an address and a row may pass between two requests. */
	if (adapter->key_request) {
		link->info.key_poll_interval = 30 * MILLISECOND;
		link->info.key_poll_limit =
			command_cost(serial, OP_DDRAM) + 18 * (int64_t)serial->port.byte_time;
	}
	return driver_open_display(link, profile, error);
}

const struct backend serial_backend = {
	.settings = settings,
	.options_size = sizeof(struct serial_options),
	.group = "dialout",
	.lcdd_connections = serial_adapter_names,
	.translate = serial_translate,
	.configure = serial_configure,
	.open = serial_open,
};
