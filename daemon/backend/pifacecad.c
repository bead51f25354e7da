/* PiFace Control and Display: an MCP23S17, with the module on port B and keys on port A. */
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/base/device.h"
#include "daemon/panel/hd44780/pins.h"
#include "daemon/panel/keypad.h"

/* From the MCP23S17's datasheet. */
enum { WRITE = 0x40, READ = 0x41, CLOCK_HZ = 10000000, BITS_PER_WORD = 8 };
enum {
	DIRECTION_A = 0x00,
	DIRECTION_B = 0x01,
	POLARITY_A = 0x02,
	CONFIGURATION = 0x0a,
	PULL_UP_A = 0x0c,
	PORT_A = 0x12,
	PORT_B = 0x13
};
enum { USES_ADDRESS_PINS = 0x08 };

enum { KEYS = 8 };

/* An estimate in nanoseconds, for the planner's costs. No wait depends on it. */
enum { TRANSFER_TIME = 10000 };

/* DB0 to DB7, RS, R/W, E, E2, backlight. */
static const uint16_t wiring[PIN_COUNT] = { 0,	  0,	0,    0,    0x01, 0x02, 0x04,
					    0x08, 0x40, 0x20, 0x10, 0,	  0x80 };

struct pifacecad_options {
	char device[DEVICE_PATH_MAX];
};

static const struct setting settings[] = {
	{ SETTING(pifacecad_options, device, TEXT), .initial = "/dev/spidev0.1" },
	{ 0 },
};

struct pifacecad {
	struct pin_port port;
	int fd;
};

static void pifacecad_translate(struct translation *translation, int connection UNUSED)
{
	lcdd_keys_text(translation, "Device", "pifacecad.device", "/dev/spidev0.1");
	lcdd_keys_backlight_switch(translation);
	lcdd_keys_keypad(translation,
			 (struct lcdd_keypad){ .first_x = 1, .last_x = 1, .last_y = KEYS });
}

static bool pifacecad_configure(const void *options UNUSED, struct profile *profile,
				struct warnings *warnings UNUSED, struct error *error)
{
	/* Five buttons, and then the rocker: pushed, left and right. */
	profile->usual_keys =
		"1_1 Left\n1_2 Down\n1_3 Up\n1_4 Right\n1_5 Escape\n1_6 Enter\n1_7 Up\n1_8 Down\n";
	return backend_check_one_controller(profile, "pifacecad", error);
}

/* The value goes out, and is replaced by the byte that comes back in its place. */
static bool exchange(struct pin_port *port, uint8_t operation, uint8_t number, uint8_t *value,
		     struct error *error)
{
	uint8_t out[] = { operation, number, *value }, in[sizeof out] = { 0 };
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)out,
					     .rx_buf = (uintptr_t)in,
					     .len = sizeof out,
					     .speed_hz = CLOCK_HZ,
					     .bits_per_word = BITS_PER_WORD };

	if (ioctl(((struct pifacecad *)port)->fd, SPI_IOC_MESSAGE(1), &transfer) < 0)
		return fail(error, "%s: %s", port->info.path, strerror(errno));
	*value = in[2];
	return true;
}

static bool pifacecad_set(struct pin_port *port, unsigned pins, struct error *error)
{
	uint8_t bits = (uint8_t)pin_port_wire(wiring, pins);

	return exchange(port, WRITE, PORT_B, &bits, error);
}

/* SPI has no acknowledgement. With no board, each register reads as all zeros or all ones. */
static bool check_presence(struct pin_port *port, struct error *error)
{
	uint8_t outputs = 0, pull_ups = 0;

	if (!exchange(port, READ, DIRECTION_B, &outputs, error) ||
	    !exchange(port, READ, PULL_UP_A, &pull_ups, error))
		return false;
	if (outputs != 0x00 || pull_ups != 0xff)
		return fail(error,
			    "%s: no PiFace Control and Display answers; check that it sits on the "
			    "header, and that pifacecad.device is its chip select",
			    port->info.path);
	return true;
}

static bool pifacecad_prepare(struct pin_port *port, unsigned idle_pins, struct error *error)
{
	uint8_t setup[][2] = {
		{ CONFIGURATION, USES_ADDRESS_PINS },
		{ PORT_B, (uint8_t)pin_port_wire(wiring, idle_pins) },
		{ DIRECTION_B, 0x00 },
		{ DIRECTION_A, 0xff },
		{ PULL_UP_A, 0xff },
		{ POLARITY_A, 0xff },
	};

	for (int i = 0; i < COUNT(setup); i++)
		if (!exchange(port, WRITE, setup[i][0], &setup[i][1], error))
			return false;
	return check_presence(port, error);
}

static bool pifacecad_write(struct pin_port *port, const struct pin_step *steps, int count,
			    struct error *error)
{
	return pin_port_write_paced(port, steps, count, pifacecad_set, error);
}

/* Two keys at once, or a board that is not there and reads all ones, count as none. */
static bool pifacecad_take_keys(struct pin_port *port, struct keypad *keypad, struct error *error)
{
	uint8_t bits = 0, again = 0;
	char label[16];

	if (!exchange(port, READ, PORT_A, &bits, error) ||
	    !exchange(port, READ, PORT_A, &again, error))
		return false;
	/* One wrong reading in the middle of a press would make two presses of it. */
	if (bits != again)
		return true;
	snprintf(label, sizeof label, "1_%d", __builtin_ffs(bits));
	keypad_hold(keypad, __builtin_popcount(bits) == 1 ? label : NULL, clock_now());
	return true;
}

static void pifacecad_close(struct pin_port *port)
{
	struct pifacecad *board = (struct pifacecad *)port;

	if (board->fd >= 0)
		close(board->fd);
	free(board);
}

static bool attach(struct pifacecad *board, const char *path, struct error *error)
{
	uint8_t mode = SPI_MODE_0;

	board->fd = device_open(path, O_RDWR, "enable SPI (raspi-config on a Pi)", error);
	if (board->fd < 0)
		return false;
	if (ioctl(board->fd, SPI_IOC_WR_MODE, &mode) < 0)
		return fail(error, "%s is not an SPI device: %s", path, strerror(errno));
	return true;
}

static const struct pin_port_ops ops = {
	.prepare = pifacecad_prepare,
	.write = pifacecad_write,
	.take_keys = pifacecad_take_keys,
	.close = pifacecad_close,
};

static struct display *pifacecad_open(const void *section, const struct profile *profile,
				      struct error *error)
{
	const struct pifacecad_options *options = section;
	struct pifacecad *board = pin_port_allocate(sizeof *board, &ops, error);

	if (!board)
		return NULL;
	if (!attach(board, options->device, error)) {
		pifacecad_close(&board->port);
		return NULL;
	}
	memcpy(board->port.info.path, options->device, sizeof options->device);
	board->port.info.key_polling = KEY_POLLING_QUICK;
	board->port.step_time = TRANSFER_TIME;
	return pins_open_display(&board->port, profile, error);
}

const struct backend pifacecad_backend = {
	.settings = settings,
	.options_size = sizeof(struct pifacecad_options),
	.group = "spi",
	.lcdd_connections = (const char *const[]){ "pifacecad", NULL },
	.translate = pifacecad_translate,
	.configure = pifacecad_configure,
	.open = pifacecad_open,
};
