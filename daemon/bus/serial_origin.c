#include "daemon/bus/serial_origin.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "common/words.h"
#include "daemon/base/device.h"

/* Whole series of chips have these: the CP2102 as it is shipped, and copies of the FT232R. */
static const char *const shared_serials[] = { "0001", "A50285BI", "00000000", NULL };

/* The port's folder lies in that of an interface, and that in the one of the device. */
static bool read_usb_device(char folder[PATH_MAX], struct serial_origin *origin)
{
	char attribute[PATH_MAX + 16];

	while (!usb_read_id(folder, &origin->id)) {
		char *slash = strrchr(folder, '/');

		if (!slash)
			return false;
		snprintf(attribute, sizeof attribute, "%s/port_number", folder);

		int port = device_attribute(attribute);
		if (port >= 0)
			origin->port = port;
		/* An interface's name ends in its number, as in "1-1.2:1.0". */
		const char *dot = strrchr(slash, '.');
		origin->interface = dot ? words_leading_int(dot + 1) : 0;
		*slash = '\0';
	}
	snprintf(origin->socket, sizeof origin->socket, "%s", strrchr(folder, '/') + 1);
	snprintf(attribute, sizeof attribute, "%s/serial", folder);
	device_attribute_text(attribute, origin->serial, sizeof origin->serial);
	if (words_find(shared_serials, origin->serial) >= 0)
		*origin->serial = '\0';
	return true;
}

struct serial_origin serial_origin_of_folder(const char *folder)
{
	struct serial_origin origin = { .kind = SERIAL_USB };
	char real[PATH_MAX];

	/* While it is connected, an rfcomm port hangs under a Bluetooth adapter that it is not. */
	if (!realpath(folder, real) || strstr(real, "/virtual/") || strstr(real, "/bluetooth/"))
		return (struct serial_origin){ .kind = SERIAL_OTHER };
	if (!read_usb_device(real, &origin))
		return (struct serial_origin){ .kind = SERIAL_BUILT_IN };
	return origin;
}

static struct serial_origin origin_of_number(dev_t number)
{
	char link[64];

	snprintf(link, sizeof link, "/sys/dev/char/%u:%u", major(number), minor(number));
	return serial_origin_of_folder(link);
}

struct serial_origin serial_origin_of_node(const char *path)
{
	struct stat status;

	return origin_of_number(stat(path, &status) == 0 ? status.st_rdev : 0);
}

struct serial_origin serial_origin_of_descriptor(int fd)
{
	struct stat status;

	return origin_of_number(fstat(fd, &status) == 0 ? status.st_rdev : 0);
}

bool serial_origin_looks_like(const struct serial_origin *known, const struct serial_origin *other)
{
	if (other->kind != SERIAL_USB)
		return false;
	if (other->id.vendor != known->id.vendor || other->id.product != known->id.product)
		return false;
	if (other->interface != known->interface || other->port != known->port)
		return false;
	return !*known->serial || strcmp(other->serial, known->serial) == 0;
}
