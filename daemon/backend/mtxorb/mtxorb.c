/* Matrix Orbital's LCD, LK, VFD and VK displays, and Adafruit's USB and serial backpack. */
#include "daemon/backend/mtxorb/mtxorb.h"

#include <stdio.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/base/log.h"
#include "daemon/bus/serial_node.h"

#define CLEAR_TIME (5 * MILLISECOND) /* an HD44780's, twice over */

enum { BRIGHTNESS = 0x99, VKD_BRIGHTNESS = 0x59, ADAFRUIT_COLOUR = 0xd0, ADAFRUIT_SIZE = 0xd1 };
/* Adafruit's backpack takes any speed over USB, and this one on its serial input. */
enum { USUAL_SPEED = 19200, ADAFRUIT_SPEED = 9600 };
enum { NUMBERED_OUTPUTS = 6, FIRST_KEY = 'A', LAST_KEY = 'Y' };

enum type { TYPE_LCD, TYPE_LKD, TYPE_VFD, TYPE_VKD, TYPE_ADAFRUIT };
static const char *const type_names[] = { "lcd", "lkd", "vfd", "vkd", "adafruit", NULL };

struct mtxorb_options {
	char device[DEVICE_PATH_MAX];
	enum type type;
	int speed;
	bool dims;
};

static const struct setting settings[] = {
	{ SETTING(mtxorb_options, device, TEXT), .initial = "/dev/ttyUSB0" },
	{ SETTING(mtxorb_options, type, CHOICE), .choices = type_names },
	{ SETTING(mtxorb_options, speed, CHOICE), .choices = serial_speed_names },
	{ SETTING(mtxorb_options, dims, BOOL), .initial = "yes" },
	{ 0 },
};

struct mtxorb {
	struct serial_display serial;
	const struct mtxorb_options *options;
	bool single_output_is_on;
};

static void mtxorb_translate(struct translation *translation, int driver UNUSED)
{
	static const char *const known[] = { "Device",
					     "Size",
					     "Type",
					     "Speed",
					     "Contrast",
					     "Brightness",
					     "OffBrightness",
					     "hasAdjustableBacklight",
					     "KeyMap_[A-Y]",
					     "keypad_test_mode",
					     NULL };
	bool has_keys = false;

	lcdd_keys_text(translation, "Device", "mtxorb.device", "/dev/lcd");
	lcdd_keys_speed(translation, "mtxorb.speed", (const int[]){ 1200, 2400, 9600, 19200, 0 });
	lcdd_keys_levels(translation, 480, LEVEL_MAX, 0);
	translation_copy(translation, "Size", "panel.size", "20x4");
	translation_copy(translation, "Type", "mtxorb.type", NULL);
	translation_copy(translation, "hasAdjustableBacklight", "mtxorb.dims", NULL);
	for (int letter = FIRST_KEY; letter <= LAST_KEY; letter++) {
		char key[16];

		snprintf(key, sizeof key, "KeyMap_%c", letter);
		if (translation_peek(translation, key))
			has_keys = true;
		lcdd_keys_name_key(translation, key, (char[]){ (char)letter, '\0' }, "");
	}
	translation_set(translation, NULL, "keypad.enabled", has_keys ? "yes" : "no");
	translation_end_section(translation, known);
}

static bool mtxorb_configure(const void *section, struct profile *profile,
			     struct warnings *warnings UNUSED, struct error *error UNUSED)
{
	const struct mtxorb_options *options = section;
	struct level_support *support = &profile->level_support;
	bool is_vfd = options->type == TYPE_VFD || options->type == TYPE_VKD;

	profile_set_model(profile, "Matrix Orbital", profile->width, profile->height);
	*support = (struct level_support){
		.has_brightness = options->dims,
		.has_contrast = !is_vfd,
		.has_colour = options->type == TYPE_ADAFRUIT,
		/* A VFD's switch turns the picture off, and its lowest brightness does not. */
		.has_switch = !is_vfd || !options->dims,
		.usual_contrast = options->type == TYPE_ADAFRUIT ? 800 : 480,
	};
	/* An LCDd.conf cannot tell Adafruit's backpack, which has the EEPROM, from the others. */
	if (support->has_brightness && options->type != TYPE_VKD)
		support->in_eeprom |= LEVELS_BRIGHTNESS;
	if (support->has_contrast)
		support->in_eeprom |= LEVELS_CONTRAST;
	if (support->has_colour)
		support->in_eeprom |= LEVELS_COLOUR;
	/* The letters depend on the keypad. These are for Matrix Orbital's own, of seven keys. */
	profile->usual_keys = "B Up\nH Down\nD Left\nC Right\nE Enter\nA Escape\n";
	return true;
}

/* A key sends its letter. Some displays send the small letter at its release. */
static int measure_key(const uint8_t *bytes, int count UNUSED)
{
	int letter = bytes[0] & ~0x20;

	return letter >= FIRST_KEY && letter <= LAST_KEY ? 1 : FRAME_RUBBISH;
}

static void take_key(struct serial_input *input, const uint8_t *frame, int64_t came_at UNUSED)
{
	if (frame[0] <= LAST_KEY)
		serial_device_tap(input, (char[]){ (char)frame[0], '\0' });
}

const struct serial_dialect mtxorb_dialect = { .measure = measure_key, .take = take_key };

void mtxorb_write(struct addressed *device, int x UNUSED, int y UNUSED, const uint8_t *codes,
		  int count)
{
	serial_port_put(serial_display_port(device), codes, count);
}

void mtxorb_move(struct addressed *device, int x, int y)
{
	SEND(device, MTXORB_COMMAND, MTXORB_MOVE, (uint8_t)(x + 1), (uint8_t)(y + 1));
}

void mtxorb_define(struct addressed *device, int slot, const struct bitmap *glyph)
{
	SEND(device, MTXORB_COMMAND, MTXORB_DEFINE, (uint8_t)slot);
	serial_port_put(serial_display_port(device), glyph->rows, CELL_HEIGHT);
}

/* On Adafruit's backpack, turning either cursor off turns both off, so that comes first. */
static void mtxorb_set_cursor(struct addressed *device, enum cursor style)
{
	bool is_block = style == CURSOR_BLOCK || style == CURSOR_ON;

	if (style != CURSOR_UNDER)
		SEND(device, MTXORB_COMMAND, MTXORB_UNDERLINE_OFF);
	SEND(device, MTXORB_COMMAND, is_block ? MTXORB_BLOCK_ON : MTXORB_BLOCK_OFF);
	if (style == CURSOR_UNDER)
		SEND(device, MTXORB_COMMAND, MTXORB_UNDERLINE_ON);
}

/* Turning the scrolling off writes the EEPROM of Adafruit's backpack, so only a start does it. */
static void mtxorb_set_modes(struct addressed *device)
{
	SEND(device, MTXORB_COMMAND, MTXORB_WRAP_ON);
}

/* It is shipped as 16x2, and does not tell which size it has now. */
static void send_adafruit_size(struct addressed *device)
{
	int width = device->profile->width, height = device->profile->height;

	SEND(device, MTXORB_COMMAND, ADAFRUIT_SIZE, (uint8_t)width, (uint8_t)height);
	if (width != 16 || height != 2)
		log_notice("the backpack is set to %dx%d. It takes a new size only when it gets "
			   "power, so unplug it once if it had another size before",
			   width, height);
}

static void mtxorb_start(struct addressed *device)
{
	serial_display_pad(device, MTXORB_ARGUMENTS_MAX);
	if (((struct mtxorb *)device)->options->type == TYPE_ADAFRUIT)
		send_adafruit_size(device);
	mtxorb_set_modes(device);
	SEND(device, MTXORB_COMMAND, MTXORB_SCROLL_OFF);
	mtxorb_set_cursor(device, CURSOR_OFF);
	/* No repair sends this, so it goes twice. One lost byte cannot spoil both. */
	SEND(device, MTXORB_COMMAND, MTXORB_SCROLL_OFF);
}

static void mtxorb_clear(struct addressed *device)
{
	SEND(device, MTXORB_COMMAND, MTXORB_CLEAR);
	serial_port_pause(serial_display_port(device), CLEAR_TIME);
}

/* A sketch for LCD Smartie prints the argument, and would take an FE for the next command. */
static void send_level(struct addressed *device, uint8_t command, uint8_t argument)
{
	if (((struct mtxorb *)device)->options->type != TYPE_ADAFRUIT)
		addressed_expect_stray_cell(device);
	SEND(device, MTXORB_COMMAND, command, argument == MTXORB_COMMAND ? 0xff : argument);
}

static void switch_light(struct addressed *device, const struct levels *levels)
{
	bool dims = device->profile->level_support.has_brightness;

	if (dims ? levels->brightness : levels->lit)
		send_level(device, MTXORB_LIGHT_ON, 0);
	else
		SEND(device, MTXORB_COMMAND, MTXORB_LIGHT_OFF);
}

static void set_brightness(struct addressed *device, int brightness)
{
	if (((struct mtxorb *)device)->options->type == TYPE_VKD)
		send_level(device, VKD_BRIGHTNESS, levels_scale(brightness, 3));
	else
		send_level(device, BRIGHTNESS, levels_scale(brightness, 0xff));
}

static void set_outputs(struct addressed *device, uint32_t outputs)
{
	struct mtxorb *mtxorb = (struct mtxorb *)device;
	enum type type = mtxorb->options->type;

	if (type != TYPE_LCD && type != TYPE_VFD) {
		for (int bit = 0; bit < NUMBERED_OUTPUTS; bit++)
			send_level(device,
				   outputs >> bit & 1 ? MTXORB_OUTPUT_ON : MTXORB_OUTPUT_OFF,
				   (uint8_t)(bit + 1));
		return;
	}
	/* Unused, the one output is left alone: a backpack takes the next byte for its number. */
	if (outputs || mtxorb->single_output_is_on)
		SEND(device, MTXORB_COMMAND, outputs ? MTXORB_OUTPUT_ON : MTXORB_OUTPUT_OFF);
	mtxorb->single_output_is_on = outputs != 0;
}

static void mtxorb_set_levels(struct addressed *device, const struct levels *levels, unsigned which)
{
	const struct level_support *support = &device->profile->level_support;

	if (support->has_contrast && which & LEVELS_CONTRAST)
		SEND(device, MTXORB_COMMAND, MTXORB_CONTRAST, levels_scale(levels->contrast, 0xff));
	if (support->has_colour && which & LEVELS_COLOUR) {
		SEND(device, MTXORB_COMMAND, ADAFRUIT_COLOUR);
		for (int channel = 0; channel < 3; channel++)
			SEND(device, (uint8_t)levels_channel(levels->colour, channel));
		which |= LEVELS_LIT; /* as a colour turns the light on */
	}
	if (support->has_switch && which & LEVELS_LIT)
		switch_light(device, levels);
	if (support->has_brightness && which & LEVELS_BRIGHTNESS)
		set_brightness(device, levels->brightness);
	if (which & LEVELS_OUTPUTS)
		set_outputs(device, levels->outputs);
}

static const struct addressed_ops ops = {
	.start = mtxorb_start,
	.clear = mtxorb_clear,
	.set_modes = mtxorb_set_modes,
	.write = mtxorb_write,
	.move = mtxorb_move,
	.set_cursor = mtxorb_set_cursor,
	.define = mtxorb_define,
	.set_levels = mtxorb_set_levels,
	.take_keys = serial_display_take_keys,
	.flush = serial_display_flush,
	.close = serial_display_close,
};

static struct display *mtxorb_open(const void *section, const struct profile *profile,
				   struct error *error)
{
	const struct mtxorb_options *options = section;
	struct serial_display_setup setup = {
		.size = sizeof(struct mtxorb),
		.ops = &ops,
		.dialect = &mtxorb_dialect,
		.costs = { .start = MTXORB_MOVE_BYTES, .has_position = true },
		.path = options->device,
		.speed = serial_node_speed(options->speed, options->type == TYPE_ADAFRUIT
								   ? ADAFRUIT_SPEED
								   : USUAL_SPEED),
	};
	struct mtxorb *device = serial_display_open(&setup, profile, error);

	if (!device)
		return NULL;
	device->options = options;
	device->serial.addressed.may_scroll = true;
	device->serial.addressed.charset.unusable_codes[0] =
		(struct code_range){ MTXORB_COMMAND, MTXORB_COMMAND };
	return &device->serial.addressed.display;
}

const struct backend mtxorb_backend = {
	.settings = settings,
	.options_size = sizeof(struct mtxorb_options),
	.group = "dialout",
	.lcdd_drivers = (const char *const[]){ "MtxOrb", NULL },
	.translate_driver = mtxorb_translate,
	.configure = mtxorb_configure,
	.open = mtxorb_open,
};
