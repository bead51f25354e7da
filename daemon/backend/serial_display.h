/* What the displays with commands of their own share: each is on a serial port. */
#pragma once

#include "daemon/backend/serial_device.h"
#include "daemon/panel/addressed/addressed.h"

/* Each one's own struct begins with this. */
struct serial_display {
	struct addressed addressed;
	struct serial_port port;
};

struct serial_display_setup {
	size_t size; /* of the device's own struct */
	const struct addressed_ops *ops;
	const struct serial_dialect *dialect; /* may be NULL */
	struct run_costs costs;
	const char *path;
	int speed;
	bool acknowledges; /* each command, so that there is no need to wait for its start */
};

/* Returns the device's own struct. */
void *serial_display_open(const struct serial_display_setup *setup, const struct profile *profile,
			  struct error *error);

static inline struct serial_port *serial_display_port(struct addressed *device)
{
	return &((struct serial_display *)device)->port;
}

#define SEND(device, ...) SERIAL_PUT(serial_display_port(device), __VA_ARGS__)

/* Sends blanks, to end any command that a lost byte or a pulled plug has left unfinished. */
void serial_display_pad(struct addressed *device, int count);

/* For struct addressed_ops. */
void serial_display_take_keys(struct addressed *device);
bool serial_display_flush(struct addressed *device, struct error *error);
void serial_display_close(struct addressed *device);
