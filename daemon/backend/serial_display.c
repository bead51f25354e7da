#include "daemon/backend/serial_display.h"

#include <stdlib.h>

void *serial_display_open(const struct serial_display_setup *setup, const struct profile *profile,
			  struct error *error)
{
	struct serial_display *device = addressed_allocate(setup->size, setup->ops, profile, error);

	if (!device)
		return NULL;
	device->addressed.costs = setup->costs;
	device->port.input.dialect = setup->dialect;
	if (!serial_device_open(&device->port, setup->path, setup->speed, profile,
				&device->addressed.display.info, error)) {
		free(device);
		return NULL;
	}
	if (setup->acknowledges)
		device->addressed.display.info.ready_at = 0;
	return device;
}

void serial_display_pad(struct addressed *device, int count)
{
	for (int i = 0; i < count; i++)
		SEND(device, ' ');
}

void serial_display_take_keys(struct addressed *device)
{
	serial_device_set_keypad(&serial_display_port(device)->input, device->display.keypad);
	serial_port_take_input(serial_display_port(device));
}

bool serial_display_flush(struct addressed *device, struct error *error)
{
	return serial_port_flush(serial_display_port(device), error);
}

void serial_display_close(struct addressed *device)
{
	serial_port_close(serial_display_port(device));
	free(device);
}
