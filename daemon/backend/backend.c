#include "daemon/backend/backend.h"

#include <stdlib.h>

#include "common/clock.h"

#define NAME(name) #name,
const char *const backend_names[BACKEND_COUNT + 1] = { BACKENDS(NAME) };

#define TYPE(name) &name##_backend,
const struct backend_type *const backend_types[BACKEND_COUNT] = { BACKENDS(TYPE) };

void *backend_allocate(size_t size, const struct backend_type *type, struct error *error)
{
	struct backend *backend = calloc(1, size);

	if (!backend)
		return fail_null(error, "out of memory");
	backend->type = type;
	return backend;
}

bool backend_write_paced(struct backend *backend, const struct pin_step *steps, int count,
			 bool (*set)(struct backend *backend, unsigned pins, struct error *error),
			 struct error *error)
{
	for (int i = 0; i < count; i++) {
		if (!set(backend, steps[i].pins, error))
			return false;
		clock_wait_until(clock_now() + steps[i].hold);
	}
	return true;
}

unsigned backend_wire(const uint16_t wiring[PIN_COUNT], unsigned pins)
{
	unsigned port = 0;

	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (pins >> pin & 1)
			port |= wiring[pin];
	return port;
}

void backend_close(struct backend *backend)
{
	if (backend)
		backend->type->close(backend);
}
