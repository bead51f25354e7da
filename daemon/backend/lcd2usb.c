/*
 * Till Harbaum's LCD2USB, through usbfs. It has control transfers only, each with up to four bytes
 * in its header. Its firmware sets the controllers up and waits for their busy flags. Clones, whose
 * firmware is unknown, garble a transfer of more than one byte (LCDproc's issues 192 and 207).
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/usbdevice_fs.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/lcdd/lcdd_keys.h"
#include "daemon/base/device.h"
#include "daemon/base/log.h"
#include "daemon/bus/usb.h"
#include "daemon/panel/hd44780/driver.h"
#include "daemon/panel/hd44780/instruction.h"

enum { VENDOR_OUT = 0x40, VENDOR_IN = 0xc0, TIMEOUT_MS = 1000, BATCH_MAX = 4 };

/* The requests. To the first two are added a controller's bit, and the number of bytes less one. */
enum { INSTRUCTIONS = 0x20, DATA = 0x40, FIRST_CONTROLLER = 0x08 };
enum { SET_CONTRAST = 0x60, SET_BRIGHTNESS = 0x68, GET_KEYS = 0x88, GET_CONTROLLERS = 0x90 };

/* A transfer takes about one USB frame, however many bytes it holds. */
enum { TRANSFER_TIME = 1000000 };

struct lcd2usb_options {
	char device[DEVICE_PATH_MAX];
	int max_transfer;
};

static const struct setting settings[] = {
	{ SETTING(lcd2usb_options, device, TEXT) },
	{ SETTING(lcd2usb_options, max_transfer, INT), .initial = "1", .low = 1,
	  .high = BATCH_MAX },
	{ 0 },
};

struct lcd2usb {
	struct link link;
	const struct profile *profile;
	int max_transfer;
	int request; /* of the bytes that wait */
	int count;
	uint8_t bytes[BATCH_MAX];
};

static void lcd2usb_translate(struct translation *translation, int connection UNUSED)
{
	lcdd_keys_backlight_switch(translation);
	lcdd_keys_levels(translation, 800, 800, 300);
	lcdd_keys_keypad(translation, (struct lcdd_keypad){ .direct = 3 });
}

static bool lcd2usb_configure(const void *options UNUSED, struct profile *profile,
			      struct warnings *warnings UNUSED, struct error *error UNUSED)
{
	profile->level_support =
		(struct level_support){ .has_brightness = true,
					.has_contrast = true,
					.in_eeprom = LEVELS_BRIGHTNESS | LEVELS_CONTRAST,
					.usual_contrast = 800 };
	profile->usual_keys = "1 Enter\n2 Down\n3 Escape\n"; /* the third is both at once */
	profile->two_lines = true;			     /* as its firmware sets them */
	return true;
}

/* Returns the number of bytes that came back. */
static int transfer(struct link *link, struct usbdevfs_ctrltransfer *request)
{
	if (link->failure.is_set)
		return 0;
	request->timeout = TIMEOUT_MS;

	int count = ioctl(link->info.fd, USBDEVFS_CONTROL, request);
	if (count >= 0)
		return count;
	link->failure.is_set = true;
	if (errno == ENODEV || errno == ESHUTDOWN)
		error_set(&link->failure.error, "%s: the device has gone", link->info.path);
	else
		error_set(&link->failure.error,
			  "%s: the LCD2USB does not answer (%s); check its cable", link->info.path,
			  strerror(errno));
	return 0;
}

static void put(struct link *link, int request, int value, int index)
{
	transfer(link, &(struct usbdevfs_ctrltransfer){ .bRequestType = VENDOR_OUT,
							.bRequest = (uint8_t)request,
							.wValue = (uint16_t)value,
							.wIndex = (uint16_t)index });
}

/* The first byte of the answer, or -1. */
static int get(struct link *link, int request)
{
	uint8_t answer[2] = { 0 };
	struct usbdevfs_ctrltransfer question = { .bRequestType = VENDOR_IN,
						  .bRequest = (uint8_t)request,
						  .wLength = sizeof answer,
						  .data = answer };

	return transfer(link, &question) > 0 ? answer[0] : -1;
}

static void lcd2usb_flush(struct link *link)
{
	struct lcd2usb *usb = (struct lcd2usb *)link;
	const uint8_t *bytes = usb->bytes;

	if (usb->count)
		put(link, usb->request + usb->count - 1, bytes[0] | bytes[1] << 8,
		    bytes[2] | bytes[3] << 8);
	usb->count = 0;
	memset(usb->bytes, 0, sizeof usb->bytes);
}

static void lcd2usb_send(struct link *link, int controller, struct instruction instruction)
{
	struct lcd2usb *usb = (struct lcd2usb *)link;
	int request = (instruction.is_data ? DATA : INSTRUCTIONS) | FIRST_CONTROLLER << controller;

	if (request != usb->request || usb->count == usb->max_transfer)
		lcd2usb_flush(link);
	usb->request = request;
	usb->bytes[usb->count++] = instruction.byte;
	/* A clone may not wait for the busy flag. */
	if (usb->max_transfer == 1) {
		lcd2usb_flush(link);
		clock_wait_until(clock_now() + instruction_time(usb->profile, instruction));
	}
}

static struct costs lcd2usb_costs(const struct link *link)
{
	enum { SLOW_INSTRUCTION = 3 * TRANSFER_TIME };
	int byte_time = TRANSFER_TIME / ((const struct lcd2usb *)link)->max_transfer;

	/* A change between instructions and data ends a transfer, which is on average half full. */
	return (struct costs){ .command = byte_time,
			       .data = byte_time,
			       .rs_change = (TRANSFER_TIME - byte_time) / 2,
			       .home = SLOW_INSTRUCTION,
			       .clear = SLOW_INSTRUCTION };
}

static void lcd2usb_set_levels(struct link *link, const struct levels *levels, unsigned which)
{
	if (which & LEVELS_CONTRAST)
		put(link, SET_CONTRAST, levels_scale(levels->contrast, 0xff), 0);
	if (which & LEVELS_BRIGHTNESS)
		put(link, SET_BRIGHTNESS, levels_scale(levels->brightness, 0xff), 0);
}

static void lcd2usb_take_keys(struct link *link, struct keypad *keypad)
{
	static const char *const labels[] = { NULL, "1", "2", "3" };

	lcd2usb_flush(link);

	int keys = get(link, GET_KEYS);
	if (keys >= 0)
		keypad_hold(keypad, keys < COUNT(labels) ? labels[keys] : NULL, clock_now());
}

static void lcd2usb_close(struct link *link)
{
	if (link->info.fd >= 0)
		close(link->info.fd);
	free(link);
}

static bool attach(struct link *link, const struct lcd2usb_options *options,
		   const struct profile *profile, struct error *error)
{
	static const struct usb_id id = { 0x0403, 0xc630 };
	char *path = link->info.path;

	memcpy(path, options->device, sizeof options->device);
	if (!*path && !usb_find_node(id, path))
		return fail(error,
			    "no LCD2USB (0403:c630) is plugged in; lsusb lists the USB devices");
	link->info.fd = device_open(path, O_RDWR, "plug it in", error);
	if (link->info.fd < 0)
		return false;
	if (flock(link->info.fd, LOCK_EX | LOCK_NB) < 0)
		return fail(error, "%s is in use by another lcdmuxd", path);

	int controllers = get(link, GET_CONTROLLERS);
	if (!link_flush(link, error))
		return false;
	/* The firmware looks only once, and drops every byte for a controller that it missed. */
	if (controllers >= 0 && !(controllers & 1))
		return fail(
			error,
			"%s: the LCD2USB found no panel when it got power; check that the panel "
			"sits in its socket, and plug the cable in again",
			path);
	if (profile->controllers > 1 && controllers >= 0 && !(controllers & 2))
		log_warning("%s: the LCD2USB finds no second controller, which a %dx%d panel needs",
			    path, profile->width, profile->height);
	return true;
}

static const struct link_ops ops = {
	.send = lcd2usb_send,
	.flush = lcd2usb_flush,
	.costs = lcd2usb_costs,
	.set_levels = lcd2usb_set_levels,
	.take_keys = lcd2usb_take_keys,
	.close = lcd2usb_close,
};

static struct display *lcd2usb_open(const void *section, const struct profile *profile,
				    struct error *error)
{
	const struct lcd2usb_options *options = section;
	struct lcd2usb *usb = link_allocate(sizeof *usb, &ops, error);

	if (!usb)
		return NULL;

	struct link *link = &usb->link;
	usb->profile = profile;
	usb->max_transfer = options->max_transfer;
	if (!attach(link, options, profile, error)) {
		lcd2usb_close(link);
		return NULL;
	}
	/* Some boards stay blank after LCDd's function set, and lcd4linux sends none. */
	link->lacks = LACKS_FUNCTION_SET;
	link->info.key_polling = KEY_POLLING_QUICK;
	return driver_open_display(link, profile, error);
}

const struct backend lcd2usb_backend = {
	.settings = settings,
	.options_size = sizeof(struct lcd2usb_options),
	.group = "lcdmux",
	.lcdd_connections = (const char *const[]){ "lcd2usb", NULL },
	.translate = lcd2usb_translate,
	.configure = lcd2usb_configure,
	.open = lcd2usb_open,
};
