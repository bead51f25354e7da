/* An HD44780 behind one of the serial adapters. */
#include <stdlib.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/serial/adapters.h"
#include "daemon/bus/serial_node.h"
#include "daemon/bus/serial_port.h"
#include "daemon/panel/hd44780/driver.h"
#include "daemon/panel/hd44780/instruction.h"

/* AG-Panel's firmware takes 470 us for each byte, however fast the line is. */
#define BYTE_TIME_MIN (500 * MICROSECOND)

struct serial_options {
	char device[DEVICE_PATH_MAX];
	int adapter, speed, keep_alive;
};

static const struct setting settings[] = {
	{ SETTING(serial_options, device, TEXT), .initial = "/dev/ttyUSB0" },
	{ SETTING(serial_options, adapter, CHOICE), .choices = serial_adapter_names },
	{ SETTING(serial_options, speed, CHOICE), .choices = serial_speed_names },
	{ SETTING(serial_options, keep_alive, DURATION), .high = SETTING_DAY },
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
	lcdd_keys_speed(translation, "serial.speed", NULL);
	lcdd_keys_backlight_switch(translation);
	/* For the others it becomes the interval of repairs. Here a repair takes over a second. */
	if (adapter->pause)
		translation_set(translation, NULL, "serial.keep_alive", "%ds",
				translation_number(translation, "KeepAliveDisplay", 0, 86400, 0));
	if (adapter->brightness_command) {
		lcdd_keys_level(translation, "Brightness", "panel.brightness", LEVEL_MAX);
		lcdd_keys_level(translation, "OffBrightness", "panel.off_brightness", 0);
	}
	if (adapter->key_dialect)
		lcdd_keys_keypad(translation, adapter->keypad);
	else
		translation_warn_if(translation, "Keypad", true,
				    "this key is ignored, because this adapter has no keypad");
}

static bool serial_configure(const void *section, struct profile *profile,
			     struct warnings *warnings, struct error *error)
{
	const struct serial_options *options = section;
	const struct serial_adapter *adapter = &serial_adapters[options->adapter];

	profile->has_eight_data_lines = adapter->eight_bit;
	profile->level_support.has_brightness = adapter->brightness_command != 0;
	profile->usual_keys = adapter->usual_keys;
	if (adapter->lacks & LACKS_FUNCTION_SET && (profile->line_step || profile->font_bank))
		warnings_add(warnings, LEVEL_WARNING,
			     "serial.adapter: the daemon cannot set the line count or the font "
			     "through %s, so its firmware must do that. Otherwise, use vdr-lcd for "
			     "an adapter with four data wires, or pertelian for one with eight",
			     serial_adapter_names[options->adapter]);
	return backend_check_one_controller(profile, serial_adapter_names[options->adapter], error);
}

/* How long the line stays idle after a byte that needs this time. The next takes its own. */
static int64_t pause_for(const struct serial *serial, int64_t time)
{
	return MAX(MAX(time, BYTE_TIME_MIN) - serial->port.byte_time, 0);
}

static int64_t pause_after_escape(const struct serial *serial)
{
	return pause_for(serial, serial->adapter->pause * serial->profile->slowdown);
}

static int64_t pause_after(const struct serial *serial, struct instruction instruction)
{
	int64_t pause = pause_for(serial, instruction_time(serial->profile, instruction));

	return instruction.is_data ? pause : MAX(pause, pause_after_escape(serial));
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
		put(serial, adapter->data_escape, pause_for(serial, 0));
	put(serial, instruction.byte, pause_after(serial, instruction));
}

static void serial_prepare(struct link *link, int wait)
{
	struct serial *serial = (struct serial *)link;

	serial_port_pause(&serial->port, wait);
	if (!serial->has_started)
		put_bytes(serial, &serial->adapter->greeting);
	serial->has_started = true;
}

static void serial_flush(struct link *link)
{
	if (!serial_port_flush(&((struct serial *)link)->port, &link->failure.error))
		link->failure.is_set = true;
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

static void serial_set_levels(struct link *link, const struct levels *levels, unsigned which)
{
	struct serial *serial = (struct serial *)link;
	const struct serial_adapter *adapter = serial->adapter;

	if (adapter->brightness_command && which & LEVELS_BRIGHTNESS) {
		uint8_t level = levels_scale(levels->brightness, 0xff);

		put_bytes(serial,
			  &(struct serial_bytes){ 2, { adapter->brightness_command, level } });
	}
	if (which & LEVELS_LIT)
		put_bytes(serial, levels->lit ? &adapter->light_on : &adapter->light_off);
}

static void serial_take_keys(struct link *link, struct keypad *keypad)
{
	struct serial *serial = (struct serial *)link;

	serial_device_set_keypad(&serial->port.input, keypad);
	/* The answer is read during the pause that follows the request. */
	if (serial->adapter->key_request)
		serial_send(link, 0, (struct instruction){ false, serial->adapter->key_request });
	else
		serial_port_take_input(&serial->port);
}

static void serial_close(struct link *link)
{
	struct serial *serial = (struct serial *)link;

	if (serial->has_started && !link->failure.is_set) {
		put_bytes(serial, &serial->adapter->farewell);
		serial_flush(link);
	}
	serial_port_close(&serial->port);
	free(serial);
}

static const struct link_ops ops = {
	.prepare = serial_prepare,
	.send = serial_send,
	.flush = serial_flush,
	.costs = serial_costs,
	.set_levels = serial_set_levels,
	.take_keys = serial_take_keys,
	.close = serial_close,
};

/*
 * A request takes as long as any instruction, so one follows another, as on LCDd. A frame is to be
 * quick, and may send an address and a row between two requests. A repair sends one or the other.
 */
static struct key_polling polling_by_request(const struct serial *serial)
{
	enum { ROW_BYTES = 16, SPARE_BYTES = 2 };
	int64_t byte_time = serial->port.byte_time;
	int64_t instruction = command_cost(serial, OP_DDRAM) + SPARE_BYTES * byte_time;

	return (struct key_polling){ .is_needed = true,
				     .limit_in_frame = instruction + ROW_BYTES * byte_time,
				     .limit_in_repair = instruction };
}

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
	if (!serial_device_open(&serial->port, options->device,
				serial_node_speed(options->speed, adapter->speed), profile,
				&link->info, error)) {
		free(serial);
		return NULL;
	}
	link->eight_bit = adapter->eight_bit;
	link->has_slow_addresses = adapter->has_slow_addresses;
	link->resyncs_by_commands = true;
	/* LCDd never shifts, and no repair can undo a shift without moving the picture. */
	link->lacks = adapter->lacks | LACKS_SHIFT;
	if (!adapter->data_escape)
		link->unusable_codes = adapter->special_data;
	link->info.keep_alive_interval = options->keep_alive * MILLISECOND;
	if (adapter->key_request)
		link->info.key_polling = polling_by_request(serial);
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
