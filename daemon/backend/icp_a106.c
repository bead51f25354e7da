/* ICP's A106, and the A125 in QNAP's boxes. It has no glyph slots and no cursor. */
#include "daemon/backend/icp_a106.h"

#include "daemon/backend/backend.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/backend/serial_display.h"

#define LONG_PRESS (300 * MILLISECOND) /* as in LCDd */

/* LCDd's limit. Its source says that more frames than that overrun the board. */
#define FRAME_INTERVAL (500 * MILLISECOND)

/* Each command is the first of these, and then one of the others. */
enum {
	COMMAND = 0x4d,
	WRITE_ROW = 0x0c,
	CLEAR = 0x0d,
	STOP_CLOCK = 0x28,
	START_CLOCK = 0x29,
	LIGHT = 0x5e
};
enum { REPORT = 0x53, BUTTON_REPORT = 0x05, REPORT_BYTES = 4, SPEED = 1200 };

struct icp_a106_options {
	char device[DEVICE_PATH_MAX];
};

static const struct setting settings[] = {
	{ SETTING(icp_a106_options, device, TEXT), .initial = "/dev/ttyS1" },
	{ 0 },
};

struct icp {
	struct serial_display serial;
	struct icp_buttons buttons;
};

static void icp_translate(struct translation *translation, int driver UNUSED)
{
	static const char *const known[] = { "Device", "Size", NULL };

	lcdd_keys_text(translation, "Device", "icp_a106.device", "/dev/lcd");
	translation_copy(translation, "Size", "panel.size", "20x2");
	translation_end_section(translation, known);
}

static bool icp_configure(const void *options UNUSED, struct profile *profile,
			  struct warnings *warnings UNUSED, struct error *error UNUSED)
{
	profile_set_model(profile, "ICP", profile->width, profile->height);
	profile->usual_keys = "1 Enter\n2 Down\n1_long Escape\n2_long Up\n";
	return true;
}

static int measure_report(const uint8_t *bytes, int count)
{
	if (bytes[0] != REPORT || (count > 1 && bytes[1] != BUTTON_REPORT))
		return FRAME_RUBBISH;
	return count < REPORT_BYTES ? FRAME_UNFINISHED : REPORT_BYTES;
}

/* A report has a bit for each button that is down. A key is sent at the release. */
static void take_report(struct serial_input *input, const uint8_t *frame, int64_t came_at)
{
	static const char *const short_labels[ICP_BUTTONS] = { "1", "2" };
	static const char *const long_labels[ICP_BUTTONS] = { "1_long", "2_long" };
	struct icp_buttons *buttons = input->context;
	unsigned held = frame[REPORT_BYTES - 1];

	/* A report tells of one change. If it tells of none or of two, a release was lost. */
	if (__builtin_popcount(held ^ buttons->held) != 1 && held)
		buttons->held = 0;
	for (int i = 0; i < ICP_BUTTONS; i++) {
		bool was_down = buttons->held >> i & 1, is_down = held >> i & 1;

		if (is_down && !was_down)
			buttons->pressed_at[i] = came_at;
		if (was_down && !is_down)
			serial_device_tap(input, came_at - buttons->pressed_at[i] < LONG_PRESS
							 ? short_labels[i]
							 : long_labels[i]);
	}
	buttons->held = held;
}

const struct serial_dialect icp_dialect = { .measure = measure_report, .take = take_report };

/* Left alone, the board shows a clock of its own. */
static void icp_set_modes(struct addressed *device)
{
	SEND(device, COMMAND, STOP_CLOCK);
}

static void icp_start(struct addressed *device)
{
	serial_display_pad(device, 2 + device->profile->width);
	icp_set_modes(device);
}

static void icp_clear(struct addressed *device)
{
	SEND(device, COMMAND, CLEAR);
}

static void icp_write(struct addressed *device, int x UNUSED, int y, const uint8_t *codes,
		      int count)
{
	SEND(device, COMMAND, WRITE_ROW, (uint8_t)y, (uint8_t)count);
	serial_port_put(serial_display_port(device), codes, count);
}

static void icp_set_levels(struct addressed *device, const struct levels *levels, unsigned which)
{
	if (which & LEVELS_LIT)
		SEND(device, COMMAND, LIGHT, (uint8_t)levels->lit);
}

static void icp_close(struct addressed *device)
{
	SEND(device, COMMAND, START_CLOCK);
	serial_port_pause(serial_display_port(device), 0);
	serial_display_close(device);
}

static const struct addressed_ops ops = {
	.start = icp_start,
	.clear = icp_clear,
	.set_modes = icp_set_modes,
	.write = icp_write,
	.set_levels = icp_set_levels,
	.take_keys = serial_display_take_keys,
	.flush = serial_display_flush,
	.close = icp_close,
};

static struct display *icp_open(const void *section, const struct profile *profile,
				struct error *error)
{
	struct serial_display_setup setup = {
		.size = sizeof(struct icp),
		.ops = &ops,
		.dialect = &icp_dialect,
		.costs = { .by_whole_rows = true },
		.path = ((const struct icp_a106_options *)section)->device,
		.speed = SPEED,
	};
	struct icp *device = serial_display_open(&setup, profile, error);

	if (!device)
		return NULL;
	device->serial.port.input.context = &device->buttons;
	device->serial.addressed.display.info.frame_interval = FRAME_INTERVAL;
	return &device->serial.addressed.display;
}

const struct backend icp_a106_backend = {
	.settings = settings,
	.options_size = sizeof(struct icp_a106_options),
	.group = "dialout",
	.lcdd_drivers = (const char *const[]){ "icp_a106", NULL },
	.translate_driver = icp_translate,
	.configure = icp_configure,
	.open = icp_open,
};
