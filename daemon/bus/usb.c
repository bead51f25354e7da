#include "daemon/bus/usb.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>

#include "common/words.h"
#include "daemon/base/device.h"

/* -1 if there is no such attribute. */
static int read_attribute(const char *folder, const char *name, int base)
{
	char path[PATH_MAX], text[16];
	int64_t number;

	snprintf(path, sizeof path, "%s/%s", folder, name);
	if (!device_attribute_text(path, text, sizeof text) ||
	    !words_number(text, base, 0, UINT16_MAX, &number))
		return -1;
	return (int)number;
}

bool usb_read_id(const char *folder, struct usb_id *id)
{
	id->vendor = read_attribute(folder, "idVendor", 16);
	id->product = read_attribute(folder, "idProduct", 16);
	return id->vendor >= 0 && id->product >= 0;
}

bool usb_find_node(struct usb_id id, char path[DEVICE_PATH_MAX])
{
	bool found = false;
	glob_t folders;

	if (glob("/sys/bus/usb/devices/*", 0, NULL, &folders) != 0)
		return false;
	for (size_t i = 0; i < folders.gl_pathc && !found; i++) {
		const char *folder = folders.gl_pathv[i];
		struct usb_id its;

		found = usb_read_id(folder, &its) && its.vendor == id.vendor &&
			its.product == id.product;
		if (found)
			snprintf(path, DEVICE_PATH_MAX, "/dev/bus/usb/%03d/%03d",
				 read_attribute(folder, "busnum", 10),
				 read_attribute(folder, "devnum", 10));
	}
	globfree(&folders);
	return found;
}
