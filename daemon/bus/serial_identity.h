/*
 * Remembers which USB device the display is, so that no other is taken for it. The name of a port
 * does not tell: ttyUSB0 goes to whichever device comes first, and two adapters without a serial
 * number have the same name under /dev/serial/by-id. A daemon has one panel, and one such memory.
 */
#pragma once

#include "daemon/base/device.h"

/* The device on this descriptor has worked. Only the first call counts, and only for USB. */
void serial_identity_remember(int fd);

/* The node to open for the port that the settings name. It fails while the display is away. */
bool serial_identity_find(const char *path, char node[DEVICE_PATH_MAX], struct error *error);

/* Whether the port that has been opened is the display's, as devices may come and go meanwhile. */
bool serial_identity_matches(int fd);
