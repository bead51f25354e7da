/* Crystalfontz's 533, 631, 633 and 635. */
#include <string.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/cfontzpacket/exchange.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/backend/serial_display.h"
#include "daemon/bus/serial_node.h"

enum {
	CLEAR = 0x06,
	WRITE_FIRST_ROW = 0x07,
	DEFINE = 0x09,
	MOVE_CURSOR = 0x0b,
	CURSOR_STYLE = 0x0c,
	CONTRAST = 0x0d,
	BRIGHTNESS = 0x0e,
	LIVE_DISPLAY = 0x15,
	WRITE = 0x1f,
	SET_PIN = 0x22,
};

/* A packet's head, place and CRC, and its acknowledgement. */
enum { PACKET_COST = 6 + 4 };

enum { FULL_POWER = 100 };

/* The pins of the 635's four green and four red LEDs, by the bit of the output command. */
static const uint8_t led_pins[] = { 0x0b, 0x09, 0x07, 0x05, 0x0c, 0x0a, 0x08, 0x06 };

static const char *const model_names[] = { "633", "533", "631", "635", NULL };

/* In the order of the names. */
static const struct model {
	const char *name;
	int width, height, speed, highest_contrast;
	enum rom rom;
	bool has_leds, may_have_old_firmware;
	int live_displays; /* places on the glass in which it can show a fan or a temperature */
} models[] = {
	{ "CFA633", 16, 2, 19200, 50, ROM_A00, .may_have_old_firmware = true, .live_displays = 8 },
	{ "CFA533", 16, 2, 19200, 50, ROM_A00, .live_displays = 4 },
	{ "CFA631", 20, 2, 115200, 255, ROM_CFONTZ, .live_displays = 4 },
	{ "CFA635", 20, 4, 115200, 255, ROM_CFONTZ, .has_leds = true },
};

struct cfontzpacket_options {
	char device[DEVICE_PATH_MAX];
	int model, speed;
	bool old_firmware;
};

static const struct setting settings[] = {
	{ SETTING(cfontzpacket_options, device, TEXT), .initial = "/dev/ttyUSB0" },
	{ SETTING(cfontzpacket_options, model, CHOICE), .choices = model_names },
	{ SETTING(cfontzpacket_options, speed, CHOICE), .choices = serial_speed_names },
	{ SETTING(cfontzpacket_options, old_firmware, BOOL) },
	{ 0 },
};

struct cfontzpacket {
	struct serial_display serial;
	const struct model *model;
	struct cfontz_exchange exchange;
};

static void cfontzpacket_translate(struct translation *translation, int driver UNUSED)
{
	static const char *const known[] = { "Device",	      "Model",	     "Size",
					     "Speed",	      "Contrast",    "Brightness",
					     "OffBrightness", "OldFirmware", "Reboot",
					     "USB",	      NULL };

	lcdd_keys_text(translation, "Device", "cfontzpacket.device", "/dev/lcd");
	lcdd_keys_text(translation, "Model", "cfontzpacket.model", "633");
	lcdd_keys_speed(translation, "cfontzpacket.speed", (const int[]){ 19200, 115200, 0 });
	lcdd_keys_levels(translation, 560, LEVEL_MAX, 0);
	translation_copy(translation, "Size", "panel.size", NULL);
	translation_copy(translation, "OldFirmware", "cfontzpacket.old_firmware", NULL);
	translation_end_section(translation, known);
}

static bool cfontzpacket_configure(const void *section, struct profile *profile,
				   struct warnings *warnings, struct error *error UNUSED)
{
	const struct model *model = &models[((const struct cfontzpacket_options *)section)->model];
	int width = model->width, height = model->height;

	if (!profile->has_default_size) {
		if (profile->width > width || profile->height > height)
			warnings_add(warnings, LEVEL_WARNING, "panel.size: a %s has only %dx%d",
				     model->name, width, height);
		width = MIN(width, profile->width);
		height = MIN(height, profile->height);
	}
	profile_set_model(profile, model->name, width, height);
	if (profile->rom == ROM_A00)
		profile->rom = model->rom;
	profile->level_support = (struct level_support){ .has_brightness = true,
							 .has_contrast = true,
							 .usual_contrast = 560 };
	profile->usual_keys = "1 Up\n2 Down\n3 Left\n4 Right\n5 Enter\n6 Escape\n13 Up\n14 "
			      "Enter\n15 Down\n16 Escape\n";
	return true;
}

static void send_command(struct addressed *device, uint8_t type, const uint8_t *data, int length)
{
	cfontz_exchange_send(serial_display_port(device), type, data, length);
}

static void send_byte(struct addressed *device, uint8_t type, uint8_t byte)
{
	send_command(device, type, &byte, 1);
}

static void cfontzpacket_set_cursor(struct addressed *device, enum cursor style)
{
	static const uint8_t styles[] = {
		[CURSOR_OFF] = 0, [CURSOR_ON] = 1, [CURSOR_UNDER] = 2, [CURSOR_BLOCK] = 1
	};

	send_byte(device, CURSOR_STYLE, styles[style]);
}

/* Another program may have stored live displays in the state with which it powers up. */
static void cfontzpacket_set_modes(struct addressed *device)
{
	enum { DISABLED = 0 };
	const struct model *model = ((struct cfontzpacket *)device)->model;

	for (int slot = 0; slot < model->live_displays; slot++)
		send_command(device, LIVE_DISPLAY, (const uint8_t[]){ (uint8_t)slot, DISABLED }, 2);
}

static void cfontzpacket_start(struct addressed *device)
{
	cfontzpacket_set_cursor(device, CURSOR_OFF);
	cfontzpacket_set_modes(device);
}

static void cfontzpacket_clear(struct addressed *device)
{
	send_command(device, CLEAR, NULL, 0);
}

static void cfontzpacket_write(struct addressed *device, int x, int y, const uint8_t *codes,
			       int count)
{
	uint8_t data[PACKET_DATA_MAX] = { (uint8_t)x, (uint8_t)y };

	if (device->costs.by_whole_rows) {
		memset(data, ' ', sizeof data);
		memcpy(data, codes, (size_t)count);
		send_command(device, (uint8_t)(WRITE_FIRST_ROW + y), data,
			     ((struct cfontzpacket *)device)->model->width);
		return;
	}
	memcpy(data + 2, codes, (size_t)count);
	send_command(device, WRITE, data, 2 + count);
}

static void cfontzpacket_move(struct addressed *device, int x, int y)
{
	send_command(device, MOVE_CURSOR, (const uint8_t[]){ (uint8_t)x, (uint8_t)y }, 2);
}

static void cfontzpacket_define(struct addressed *device, int slot, const struct bitmap *glyph)
{
	uint8_t data[1 + CELL_HEIGHT] = { (uint8_t)slot };

	memcpy(data + 1, glyph->rows, CELL_HEIGHT);
	send_command(device, DEFINE, data, sizeof data);
}

static void cfontzpacket_set_levels(struct addressed *device, const struct levels *levels,
				    unsigned which)
{
	const struct model *model = ((struct cfontzpacket *)device)->model;

	if (which & LEVELS_CONTRAST)
		send_byte(device, CONTRAST,
			  levels_scale(levels->contrast, model->highest_contrast));
	if (which & LEVELS_BRIGHTNESS)
		send_byte(device, BRIGHTNESS, levels_scale(levels->brightness, FULL_POWER));
	if (!model->has_leds || !(which & LEVELS_OUTPUTS))
		return;
	for (int bit = 0; bit < COUNT(led_pins); bit++) {
		uint8_t data[] = { led_pins[bit], levels->outputs >> bit & 1 ? FULL_POWER : 0 };

		send_command(device, SET_PIN, data, sizeof data);
	}
}

static const struct addressed_ops ops = {
	.start = cfontzpacket_start,
	.clear = cfontzpacket_clear,
	.set_modes = cfontzpacket_set_modes,
	.write = cfontzpacket_write,
	.move = cfontzpacket_move,
	.set_cursor = cfontzpacket_set_cursor,
	.define = cfontzpacket_define,
	.set_levels = cfontzpacket_set_levels,
	.take_keys = serial_display_take_keys,
	.flush = serial_display_flush,
	.close = serial_display_close,
};

static struct display *cfontzpacket_open(const void *section, const struct profile *profile,
					 struct error *error)
{
	const struct cfontzpacket_options *options = section;
	const struct model *model = &models[options->model];
	struct serial_display_setup setup = {
		.size = sizeof(struct cfontzpacket),
		.ops = &ops,
		.dialect = &cfontz_dialect,
		.costs = { .start = PACKET_COST,
			   .by_whole_rows = options->old_firmware && model->may_have_old_firmware },
		.path = options->device,
		.speed = serial_node_speed(options->speed, model->speed),
		.acknowledges = true,
	};
	struct cfontzpacket *device = serial_display_open(&setup, profile, error);

	if (!device)
		return NULL;
	device->model = model;
	device->exchange.patient_until = clock_now() + profile->boot_time;
	device->serial.port.input.context = &device->exchange;
	return &device->serial.addressed.display;
}

const struct backend cfontzpacket_backend = {
	.settings = settings,
	.options_size = sizeof(struct cfontzpacket_options),
	.group = "dialout",
	.lcdd_drivers = (const char *const[]){ "CFontzPacket", NULL },
	.translate_driver = cfontzpacket_translate,
	.configure = cfontzpacket_configure,
	.open = cfontzpacket_open,
};
