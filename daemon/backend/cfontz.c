/* Crystalfontz's older displays, the 632 and the 634, which take a bare stream. */
#include "daemon/backend/backend.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/backend/serial_display.h"
#include "daemon/bus/serial_node.h"

enum {
	RESTORE_DISPLAY = 0x03,
	HIDE_CURSOR = 0x04,
	UNDERLINE_CURSOR = 0x05,
	BLOCK_CURSOR = 0x06,
	CLEAR = 0x0c,
	BRIGHTNESS = 0x0e,
	CONTRAST = 0x0f,
	MOVE = 0x11,
	SCROLL_OFF = 0x14,
	WRAP_ON = 0x17,
	DEFINE = 0x19,
	FIRST_SLOT_CODE = 0x80,
};

enum { USUAL_SPEED = 9600, MOVE_BYTES = 3, LEVEL_HIGHEST = 100 };

struct cfontz_options {
	char device[DEVICE_PATH_MAX];
	int speed;
	bool new_firmware;
};

static const struct setting settings[] = {
	{ SETTING(cfontz_options, device, TEXT), .initial = "/dev/ttyUSB0" },
	{ SETTING(cfontz_options, speed, CHOICE), .choices = serial_speed_names },
	{ SETTING(cfontz_options, new_firmware, BOOL) },
	{ 0 },
};

static void cfontz_translate(struct translation *translation, int driver UNUSED)
{
	static const char *const known[] = { "Device",	    "Size",	  "Speed",
					     "Contrast",    "Brightness", "OffBrightness",
					     "NewFirmware", "Reboot",	  "USB",
					     NULL };

	lcdd_keys_text(translation, "Device", "cfontz.device", "/dev/lcd");
	lcdd_keys_speed(translation, "cfontz.speed",
			(const int[]){ 1200, 2400, 9600, 19200, 115200, 0 });
	lcdd_keys_levels(translation, 560, LEVEL_MAX, 0);
	translation_copy(translation, "Size", "panel.size", "20x4");
	translation_copy(translation, "NewFirmware", "cfontz.new_firmware", NULL);
	translation_end_section(translation, known);
}

static bool cfontz_configure(const void *section, struct profile *profile,
			     struct warnings *warnings UNUSED, struct error *error UNUSED)
{
	profile_set_model(profile, "Crystalfontz", profile->width, profile->height);
	profile->level_support = (struct level_support){ .has_brightness = true,
							 .has_contrast = true,
							 .usual_contrast = 560 };
	profile->block_in_slot = true;		      /* as LCDd has it */
	profile->uart_boot_time = profile->boot_time; /* it gets its power from the port */
	if (((const struct cfontz_options *)section)->new_firmware)
		profile->rom = ROM_CFONTZ;
	return true;
}

/* If the first byte of a move is lost, its column is taken for a command; 2 hides the picture. */
static void cfontz_set_modes(struct addressed *device)
{
	SEND(device, RESTORE_DISPLAY, WRAP_ON, SCROLL_OFF);
}

static void cfontz_start(struct addressed *device)
{
	serial_display_pad(device, 1 + CELL_HEIGHT);
	cfontz_set_modes(device);
	SEND(device, HIDE_CURSOR);
}

static void cfontz_clear(struct addressed *device)
{
	SEND(device, CLEAR);
}

static void cfontz_write(struct addressed *device, int x UNUSED, int y UNUSED, const uint8_t *codes,
			 int count)
{
	for (int i = 0; i < count; i++)
		SEND(device, (uint8_t)(codes[i] < SLOTS ? FIRST_SLOT_CODE + codes[i] : codes[i]));
}

static void cfontz_move(struct addressed *device, int x, int y)
{
	SEND(device, MOVE, (uint8_t)x, (uint8_t)y);
}

static void cfontz_set_cursor(struct addressed *device, enum cursor style)
{
	static const uint8_t commands[] = { [CURSOR_OFF] = HIDE_CURSOR,
					    [CURSOR_ON] = BLOCK_CURSOR,
					    [CURSOR_UNDER] = UNDERLINE_CURSOR,
					    [CURSOR_BLOCK] = BLOCK_CURSOR };

	SEND(device, commands[style]);
}

static void cfontz_define(struct addressed *device, int slot, const struct bitmap *glyph)
{
	SEND(device, DEFINE, (uint8_t)slot);
	serial_port_put(serial_display_port(device), glyph->rows, CELL_HEIGHT);
}

static void cfontz_set_levels(struct addressed *device, const struct levels *levels, unsigned which)
{
	if (which & LEVELS_CONTRAST)
		SEND(device, CONTRAST, levels_scale(levels->contrast, LEVEL_HIGHEST));
	if (which & LEVELS_BRIGHTNESS)
		SEND(device, BRIGHTNESS, levels_scale(levels->brightness, LEVEL_HIGHEST));
}

static const struct addressed_ops ops = {
	.start = cfontz_start,
	.clear = cfontz_clear,
	.set_modes = cfontz_set_modes,
	.write = cfontz_write,
	.move = cfontz_move,
	.set_cursor = cfontz_set_cursor,
	.define = cfontz_define,
	.set_levels = cfontz_set_levels,
	.flush = serial_display_flush,
	.close = serial_display_close,
};

static struct display *cfontz_open(const void *section, const struct profile *profile,
				   struct error *error)
{
	const struct cfontz_options *options = section;
	struct serial_display_setup setup = {
		.size = sizeof(struct serial_display),
		.ops = &ops,
		.costs = { .start = MOVE_BYTES, .has_position = true },
		.path = options->device,
		.speed = serial_node_speed(options->speed, USUAL_SPEED),
	};
	struct addressed *device = serial_display_open(&setup, profile, error);

	if (!device)
		return NULL;
	device->charset.unusable_codes[0] = (struct code_range){ ROM_FIRST_CODE, ' ' - 1 };
	device->charset.unusable_codes[1] =
		(struct code_range){ FIRST_SLOT_CODE, FIRST_SLOT_CODE + SLOTS - 1 };
	return &device->display;
}

const struct backend cfontz_backend = {
	.settings = settings,
	.options_size = sizeof(struct cfontz_options),
	.group = "dialout",
	.lcdd_drivers = (const char *const[]){ "CFontz", NULL },
	.translate_driver = cfontz_translate,
	.configure = cfontz_configure,
	.open = cfontz_open,
};
