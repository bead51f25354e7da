#include "daemon/detect/usb_list.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "common/words.h"
#include "daemon/bus/serial_node.h"
#include "daemon/bus/usb.h"
#include "daemon/detect/dialogue.h"

#define SIZE_UNKNOWN NULL

/* The ids under 0403 and 1b3d are those of the kernel's ftdi_sio driver. */
static const struct usb_display {
	int vendor, first_product, last_product;
	const char *name, *backend;
	const char *panel_lines, *backend_lines; /* the last is NULL if it is no serial port */
} displays[] = {
	{ 0x0403, 0xc630, 0xc630, "an LCD2USB", "lcd2usb", SIZE_UNKNOWN, NULL },
	{ 0x0403, 0xfc08, 0xfc08, "a Crystalfontz 632", "cfontz", "size = 16x2\n",
	  "new_firmware = yes\nspeed = 19200\n" },
	{ 0x0403, 0xfc09, 0xfc09, "a Crystalfontz 634", "cfontz", "size = 20x4\n",
	  "new_firmware = yes\nspeed = 19200\n" },
	{ 0x0403, 0xfc0b, 0xfc0b, "a Crystalfontz 533 or 633", "cfontzpacket", "",
	  "model = 633\n" },
	{ 0x0403, 0xfc0c, 0xfc0c, "a Crystalfontz 631", "cfontzpacket", "", "model = 631\n" },
	{ 0x0403, 0xfc0d, 0xfc0d, "a Crystalfontz 635", "cfontzpacket", "", "model = 635\n" },
	{ 0x0403, 0xfa00, 0xfa06, "a Matrix Orbital display", "mtxorb", SIZE_UNKNOWN,
	  "type = lkd\n" },
	{ 0x1b3d, 0x0100, 0x01ff, "a Matrix Orbital display", "mtxorb", SIZE_UNKNOWN,
	  "type = lkd\n" },
	{ 0x239a, 0x0001, 0x0001, "probably Adafruit's USB backpack", "mtxorb", SIZE_UNKNOWN,
	  "type = adafruit\n" },
};

static const struct usb_display *find_display(struct usb_id id)
{
	for (int i = 0; i < COUNT(displays); i++)
		if (id.vendor == displays[i].vendor && id.product >= displays[i].first_product &&
		    id.product <= displays[i].last_product)
			return &displays[i];
	return NULL;
}

/* Writes "" for a device that has no serial port. */
static void find_port(const char *folder, char port[SERIAL_NAME_MAX])
{
	char pattern[PATH_MAX], node[64];
	glob_t found = { 0 };

	snprintf(pattern, sizeof pattern, "%s/*:*/ttyUSB*", folder);
	glob(pattern, 0, NULL, &found);
	snprintf(pattern, sizeof pattern, "%s/*:*/tty/ttyACM*", folder);
	glob(pattern, GLOB_APPEND, NULL, &found);
	*port = '\0';
	if (found.gl_pathc) {
		snprintf(node, sizeof node, "/dev%s", strrchr(found.gl_pathv[0], '/'));
		snprintf(port, SERIAL_NAME_MAX, "%s", node);
		serial_node_find_name_by_id(node, port);
	}
	globfree(&found);
}

static void write_settings(const struct usb_display *display, const char *port,
			   const struct profile_options *panel, char *settings, size_t size)
{
	const char *panel_lines = display->panel_lines;

	if (panel_lines == SIZE_UNKNOWN)
		panel_lines = *panel->size || panel->model
				      ? ""
				      : "# The size cannot be read.\nsize = 16x2\n";
	snprintf(settings, size,
		 "# Found by lcdmuxd --detect: %s, by its USB id.\n[panel]\nbackend = %s\n%s",
		 display->name, display->backend, panel_lines);
	if (display->backend_lines)
		words_append(settings, size, "\n[%s]\ndevice = %s\n%s", display->backend,
			     *port ? port : "/dev/ttyUSB0", display->backend_lines);
}

int usb_list_displays(const struct profile_options *panel, char *settings, size_t size)
{
	glob_t folders;
	int count = 0;

	if (glob("/sys/bus/usb/devices/*", 0, NULL, &folders) != 0)
		return 0;
	for (size_t i = 0; i < folders.gl_pathc; i++) {
		char port[SERIAL_NAME_MAX];
		struct usb_id id;

		if (!usb_read_id(folders.gl_pathv[i], &id))
			continue;
		find_port(folders.gl_pathv[i], port);

		const struct usb_display *display = find_display(id);
		if (!display && *port)
			dialogue_say("USB %04x:%04x is a serial port, %s. Its id does not tell "
				     "whether a display is on it.",
				     (unsigned)id.vendor, (unsigned)id.product, port);
		if (!display)
			continue;
		dialogue_say("USB %04x:%04x is %s (backend = %s)%s%s.", (unsigned)id.vendor,
			     (unsigned)id.product, display->name, display->backend,
			     *port ? ", at " : "", port);
		if (!count)
			write_settings(display, port, panel, settings, size);
		count++;
	}
	globfree(&folders);
	return count;
}
