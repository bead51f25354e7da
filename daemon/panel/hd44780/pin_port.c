#include "daemon/panel/hd44780/pin_port.h"

#include <stdlib.h>

#include "common/clock.h"

void *pin_port_allocate(size_t size, const struct pin_port_ops *ops, struct error *error)
{
	struct pin_port *port = calloc(1, size);

	if (!port)
		return fail_null(error, "out of memory");
	port->ops = ops;
	port->info = DEVICE_INFO_INITIAL;
	return port;
}

bool pin_port_write_paced(struct pin_port *port, const struct pin_step *steps, int count,
			  bool (*set)(struct pin_port *port, unsigned pins, struct error *error),
			  struct error *error)
{
	for (int i = 0; i < count; i++) {
		if (!set(port, steps[i].pins, error))
			return false;
		clock_wait_until(clock_now() + steps[i].hold);
	}
	return true;
}

unsigned pin_port_wire(const uint16_t wiring[PIN_COUNT], unsigned pins)
{
	unsigned bits = 0;

	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (pins >> pin & 1)
			bits |= wiring[pin];
	return bits;
}
