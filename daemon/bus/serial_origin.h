/* What sysfs says about where a serial port comes from. */
#pragma once

#include "daemon/bus/usb.h"

/* The rest are ports such as Bluetooth's rfcomm and pseudo-terminals. */
enum serial_kind { SERIAL_OTHER, SERIAL_BUILT_IN, SERIAL_USB };

/* All but the kind is for USB alone. */
struct serial_origin {
	enum serial_kind kind;
	struct usb_id id;
	int interface, port; /* a chip with several ports tells them apart by one of these */
	char serial[64];     /* "" if it has none that is its own */
	char socket[32];     /* the USB port, as in "1-1.2" */
};

/* From the port's folder in sysfs, or a link to it. */
struct serial_origin serial_origin_of_folder(const char *folder);

struct serial_origin serial_origin_of_node(const char *path);
struct serial_origin serial_origin_of_descriptor(int fd);

/* Whether it is the same port of the same make of USB adapter, with the known one's serial. */
bool serial_origin_looks_like(const struct serial_origin *known, const struct serial_origin *other);
