/* Looks for chips at the addresses of backpacks. It writes no byte. */
#pragma once

#include "daemon/panel/display.h"

enum { CANDIDATES_MAX = 32, ANY_ADDRESS = -1 };

struct scan {
	int buses; /* that were looked at */
	int count;
	struct candidate {
		char device[DEVICE_PATH_MAX];
		int address;
		bool may_be_built_in; /* a controller with I2C built in, which must not be read */
		int light_address;    /* of the backlight chip that such a module has, or 0 */
	} candidates[CANDIDATES_MAX];
	struct error obstacle; /* why a bus or an address was left out; "" if none was */
};

/* device is NULL for every bus that may have a panel. An unusual address is looked at too. */
void scan_buses(struct scan *scan, const char *device, int address);
