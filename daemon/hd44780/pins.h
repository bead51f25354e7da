/* Turns bytes into pin changes that keep every datasheet time, and sends them to a backend. */
#pragma once

#include "daemon/backend/backend.h"
#include "daemon/hd44780/plan.h"

enum { BUS_QUEUE = 512 };

/* Calls queue their steps. After a failure they do nothing, and bus_flush() tells of it. */
struct bus {
	struct backend *backend;
	const struct profile *profile;
	unsigned enable; /* the E pin of the controller being addressed */
	unsigned pins;
	bool use_busy_flag; /* in place of the waits; dropped when the flag stays up too long */
	bool failed;
	struct error error;
	int queued;
	struct pin_step queue[BUS_QUEUE];
};

void bus_init(struct bus *bus, struct backend *backend, const struct profile *profile);
void bus_select(struct bus *bus, int controller);

/* Readies the backend, puts the pins to rest, and waits so many nanoseconds. */
void bus_prepare(struct bus *bus, int wait);

/* One pulse of E whatever the bus's width, for resynchronising. It waits at least that long. */
void bus_strobe(struct bus *bus, uint8_t byte, int wait);

void bus_send(struct bus *bus, struct instruction instruction);

/* Data, or else the busy flag and the address counter. Only for a readable backend. */
uint8_t bus_read(struct bus *bus, bool data);

void bus_set_backlight(struct bus *bus, bool on);
bool bus_flush(struct bus *bus, struct error *error);

struct costs bus_costs(const struct bus *bus);
