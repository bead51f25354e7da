/* Opens a serial port for ourselves alone: raw, 8N1, with no flow control. */
#pragma once

#include "common/error.h"

/* The speeds that a port can be set to, as text for a setting's choices. The first is "auto". */
extern const char *const serial_speed_names[];

/* The speed in baud for a place in that list, or the usual one for auto. */
int serial_node_speed(int choice, int usual);

/* A non-blocking descriptor, or -1. */
int serial_node_open(const char *path, int speed, struct error *error);

/* It does not wait long for a port that has stalled. */
void serial_node_close(int fd);

/* How many of the bytes that were written are still in the kernel. */
int serial_node_backlog(int fd);

enum { SERIAL_NAME_MAX = 256 };

/* Writes the port's name under /dev/serial/by-id, which outlasts replugging, if it has one. */
void serial_node_find_name_by_id(const char *path, char name[SERIAL_NAME_MAX]);
