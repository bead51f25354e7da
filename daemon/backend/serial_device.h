/* Joins a serial port to the panel: what the panel must know of the device, and its keys. */
#pragma once

#include "daemon/bus/serial_port.h"
#include "daemon/panel/display.h"

/* Opens a zeroed port. The device hears nothing for the boot time that the profile has. */
bool serial_device_open(struct serial_port *port, const char *path, int speed,
			const struct profile *profile, struct device_info *info,
			struct error *error);

/* The keypad is NULL unless keys are wanted. */
void serial_device_set_keypad(struct serial_input *input, struct keypad *keypad);

/* For a dialect's take(). They do nothing unless keys are wanted; see keypad.h. */
void serial_device_tap(struct serial_input *input, const char *label);
void serial_device_hold(struct serial_input *input, const char *label, int64_t now);
