/* A backend is something with pins. It knows no instruction. */
#pragma once

#include <stdalign.h>

#include "daemon/base/warnings.h"
#include "daemon/profile/profile.h"
#include "daemon/profile/signals.h"

/* Set these pins, then change none for at least hold nanoseconds. */
struct pin_step {
	unsigned pins;
	int hold;
};

/* Each backend's own struct begins with this. */
struct backend {
	const struct backend_type *type;
	char device[128]; /* the node that it opened, if any */
	bool eight_bit;
	bool readable;
	int step_time;	       /* what one step costs by itself, in nanoseconds */
	struct module *module; /* the emulator's; else NULL */
};

/* Room for one backend's section of the settings, laid out as its table says. */
struct backend_options {
	alignas(max_align_t) char bytes[768];
};

struct backend_type {
	const struct setting *settings;
	const char *group; /* that its device usually belongs to, or NULL */

	/* Optional. Whether the options make sense together, without touching a device. */
	bool (*check)(const void *options, const struct profile *profile, struct warnings *warnings,
		      struct error *error);

	/* Optional. Whether the options wire all eight data lines. */
	bool (*has_eight_bits)(const void *options);

	struct backend *(*open)(const void *options, const struct profile *profile,
				struct error *error);

	/* Optional. Comes before each resynchronisation, as the device may have lost its power. */
	bool (*prepare)(struct backend *backend, unsigned idle_pins, struct error *error);

	/* While R/W is high, the data pins are to be inputs. */
	bool (*write)(struct backend *backend, const struct pin_step *steps, int count,
		      struct error *error);

	/* Needed only by a readable backend. */
	bool (*read)(struct backend *backend, uint8_t *data, struct error *error);

	/* Optional. The lines of the protocol's output command. */
	bool (*set_outputs)(struct backend *backend, uint32_t outputs, struct error *error);

	void (*close)(struct backend *backend);
};

/* The table. A row names the backend, its section of the settings, and its NAME_backend. */
#define BACKENDS(ROW)                                                                              \
	ROW(emulator)                                                                              \
	ROW(gpio)                                                                                  \
	ROW(parport)                                                                               \
	ROW(i2c)

#define BACKEND_DECLARATION(name) extern const struct backend_type name##_backend;
BACKENDS(BACKEND_DECLARATION)

#define BACKEND_NUMBER(name) BACKEND_##name,
enum backend_number { BACKENDS(BACKEND_NUMBER) BACKEND_COUNT };

extern const char *const backend_names[BACKEND_COUNT + 1];
extern const struct backend_type *const backend_types[BACKEND_COUNT];

/* Allocates size zeroed bytes that begin with a struct backend. */
void *backend_allocate(size_t size, const struct backend_type *type, struct error *error);

/* write() for a backend that sets its pins with one call each time, and has to wait in between. */
bool backend_write_paced(struct backend *backend, const struct pin_step *steps, int count,
			 bool (*set)(struct backend *backend, unsigned pins, struct error *error),
			 struct error *error);

/* The bits of a port for these pins. wiring[n] is the port's mask for pin n, or 0. */
unsigned backend_wire(const uint16_t wiring[PIN_COUNT], unsigned pins);

/* NULL is allowed. */
void backend_close(struct backend *backend);
