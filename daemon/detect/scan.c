#include "daemon/detect/scan.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "daemon/backend/i2c/i2c.h"
#include "daemon/backend/i2c/light.h"
#include "daemon/base/device.h"
#include "daemon/detect/dialogue.h"

enum { BUSES_MAX = 64 }; /* their numbers can have gaps, so each is tried */

static bool is_built_in_address(int address)
{
	return address >= 0x3c && address <= 0x3e;
}

/* A PC's own SMBus has its memory and its clock chips, and a video bus has a monitor. */
static bool is_reserved(int number, char *name, size_t size)
{
	/*
	 * Parts of the names that the kernel's drivers give. The last five are a Raspberry Pi's
	 * HDMI, and the very last is that of a Pi 4 before Linux 6.1.
	 */
	static const char *const video_names[] = { "i915",     "gmbus",	  "DDC",	 "AUX",
						   "DPMST",    "AMDGPU",  "Radeon",	 "NVIDIA",
						   "nvkm",     "HDMI",	  "7e805000",	 "fef04500",
						   "fef09500", "107d508", "Broadcom STB" };
	char path[96], class[16] = "";

	snprintf(path, sizeof path, "/sys/class/i2c-dev/i2c-%d/name", number);
	if (!device_attribute_text(path, name, size))
		return false;
	if (strncmp(name, "SMBus", strlen("SMBus")) == 0)
		return true;
	for (int i = 0; i < COUNT(video_names); i++)
		if (strcasestr(name, video_names[i]))
			return true;
	/* PCI's class 03 is the display controllers. */
	snprintf(path, sizeof path, "/sys/class/i2c-dev/i2c-%d/device/../class", number);
	device_attribute_text(path, class, sizeof class);
	return strncmp(class, "0x03", strlen("0x03")) == 0;
}

/* If nothing does, errno and the error say why. */
static bool answers(struct i2c_bus *bus, struct error *error)
{
	uint8_t byte;

	if (!is_built_in_address(bus->address))
		return i2c_bus_read(bus, &byte, error);
	if (i2c_bus_acknowledges(bus))
		return true;

	int why = errno;
	if (why == EOPNOTSUPP)
		error_set(error,
			  "%s cannot ask 0x3c to 0x3e without a read, which could lock a module; "
			  "for a Grove, ST7032 or US2066 module, set panel.controller as the list "
			  "of devices says, and for a backpack there, give its address, as in -o "
			  "i2c.address=0x3e",
			  bus->path);
	else
		error_set(error, "%s: %s", bus->path, strerror(why));
	errno = why;
	return false;
}

static void add_candidate(struct scan *scan, struct i2c_bus *bus)
{
	if (scan->count == CANDIDATES_MAX)
		return;

	struct candidate *candidate = &scan->candidates[scan->count++];
	memcpy(candidate->device, bus->path, sizeof candidate->device);
	candidate->address = bus->address;
	candidate->may_be_built_in = is_built_in_address(bus->address);
	candidate->light_address = bus->address == 0x3e ? i2c_light_find_address(bus) : 0;
}

/* False if the whole bus is of no use. */
static bool look_at(struct scan *scan, struct i2c_bus *bus, int address, bool is_named)
{
	struct error error;

	if (!i2c_bus_select(bus, address, &error)) {
		dialogue_say("%s; passing over it.", error.text);
		scan->obstacle = error;
		return true;
	}
	if (answers(bus, &error)) {
		dialogue_say("%s: a chip answers at 0x%02x.", bus->path, (unsigned)address);
		add_candidate(scan, bus);
		return true;
	}

	bool is_stuck = errno == ETIMEDOUT || errno == EBUSY || errno == EAGAIN;
	bool cannot_ask = errno == EOPNOTSUPP && is_built_in_address(address);
	if (cannot_ask && is_named)
		add_candidate(scan, bus);
	else if (is_stuck || cannot_ask)
		scan->obstacle = error;
	return !is_stuck;
}

static void look_at_bus(struct scan *scan, struct i2c_bus *bus, int unusual_address)
{
	scan->buses++;
	for (int address = 0; address <= 0x7f; address++) {
		if (!backpack_address_is_possible(address) && address != unusual_address)
			continue;
		if (!look_at(scan, bus, address, address == unusual_address))
			return;
	}
}

static void scan_numbered_bus(struct scan *scan, int number, int address)
{
	struct i2c_bus bus = { .fd = -1 };
	char device[16], name[64];
	struct error error;

	snprintf(device, sizeof device, "%d", number);
	if (is_reserved(number, name, sizeof name))
		dialogue_say("/dev/i2c-%d (%s) is a system or video bus; to scan it, add -o "
			     "i2c.device=%d.",
			     number, name, number);
	else if (i2c_bus_open(&bus, device, &error))
		look_at_bus(scan, &bus, address);
	else if (errno == EACCES)
		error_set(&scan->obstacle, "%s: permission denied; run this with sudo", bus.path);
	else if (errno != ENOENT)
		scan->obstacle = error;
	i2c_bus_close(&bus);
}

void scan_buses(struct scan *scan, const char *device, int address)
{
	struct i2c_bus bus = { .fd = -1 };

	*scan = (struct scan){ 0 };
	if (!device) {
		for (int number = 0; number < BUSES_MAX; number++)
			scan_numbered_bus(scan, number, address);
		return;
	}
	if (i2c_bus_open(&bus, device, &scan->obstacle))
		look_at_bus(scan, &bus, address);
	i2c_bus_close(&bus);
}
