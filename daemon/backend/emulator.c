/* The emulated module as a backend. Its clock moves only by the holds that it is given. */
#include <inttypes.h>
#include <stdlib.h>

#include "daemon/backend/backend.h"
#include "daemon/base/log.h"
#include "daemon/emulator/module.h"
#include "daemon/emulator/vcd.h"

struct emulator_options {
	enum { BUS_4, BUS_8 } bus;
	bool read;
	int oscillator;
	char vcd[512];
};
_Static_assert(sizeof(struct emulator_options) <= sizeof(struct backend_options), "too large");

static const char *const bus_names[] = { "4", "8", NULL };

static const struct setting settings[] = {
	{ SETTING(emulator_options, bus, CHOICE), .choices = bus_names },
	{ SETTING(emulator_options, read, BOOL) },
	{ SETTING(emulator_options, oscillator, INT), .initial = "190", .low = 50, .high = 1000 },
	{ SETTING(emulator_options, vcd, TEXT) },
	{ 0 },
};

struct emulator {
	struct backend backend;
	struct module module;
	struct vcd vcd;
	int64_t now;
};

static void report_violation(enum violation violation, int64_t now, int64_t short_by)
{
	log_error("emulator: timing violation at %" PRId64 " ns: the %s is short by %" PRId64 " ns",
		  now, violation_names[violation], short_by);
}

static bool emulator_has_eight_bits(const void *section)
{
	const struct emulator_options *options = section;

	return options->bus == BUS_8;
}

static struct backend *emulator_open(const void *section, const struct profile *profile,
				     struct error *error)
{
	const struct emulator_options *options = section;
	struct emulator *emulator = backend_allocate(sizeof *emulator, &emulator_backend, error);

	if (!emulator)
		return NULL;
	emulator->backend.eight_bit = options->bus == BUS_8;
	emulator->backend.readable = options->read;
	emulator->backend.module = &emulator->module;
	module_init(&emulator->module, profile, options->oscillator, options->bus == BUS_8);
	emulator->module.report = report_violation;
	if (*options->vcd && !vcd_init(&emulator->vcd, options->vcd, error))
		log_error("emulator.vcd: %s", error->text);
	return &emulator->backend;
}

static bool emulator_write(struct backend *backend, const struct pin_step *steps, int count,
			   struct error *error)
{
	struct emulator *emulator = (struct emulator *)backend;

	for (int i = 0; i < count; i++) {
		module_drive(&emulator->module, steps[i].pins, emulator->now);
		vcd_record(&emulator->vcd, steps[i].pins, emulator->now);
		emulator->now += steps[i].hold;
	}
	if (!vcd_flush(&emulator->vcd, emulator->now, error))
		log_error("emulator.vcd: %s", error->text);
	return true;
}

static bool emulator_read(struct backend *backend, uint8_t *data, struct error *error UNUSED)
{
	struct emulator *emulator = (struct emulator *)backend;

	*data = module_sample(&emulator->module, emulator->now);
	vcd_record(&emulator->vcd, (emulator->module.pins & ~PIN_DATA) | *data, emulator->now);
	emulator->now += emulator->module.profile.timing.data_hold;
	return true;
}

static void emulator_close(struct backend *backend)
{
	vcd_finish(&((struct emulator *)backend)->vcd);
	free(backend);
}

const struct backend_type emulator_backend = {
	.settings = settings,
	.has_eight_bits = emulator_has_eight_bits,
	.open = emulator_open,
	.write = emulator_write,
	.read = emulator_read,
	.close = emulator_close,
};
