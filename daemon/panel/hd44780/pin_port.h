/* A pin port: a device that only sets the levels of a module's pins. It knows no instruction. */
#pragma once

#include "daemon/panel/display.h"
#include "daemon/panel/emulator/controller.h"
#include "daemon/panel/profile/signals.h"

/* Set these pins, then change none for at least hold nanoseconds. */
struct pin_step {
	unsigned pins;
	int hold;
};

/* Each port's own struct begins with this. Use pin_port_allocate(). */
struct pin_port {
	const struct pin_port_ops *ops;
	struct device_info info;
	bool readable;	    /* quickly, and R/W is known to be wired */
	bool can_be_asked;  /* now and then, although R/W may be grounded */
	unsigned idle_pins; /* as the pins stand when set_levels() is called */
	int step_time;	    /* what one step costs by itself, in nanoseconds */
};

struct pin_port_ops {
	/* Optional. Comes before each resynchronisation, as the device may have lost its power. */
	bool (*prepare)(struct pin_port *port, unsigned idle_pins, struct error *error);

	/* While R/W is high, the data pins are to be inputs. */
	bool (*write)(struct pin_port *port, const struct pin_step *steps, int count,
		      struct error *error);

	/* Only if it is readable, or can be asked. */
	bool (*read)(struct pin_port *port, uint8_t *data, struct error *error);

	/* All optional; see struct link_ops. The backlight's pin is set by write(). */
	bool (*set_levels)(struct pin_port *port, const struct levels *levels, unsigned which,
			   struct error *error);
	bool (*take_keys)(struct pin_port *port, struct keypad *keypad, struct error *error);
	unsigned (*inspect)(const struct pin_port *port,
			    struct controller controllers[CONTROLLERS_MAX]);

	void (*close)(struct pin_port *port);
};

/* Allocates size zeroed bytes that begin with a struct pin_port. */
void *pin_port_allocate(size_t size, const struct pin_port_ops *ops, struct error *error);

/* write() for a port that sets its pins with one call each time, and has to wait in between. */
bool pin_port_write_paced(struct pin_port *port, const struct pin_step *steps, int count,
			  bool (*set)(struct pin_port *port, unsigned pins, struct error *error),
			  struct error *error);

/* The bits of a register for these pins. wiring[n] is the register's mask for pin n, or 0. */
unsigned pin_port_wire(const uint16_t wiring[PIN_COUNT], unsigned pins);
