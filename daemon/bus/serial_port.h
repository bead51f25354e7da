/*
 * A serial line to a device. It writes no faster than the line carries, so nothing queues in the
 * kernel and the device does not lag. While it waits, it reads what the device says.
 */
#pragma once

#include "daemon/base/device.h"
#include "daemon/bus/serial_input.h"

/* Few enough bytes to fit any adapter's buffer. */
enum { SERIAL_CHUNK = 8 };

struct serial_port {
	int fd;
	char path[DEVICE_PATH_MAX];
	int byte_time;
	uint8_t chunk[SERIAL_CHUNK];
	int queued;
	struct serial_input input;
	bool has_worked;

	/* After a failure the port does nothing more, until serial_port_flush() has told of it. */
	struct sticky_error failure;
};

/* On a zeroed port. */
bool serial_port_open(struct serial_port *port, const char *path, int speed, struct error *error);
void serial_port_close(struct serial_port *port);

void serial_port_put(struct serial_port *port, const uint8_t *bytes, int count);
#define SERIAL_PUT(port, ...) serial_port_put(port, ARRAY_AND_COUNT(uint8_t, __VA_ARGS__))

/* Sends what is queued, and then leaves the line idle for so long. */
void serial_port_pause(struct serial_port *port, int64_t time);

/* Sends what is queued, and returns once it has left the line. */
bool serial_port_flush(struct serial_port *port, struct error *error);

/* For a device that does not answer as it should. */
void serial_port_fail(struct serial_port *port, const char *reason);

/* Waits until something is read, a frame is handed on, or the deadline has come. */
void serial_port_receive(struct serial_port *port, int64_t deadline);

/* Reads what has come, and hands on the frames that have waited long enough. */
void serial_port_take_input(struct serial_port *port);
