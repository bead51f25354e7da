/* Sure Electronics' displays, which speak a dialect of Matrix Orbital's commands. */
#include <ctype.h>
#include <string.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/backend/mtxorb/mtxorb.h"
#include "daemon/base/log.h"

/* Its firmware is unknown, so this is generous: the four digits take only 4 ms on the line. */
#define ANSWER_TIME (500 * MILLISECOND)

enum { BRIGHTNESS = 0x98, ASK_FOR_SIZE = 0x76, SPEED = 9600, LEVEL_HIGHEST = 0xfd, OUTPUTS = 8 };
enum { SIZE_DIGITS = 4 };

struct sureelec_options {
	char device[DEVICE_PATH_MAX];
	int edition;
};

static const struct setting settings[] = {
	{ SETTING(sureelec_options, device, TEXT), .initial = "/dev/ttyUSB0" },
	{ SETTING(sureelec_options, edition, INT), .initial = "2", .low = 1, .high = 3 },
	{ 0 },
};

static void sureelec_translate(struct translation *translation, int driver UNUSED)
{
	static const char *const known[] = { "Device",	   "Edition",	    "Size", "Contrast",
					     "Brightness", "OffBrightness", NULL };

	translation_copy(translation, "Device", "sureelec.device", NULL);
	translation_copy(translation, "Edition", "sureelec.edition", NULL);
	translation_copy(translation, "Size", "panel.size", NULL);
	lcdd_keys_levels(translation, 480, 480, 100);
	translation_end_section(translation, known);
}

static bool sureelec_configure(const void *options UNUSED, struct profile *profile,
			       struct warnings *warnings UNUSED, struct error *error UNUSED)
{
	profile_set_model(profile, "Sure Electronics", profile->width, profile->height);
	profile->level_support = (struct level_support){ .has_brightness = true,
							 .has_contrast = true,
							 .usual_contrast = 480 };
	return true;
}

/* The answer begins with the width and the height, in two digits each. */
static int measure_size(const uint8_t *bytes, int count)
{
	if (!isdigit(bytes[count - 1]))
		return FRAME_RUBBISH;
	return count < SIZE_DIGITS ? FRAME_UNFINISHED : SIZE_DIGITS;
}

static void take_size(struct serial_input *input, const uint8_t *frame, int64_t came_at UNUSED)
{
	char *digits = input->context;

	if (!*digits)
		memcpy(digits, frame, SIZE_DIGITS);
}

/* It leaves the digits empty if there is no answer. One that has just got power is asked again. */
static bool ask_for_digits(const char *path, const struct profile *profile,
			   char digits[SIZE_DIGITS], struct error *error)
{
	static const struct serial_dialect dialect = { measure_size, take_size,
						       .is_trusted = true };
	struct serial_port port = { .input = { .dialect = &dialect, .context = digits } };
	struct device_info info;

	if (!serial_device_open(&port, path, SPEED, profile, &info, error))
		return false;
	do {
		int64_t deadline = clock_now() + ANSWER_TIME;

		SERIAL_PUT(&port, MTXORB_COMMAND, ASK_FOR_SIZE);
		serial_port_pause(&port, 0);
		while (!*digits && !port.failure.is_set && clock_now() < deadline)
			serial_port_receive(&port, deadline);
	} while (!*digits && !port.failure.is_set && clock_now() < info.ready_at);

	bool is_reached = serial_port_flush(&port, error);
	serial_port_close(&port);
	return is_reached;
}

static bool sureelec_ask_size(const void *section, struct profile *profile, struct error *error)
{
	const struct sureelec_options *options = section;
	char digits[SIZE_DIGITS] = "";

	if (options->edition > 1 && !ask_for_digits(options->device, profile, digits, error))
		return false;

	int width = (digits[0] - '0') * 10 + digits[1] - '0';
	int height = (digits[2] - '0') * 10 + digits[3] - '0';
	if (profile_allows_size(width, height))
		profile_set_model(profile, profile->model, width, height);
	else
		log_warning("%s does not report its size, so %dx%d is assumed; set panel.size",
			    options->device, profile->width, profile->height);
	profile->has_default_size = false;
	return true;
}

/* Without wrapping it cannot scroll. Turning the scrolling off may write an EEPROM. */
static void sureelec_set_modes(struct addressed *device)
{
	SEND(device, MTXORB_COMMAND, MTXORB_BLOCK_OFF, MTXORB_COMMAND, MTXORB_UNDERLINE_OFF);
	SEND(device, MTXORB_COMMAND, MTXORB_WRAP_OFF);
}

/* The commands are those with which LCDd 0.5.9 starts it. 41 and 60 are about its keypad. */
static void sureelec_start(struct addressed *device)
{
	/* A row is a command too. */
	serial_display_pad(device, MTXORB_ARGUMENTS_MAX + device->profile->width);
	for (int output = 1; output <= OUTPUTS; output++)
		SEND(device, MTXORB_COMMAND, MTXORB_OUTPUT_OFF, (uint8_t)output);
	SEND(device, MTXORB_COMMAND, MTXORB_SCROLL_OFF);
	sureelec_set_modes(device);
	SEND(device, MTXORB_COMMAND, 0x41, MTXORB_COMMAND, 0x60);
}

/* LCDd does not rely on the command alone either. */
static void sureelec_clear(struct addressed *device)
{
	SEND(device, MTXORB_COMMAND, MTXORB_CLEAR);
	for (int y = 0; y < device->profile->height; y++) {
		mtxorb_move(device, 0, y);
		serial_display_pad(device, device->profile->width);
	}
}

static void sureelec_set_levels(struct addressed *device, const struct levels *levels,
				unsigned which)
{
	if (which & LEVELS_CONTRAST)
		SEND(device, MTXORB_COMMAND, MTXORB_CONTRAST,
		     levels_scale(levels->contrast, LEVEL_HIGHEST));
	if (!(which & LEVELS_BRIGHTNESS))
		return;
	if (!levels->brightness) {
		SEND(device, MTXORB_COMMAND, MTXORB_LIGHT_OFF);
		return;
	}
	SEND(device, MTXORB_COMMAND, MTXORB_LIGHT_ON, 0);
	SEND(device, MTXORB_COMMAND, BRIGHTNESS, levels_scale(levels->brightness, LEVEL_HIGHEST));
}

static const struct addressed_ops ops = {
	.start = sureelec_start,
	.clear = sureelec_clear,
	.set_modes = sureelec_set_modes,
	.write = mtxorb_write,
	.move = mtxorb_move,
	.define = mtxorb_define,
	.set_levels = sureelec_set_levels,
	.flush = serial_display_flush,
	.close = serial_display_close,
};

static struct display *sureelec_open(const void *section, const struct profile *profile,
				     struct error *error)
{
	struct serial_display_setup setup = {
		.size = sizeof(struct serial_display),
		.ops = &ops,
		.costs = { .has_position = true, .by_whole_rows = true },
		.path = ((const struct sureelec_options *)section)->device,
		.speed = SPEED,
	};
	struct addressed *device = serial_display_open(&setup, profile, error);

	if (!device)
		return NULL;
	device->charset.unusable_codes[0] = (struct code_range){ MTXORB_COMMAND, MTXORB_COMMAND };
	return &device->display;
}

const struct backend sureelec_backend = {
	.settings = settings,
	.options_size = sizeof(struct sureelec_options),
	.group = "dialout",
	.lcdd_drivers = (const char *const[]){ "SureElec", NULL },
	.translate_driver = sureelec_translate,
	.configure = sureelec_configure,
	.ask_size = sureelec_ask_size,
	.open = sureelec_open,
};
