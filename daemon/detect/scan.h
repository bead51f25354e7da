/* Looks for chips at the addresses of backpacks. It only reads. */
#pragma once

#include "daemon/panel/display.h"

enum { CANDIDATES_MAX = 32, ANY_ADDRESS = -1 };

struct scan {
	int buses; /* that were looked at */
	int count;
	struct candidate {
		char device[DEVICE_PATH_MAX];
		int address;
	} candidates[CANDIDATES_MAX];
	struct error obstacle; /* why a bus or an address was left out; "" if none was */
};

/* device is NULL for every bus that may have a panel. An unusual address is looked at too. */
void scan_buses(struct scan *scan, const char *device, int address);
