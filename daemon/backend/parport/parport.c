/* The parallel port through ppdev, in the wirings that LCDproc's users have. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/ppdev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/words.h"
#include "daemon/backend/backend.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/backend/parport/wirings.h"
#include "daemon/base/device.h"
#include "daemon/panel/hd44780/pins.h"
#include "daemon/panel/keypad.h"

enum { INVERTED_BY_PORT = DB25_1 | DB25_14 | DB25_17 };

/* An estimate in nanoseconds, for the planner's costs. No wait depends on it. */
enum { ISA_WRITE_TIME = 1500 };

struct parport_options {
	char device[DEVICE_PATH_MAX];
	int wiring;
	bool backlight;
};

static const struct setting settings[] = {
	{ SETTING(parport_options, device, TEXT), .initial = "/dev/parport0" },
	{ SETTING(parport_options, wiring, CHOICE), .choices = parport_wiring_names },
	{ SETTING(parport_options, backlight, BOOL) },
	{ 0 },
};

struct parport {
	struct pin_port port;
	const struct parport_wiring *wiring;
	bool has_backlight;
	int fd;
	int written; /* the port word, or -1 while unknown */
	bool has_read_keys;
	const char *last_key;
	bool key_counts; /* not if down from the start: that may be an unwired pin */
};

/* LCDd's connection types have the names of our wirings. */
static void parport_translate(struct translation *translation, int wiring)
{
	translation_set(translation, NULL, "parport.wiring", "%s", parport_wiring_names[wiring]);
	translation_set(translation, NULL, "parport.device", "0x%x",
			(unsigned)lcdd_keys_pin_number(translation, "Port", LCDD_DEFAULT_PORT));
	translation_set(translation, NULL, "parport.backlight", "%d",
			lcdd_keys_has_backlight_pin(translation));
	if (wiring == WIRING_LCM162)
		lcdd_keys_keypad(translation, (struct lcdd_keypad){ .direct = 4 });
	else
		translation_warn_if(translation, "Keypad", true,
				    "a keypad that is scanned over the display's lines is not "
				    "supported; use buttons on GPIO lines ([buttons] in "
				    "lcdmux.conf) or an evdev device (Driver=linux_input)");
	translation_warn_if(translation, "OutputPort", true,
			    "the output latch is not supported; the gpio backend has output lines "
			    "(gpio.outputs)");
}

/* LCDd's driver has no settings. It puts the light out 30 s after the last key. */
static void translate_sdeclcd(struct translation *translation, int driver UNUSED)
{
	static const char *const known[] = { NULL };

	translation_set(translation, NULL, "parport.wiring", "sdeclcd");
	translation_set(translation, NULL, "parport.device", "0x%x", LCDD_DEFAULT_PORT);
	translation_set(translation, NULL, "panel.size", "20x2");
	translation_set(translation, NULL, "screens.backlight_timeout", "30s");
	translation_end_section(translation, known);
}

static bool parport_configure(const void *section, struct profile *profile,
			      struct warnings *warnings UNUSED, struct error *error)
{
	const struct parport_options *options = section;
	const struct parport_wiring *wiring = &parport_wirings[options->wiring];

	profile->has_eight_data_lines = options->wiring != WIRING_4BIT;
	profile->usual_keys = wiring->usual_keys;
	profile->level_support.light_hours = wiring->light_hours;
	if (options->wiring == WIRING_SDECLCD && profile->has_default_size)
		profile_set_model(profile, PROFILE_GENERIC, 20, 2);
	if (profile->controllers > 1 && !pin_port_wire(wiring->pins, PIN_E2))
		return fail(error, "parport.wiring: %s has no second E; use 4bit or winamp",
			    parport_wiring_names[options->wiring]);
	if (profile->controllers > 1 && options->wiring == WIRING_WINAMP && options->backlight)
		return fail(error, "parport.backlight cannot be used with two controllers, because "
				   "the winamp wiring needs pin 17 for the second E");
	return true;
}

/* Linux lists each port's I/O address under /proc/sys. */
static int port_number_at(int64_t address)
{
	static const char folders[] = "/proc/sys/dev/parport/parport";
	glob_t found;
	int number = 0;

	if (glob("/proc/sys/dev/parport/parport*/base-addr", 0, NULL, &found) != 0)
		return 0;
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (device_attribute(found.gl_pathv[i]) == address)
			number = words_leading_int(found.gl_pathv[i] + strlen(folders));
	globfree(&found);
	return number;
}

static void parport_close(struct pin_port *port)
{
	struct parport *parport = (struct parport *)port;

	if (parport->fd >= 0)
		close(parport->fd);
	free(parport);
}

static bool claim(struct parport *parport, struct error *error)
{
	int forward = 0;

	/* Without PPEXCL, the claim would block for as long as another driver holds the port. */
	if (ioctl(parport->fd, PPEXCL, NULL) == 0 && ioctl(parport->fd, PPCLAIM, NULL) == 0 &&
	    ioctl(parport->fd, PPDATADIR, &forward) == 0)
		return true;
	return fail(error,
		    "%s: cannot claim the port (%s); check that it exists, and that the printer "
		    "driver is not loaded: run \"rmmod lp\", and to keep it out, put \"install lp "
		    "/bin/false\" in /etc/modprobe.d/lcdmux.conf and remove lp from "
		    "/etc/modules-load.d/cups-filters.conf",
		    parport->port.info.path, strerror(errno));
}

static bool parport_prepare(struct pin_port *port, unsigned idle_pins UNUSED,
			    struct error *error UNUSED)
{
	((struct parport *)port)->written = -1;
	return true;
}

static bool parport_set(struct pin_port *port, unsigned pins, struct error *error)
{
	struct parport *parport = (struct parport *)port;
	const struct parport_wiring *wiring = parport->wiring;

	/* LCDproc's backlight circuit is a PNP switch, so low is on. Unused, its pin may be R/W. */
	if (!wiring->has_own_backlight)
		pins = parport->has_backlight ? pins ^ PIN_BACKLIGHT : pins & ~PIN_BACKLIGHT;
	int word = (int)(pin_port_wire(wiring->pins, pins) ^ INVERTED_BY_PORT);
	int changed = parport->written < 0 ? ~0 : parport->written ^ word;
	unsigned char data = (unsigned char)word, control = (unsigned char)(word >> 8);

	parport->written = word;
	if ((changed & 0x00ff && ioctl(parport->fd, PPWDATA, &data) < 0) ||
	    (changed & 0xff00 && ioctl(parport->fd, PPWCONTROL, &control) < 0))
		return fail(error, "%s: %s", port->info.path, strerror(errno));
	return true;
}

static bool parport_write(struct pin_port *port, const struct pin_step *steps, int count,
			  struct error *error)
{
	return pin_port_write_paced(port, steps, count, parport_set, error);
}

static bool parport_take_keys(struct pin_port *port, struct keypad *keypad, struct error *error)
{
	struct parport *parport = (struct parport *)port;
	const struct parport_wiring *wiring = parport->wiring;
	unsigned char status = 0;

	if (ioctl(parport->fd, PPRSTATUS, &status) < 0)
		return fail(error, "%s: %s", port->info.path, strerror(errno));

	const char *key = wiring->key_of(status);
	bool has_changed = parport->has_read_keys && key != parport->last_key;
	parport->has_read_keys = true;
	parport->last_key = key;
	if (has_changed)
		parport->key_counts = true;
	if (wiring->tells_of_held_keys && parport->key_counts)
		keypad_hold(keypad, key, clock_now());
	else if (has_changed && key)
		keypad_tap(keypad, key);
	return true;
}

static const struct pin_port_ops ops = { .prepare = parport_prepare,
					 .write = parport_write,
					 .take_keys = parport_take_keys,
					 .close = parport_close };

static struct display *parport_open(const void *section, const struct profile *profile,
				    struct error *error)
{
	const struct parport_options *options = section;
	struct parport *parport = pin_port_allocate(sizeof *parport, &ops, error);
	int64_t address;

	if (!parport)
		return NULL;
	struct pin_port *port = &parport->port;
	parport->wiring = &parport_wirings[options->wiring];
	parport->has_backlight = options->backlight;
	parport->written = -1;
	port->step_time = ISA_WRITE_TIME;
	port->info.key_polling = KEY_POLLING_QUICK;
	if (words_number(options->device, 0, 0, 0xffff, &address))
		snprintf(port->info.path, sizeof port->info.path, "/dev/parport%d",
			 port_number_at(address));
	else
		snprintf(port->info.path, sizeof port->info.path, "%s", options->device);
	parport->fd = device_open(port->info.path, O_RDWR,
				  "load the driver with \"modprobe ppdev\"", error);
	if (parport->fd < 0 || !claim(parport, error)) {
		parport_close(port);
		return NULL;
	}
	return pins_open_display(port, profile, error);
}

const struct backend parport_backend = {
	.settings = settings,
	.options_size = sizeof(struct parport_options),
	.group = "lp",
	.lcdd_connections = (const char *const[]){ "4bit", "8bit", "winamp", "lcm162", NULL },
	.translate = parport_translate,
	.lcdd_drivers = (const char *const[]){ "sdeclcd", NULL },
	.translate_driver = translate_sdeclcd,
	.configure = parport_configure,
	.open = parport_open,
};
