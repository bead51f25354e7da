/* Finds USB devices by their ids, in sysfs. */
#pragma once

#include "daemon/base/device.h"

struct usb_id {
	int vendor, product;
};

/* The ids of the device whose sysfs folder this is. False if it is no such folder. */
bool usb_read_id(const char *folder, struct usb_id *id);

/* The node of the first device with these ids. It changes each time that one is plugged in. */
bool usb_find_node(struct usb_id id, char path[DEVICE_PATH_MAX]);
