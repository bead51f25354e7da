/*
 * PCF8574 and PCA9554 backpacks through i2c-dev. The expander's pins follow each byte of a
 * transfer, so a whole frame is one stream, and the time that a byte takes counts as waiting.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/words.h"
#include "daemon/backend/backend.h"
#include "daemon/backend/i2c_lcdd.h"
#include "daemon/backend/i2c_pinmap.h"
#include "daemon/base/device.h"
#include "daemon/hd44780/pins.h"

enum { PCA9554_OUTPUT = 1, PCA9554_POLARITY = 2, PCA9554_DIRECTION = 3 };
enum { TRANSFER_MAX = 1024, CLOCKS_PER_BYTE = 9 };
enum { PADDING_MAX = 16 };		      /* bytes; a longer wait leaves the bus to others */
enum { PROBE_BYTES = 32, PROBE_REPEATS = 4 }; /* 3 ms each at 100 kHz */
static const int standard_khz[] = { 100, 400, 1000, 3400 };

struct i2c_options {
	char device[128];
	int address;
	enum { EXPANDER_PCF8574, EXPANDER_PCA9554 } expander;
	char pins[128];
	enum { BACKLIGHT_AUTO, BACKLIGHT_HIGH, BACKLIGHT_LOW, BACKLIGHT_FIXED } backlight;
	int speed, max_transfer;
};

static bool check_pins(const char *text, struct error *error)
{
	struct i2c_pinmap map;

	return i2c_pinmap_parse(&map, text, error);
}

static const char *const expander_names[] = { "pcf8574", "pca9554", NULL };
static const char *const backlight_names[] = { "auto", "high", "low", "fixed", NULL };

static const struct setting settings[] = {
	{ SETTING(i2c_options, device, TEXT), .initial = "/dev/i2c-1" },
	{ SETTING(i2c_options, address, HEX), .initial = "0x27", .low = 0x03, .high = 0x7f },
	{ SETTING(i2c_options, expander, CHOICE), .choices = expander_names },
	{ SETTING(i2c_options, pins, TEXT), .initial = "common", .check = check_pins },
	{ SETTING(i2c_options, backlight, CHOICE), .choices = backlight_names },
	{ SETTING(i2c_options, speed, INT), .high = 3400 },
	{ SETTING(i2c_options, max_transfer, INT), .initial = "256", .low = 1,
	  .high = TRANSFER_MAX },
	{ 0 },
};

struct i2c {
	struct pin_port port;
	struct i2c_options options;
	struct i2c_pinmap map;
	int fd;
	bool smbus_only;
	int count;
	uint8_t buffer[1 + TRANSFER_MAX]; /* a register number, then levels */
};

static bool i2c_configure(const void *section, struct profile *profile,
			  struct warnings *warnings UNUSED, struct error *error)
{
	struct i2c_pinmap map;

	if (!i2c_pinmap_parse(&map, ((const struct i2c_options *)section)->pins, error))
		return false;
	if (profile->controllers != 1 && !pin_port_wire(map.wiring, PIN_E2))
		return fail(error, "i2c.pins: this panel has two controllers, so e2 needs a bit");
	return true;
}

static bool explain(const struct i2c *i2c, struct error *error)
{
	const char *device = i2c->port.info.path;
	unsigned address = (unsigned)i2c->options.address;

	if (errno == EREMOTEIO || errno == ENXIO || errno == ENODEV || errno == EIO)
		return fail(error, "%s: nothing answers at 0x%02x; check the wiring, or try %s",
			    device, address,
			    address == 0x27   ? "0x3f, the other usual address"
			    : address == 0x3f ? "0x27, the other usual address"
					      : "0x27 or 0x3f, the usual addresses");
	if (errno == EBUSY)
		return fail(error,
			    "%s: a kernel driver holds address 0x%02x; unbind it, or remove its "
			    "overlay",
			    device, address);
	if (errno == EOPNOTSUPP)
		return fail(error,
			    "%s: the adapter refuses the transfer; try a lower i2c.max_transfer",
			    device);
	return fail(error, "%s: %s", device, strerror(errno));
}

static bool transfer(struct i2c *i2c, const uint8_t *bytes, int count, struct error *error)
{
	union i2c_smbus_data data = { .byte = bytes[count - 1] };
	struct i2c_smbus_ioctl_data smbus = { I2C_SMBUS_WRITE, bytes[0],
					      count == 1 ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA,
					      &data };

	errno = EIO; /* for a short write, which sets none */
	if (i2c->smbus_only ? ioctl(i2c->fd, I2C_SMBUS, &smbus) == 0
			    : write(i2c->fd, bytes, (size_t)count) == count)
		return true;
	return explain(i2c, error);
}

static bool flush(struct i2c *i2c, struct error *error)
{
	int with_register = i2c->options.expander == EXPANDER_PCA9554, count = i2c->count;

	i2c->count = 0;
	i2c->buffer[0] = PCA9554_OUTPUT;
	return !count ||
	       transfer(i2c, i2c->buffer + 1 - with_register, count + with_register, error);
}

static bool queue(struct i2c *i2c, unsigned pins, int times, struct error *error)
{
	if (i2c->options.backlight == BACKLIGHT_FIXED)
		pins |= PIN_BACKLIGHT;
	else if (i2c->map.backlight_active_low)
		pins ^= PIN_BACKLIGHT;
	for (int i = 0; i < times; i++) {
		i2c->buffer[++i2c->count] = (uint8_t)pin_port_wire(i2c->map.wiring, pins);
		if (i2c->count == i2c->options.max_transfer && !flush(i2c, error))
			return false;
	}
	return true;
}

static int byte_time(int khz)
{
	return CLOCKS_PER_BYTE * (int)MILLISECOND / khz;
}

/*
 * i2c-dev does not tell the clock rate, so time a few transfers that change no pin. Whatever
 * delays them makes the bus look slower than it is; hence the quickest counts, every repair looks
 * again, and the result is only ever raised.
 */
static bool measure_speed(struct i2c *i2c, unsigned idle_pins, struct error *error)
{
	for (int i = 0; i < PROBE_REPEATS; i++) {
		int64_t began = clock_now();

		if (!queue(i2c, idle_pins, PROBE_BYTES, error) || !flush(i2c, error))
			return false;
		int64_t each = (clock_now() - began) / PROBE_BYTES;
		for (int s = 1; s < COUNT(standard_khz); s++)
			if (each < byte_time(standard_khz[s - 1]))
				i2c->port.step_time =
					MIN(i2c->port.step_time, byte_time(standard_khz[s]));
	}
	return true;
}

static bool i2c_prepare(struct pin_port *port, unsigned idle_pins, struct error *error)
{
	static const uint8_t not_inverted[] = { PCA9554_POLARITY, 0 },
			     all_outputs[] = { PCA9554_DIRECTION, 0 };
	struct i2c *i2c = (struct i2c *)port;

	if (i2c->options.expander == EXPANDER_PCA9554 &&
	    !(queue(i2c, idle_pins, 1, error) && flush(i2c, error) &&
	      transfer(i2c, not_inverted, 2, error) && transfer(i2c, all_outputs, 2, error)))
		return false;
	return i2c->options.speed || measure_speed(i2c, idle_pins, error);
}

static bool i2c_write(struct pin_port *port, const struct pin_step *steps, int count,
		      struct error *error)
{
	struct i2c *i2c = (struct i2c *)port;
	int byte = port->step_time;

	for (int i = 0; i < count; i++) {
		int bytes = MAX(1, (steps[i].hold + byte - 1) / byte);
		bool ends = i == count - 1 || bytes > PADDING_MAX || i2c->options.max_transfer == 1;

		if (!queue(i2c, steps[i].pins, ends ? 1 : bytes, error) ||
		    (ends && !flush(i2c, error)))
			return false;
		/* The next transfer moves no pin until its address and a byte are through. */
		if (ends)
			clock_wait_until(clock_now() + steps[i].hold - 2 * (int64_t)byte);
	}
	return true;
}

static void i2c_close(struct pin_port *port)
{
	struct i2c *i2c = (struct i2c *)port;

	if (i2c->fd >= 0)
		close(i2c->fd);
	free(i2c);
}

static bool attach(struct i2c *i2c, struct error *error)
{
	unsigned long abilities = 0;

	i2c->fd = device_open(i2c->port.info.path, O_RDWR,
			      "enable I2C (raspi-config on a Pi) and run \"modprobe i2c-dev\"",
			      error);
	if (i2c->fd < 0)
		return false;
	if (ioctl(i2c->fd, I2C_SLAVE, (unsigned long)i2c->options.address) < 0 ||
	    ioctl(i2c->fd, I2C_FUNCS, &abilities) < 0)
		return explain(i2c, error);
	i2c->smbus_only = !(abilities & I2C_FUNC_I2C);
	if (i2c->smbus_only)
		i2c->options.max_transfer = 1;
	/* Short transfers cannot be timed, so take the fastest bus that these expanders work on. */
	if (!i2c->options.speed && i2c->options.max_transfer < PROBE_BYTES)
		i2c->options.speed = 1000;
	i2c->port.step_time = byte_time(i2c->options.speed ? i2c->options.speed : standard_khz[0]);
	return true;
}

static const struct pin_port_ops ops = { .prepare = i2c_prepare,
					 .write = i2c_write,
					 .close = i2c_close };

static struct display *i2c_open(const void *section, const struct profile *profile,
				struct error *error)
{
	struct i2c *i2c = pin_port_allocate(sizeof *i2c, &ops, error);
	int64_t number;

	if (!i2c)
		return NULL;
	i2c->options = *(const struct i2c_options *)section;
	i2c->fd = -1;
	words_append(i2c->port.info.path, sizeof i2c->port.info.path, "%s%s",
		     words_number(i2c->options.device, 10, 0, 9999, &number) ? "/dev/i2c-" : "",
		     i2c->options.device);
	if (!i2c_pinmap_parse(&i2c->map, i2c->options.pins, error) || !attach(i2c, error)) {
		i2c_close(&i2c->port);
		return NULL;
	}
	if (i2c->options.backlight != BACKLIGHT_AUTO)
		i2c->map.backlight_active_low = i2c->options.backlight == BACKLIGHT_LOW;
	return pins_open_display(&i2c->port, profile, error);
}

const struct backend i2c_backend = {
	.settings = settings,
	.options_size = sizeof(struct i2c_options),
	.group = "i2c",
	.lcdd_connections = i2c_lcdd_connections,
	.translate = i2c_lcdd_translate,
	.configure = i2c_configure,
	.open = i2c_open,
};
