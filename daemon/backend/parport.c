/* The parallel port through ppdev, in the three wirings that LCDproc's users have. */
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
#include "daemon/backend/lcdd_keys.h"
#include "daemon/base/device.h"
#include "daemon/hd44780/pins.h"

/* The data register is the low byte of a port word, and the control register the high one. */
enum { DB25_1 = 0x100, DB25_14 = 0x200, DB25_16 = 0x400, DB25_17 = 0x800 };
enum { INVERTED_BY_PORT = DB25_1 | DB25_14 | DB25_17 };
enum { ISA_WRITE_TIME = 1500 };

enum wiring { WIRING_4BIT, WIRING_8BIT, WIRING_WINAMP };
static const char *const wiring_names[] = { "4bit", "8bit", "winamp", NULL };

/* DB0 to DB7, RS, R/W, E, E2, backlight. R/W is never raised, so it needs no bit. */
static const uint16_t wirings[][PIN_COUNT] = {
	[WIRING_4BIT] = { 0, 0, 0, 0, 0x01, 0x02, 0x04, 0x08, 0x10, 0, 0x40, 0x80, 0x20 },
	[WIRING_8BIT] = { 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, DB25_1, 0, DB25_16, 0,
			  DB25_17 },
	[WIRING_WINAMP] = { 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, DB25_16, 0, DB25_1,
			    DB25_17, DB25_17 },
};

struct parport_options {
	char device[128];
	enum wiring wiring;
	bool backlight;
};

static const struct setting settings[] = {
	{ SETTING(parport_options, device, TEXT), .initial = "/dev/parport0" },
	{ SETTING(parport_options, wiring, CHOICE), .choices = wiring_names },
	{ SETTING(parport_options, backlight, BOOL) },
	{ 0 },
};

struct parport {
	struct pin_port port;
	struct parport_options options;
	int fd;
	int written; /* the port word, or -1 while unknown */
};

/* LCDd's connection types have the names of our wirings. */
static void parport_translate(struct translation *translation, int wiring)
{
	translation_set(translation, NULL, "parport.wiring", "%s", wiring_names[wiring]);
	translation_set(translation, NULL, "parport.device", "0x%x",
			(unsigned)lcdd_keys_pin_number(translation, "Port", LCDD_DEFAULT_PORT));
	translation_set(translation, NULL, "parport.backlight", "%d",
			lcdd_keys_has_backlight_pin(translation));
	translation_warn_if(
		translation, "Keypad", true,
		"a keypad scanned over the display's lines is not supported; use buttons on GPIO "
		"lines ([buttons] in lcdmux.conf) or an evdev device (Driver=linux_input)");
	translation_warn_if(translation, "OutputPort", true,
			    "the output latch is not supported; the gpio backend has output lines "
			    "(gpio.outputs)");
}

static bool parport_configure(const void *section, struct profile *profile,
			      struct warnings *warnings UNUSED, struct error *error)
{
	const struct parport_options *options = section;

	profile->has_eight_data_lines = options->wiring != WIRING_4BIT;
	if (profile->controllers > 1 && options->wiring == WIRING_8BIT)
		return fail(error, "parport.wiring: 8bit has no second E; use 4bit or winamp");
	if (profile->controllers > 1 && options->wiring == WIRING_WINAMP && options->backlight)
		return fail(error,
			    "parport.backlight: the winamp wiring has the second E on its pin, 17");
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
		    "%s: cannot claim the port (%s); check that it exists, and unload the printer "
		    "driver with \"rmmod lp\"",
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

	/* LCDproc's backlight circuit is a PNP switch, so low is on. Unused, its pin may be R/W. */
	pins = parport->options.backlight ? pins ^ PIN_BACKLIGHT : pins & ~PIN_BACKLIGHT;
	int word = (int)(pin_port_wire(wirings[parport->options.wiring], pins) ^ INVERTED_BY_PORT);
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

static const struct pin_port_ops ops = { .prepare = parport_prepare,
					 .write = parport_write,
					 .close = parport_close };

static struct display *parport_open(const void *section, const struct profile *profile,
				    struct error *error)
{
	struct parport *parport = pin_port_allocate(sizeof *parport, &ops, error);
	int64_t address;

	if (!parport)
		return NULL;
	struct pin_port *port = &parport->port;
	parport->options = *(const struct parport_options *)section;
	parport->written = -1;
	port->eight_bit = profile->has_eight_data_lines;
	port->step_time = ISA_WRITE_TIME;
	if (words_number(parport->options.device, 0, 0, 0xffff, &address))
		snprintf(port->info.path, sizeof port->info.path, "/dev/parport%d",
			 port_number_at(address));
	else
		snprintf(port->info.path, sizeof port->info.path, "%s", parport->options.device);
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
	.lcdd_connections = wiring_names,
	.translate = parport_translate,
	.configure = parport_configure,
	.open = parport_open,
};
