#include "daemon/backend/emulator.h"

#include <inttypes.h>
#include <stdlib.h>

#include "daemon/backend/backend.h"
#include "daemon/base/log.h"
#include "daemon/panel/emulator/vcd.h"
#include "daemon/panel/hd44780/pins.h"

struct emulator_options {
	enum { BUS_4, BUS_8 } bus;
	bool read;
	int oscillator;
	char vcd[512];
};

static const char *const bus_names[] = { "4", "8", NULL };

static const struct setting settings[] = {
	{ SETTING(emulator_options, bus, CHOICE), .choices = bus_names },
	{ SETTING(emulator_options, read, BOOL) },
	{ SETTING(emulator_options, oscillator, INT), .initial = "190", .low = 50, .high = 1000 },
	{ SETTING(emulator_options, vcd, TEXT) },
	{ 0 },
};

struct emulator {
	struct pin_port port;
	struct module module;
	struct vcd vcd;
	int64_t now;
};

static void report_violation(enum violation violation, int64_t now, int64_t short_by)
{
	log_error("emulator: timing violation at %" PRId64 " ns: the %s is short by %" PRId64 " ns",
		  now, violation_names[violation], short_by);
}

static bool emulator_configure(const void *section, struct profile *profile,
			       struct warnings *warnings UNUSED, struct error *error UNUSED)
{
	const struct emulator_options *options = section;

	profile->has_eight_data_lines = options->bus == BUS_8;
	return true;
}

static bool emulator_write(struct pin_port *port, const struct pin_step *steps, int count,
			   struct error *error)
{
	struct emulator *emulator = (struct emulator *)port;

	for (int i = 0; i < count; i++) {
		module_drive(&emulator->module, steps[i].pins, emulator->now);
		vcd_record(&emulator->vcd, steps[i].pins, emulator->now);
		emulator->now += steps[i].hold;
	}
	if (!vcd_flush(&emulator->vcd, emulator->now, error))
		log_error("emulator.vcd: %s", error->text);
	return true;
}

static bool emulator_read(struct pin_port *port, uint8_t *data, struct error *error UNUSED)
{
	struct emulator *emulator = (struct emulator *)port;

	*data = module_sample(&emulator->module, emulator->now);
	vcd_record(&emulator->vcd, (emulator->module.pins & ~PIN_DATA) | *data, emulator->now);
	emulator->now += emulator->module.profile.timing.data_hold;
	return true;
}

struct module *emulator_module(struct pin_port *port)
{
	return &((struct emulator *)port)->module;
}

static unsigned emulator_inspect(const struct pin_port *port,
				 struct controller controllers[CONTROLLERS_MAX])
{
	const struct module *module = &((const struct emulator *)port)->module;

	memcpy(controllers, module->controllers, sizeof module->controllers);
	return module_violations(module);
}

static void emulator_close(struct pin_port *port)
{
	vcd_finish(&((struct emulator *)port)->vcd);
	free(port);
}

static const struct pin_port_ops ops = {
	.write = emulator_write,
	.read = emulator_read,
	.inspect = emulator_inspect,
	.close = emulator_close,
};

struct pin_port *emulator_open_port(const void *section, const struct profile *profile,
				    struct error *error)
{
	const struct emulator_options *options = section;
	struct emulator *emulator = pin_port_allocate(sizeof *emulator, &ops, error);
	struct error why;

	if (!emulator)
		return NULL;
	emulator->port.readable = options->read;
	module_init(&emulator->module, profile, options->oscillator, profile->has_eight_data_lines);
	emulator->module.report = report_violation;
	if (*options->vcd && !vcd_init(&emulator->vcd, options->vcd, &why))
		log_error("emulator.vcd: %s", why.text);
	return &emulator->port;
}

static struct display *emulator_open(const void *options, const struct profile *profile,
				     struct error *error)
{
	struct pin_port *port = emulator_open_port(options, profile, error);

	return port ? pins_open_display(port, profile, error) : NULL;
}

const struct backend emulator_backend = {
	.settings = settings,
	.options_size = sizeof(struct emulator_options),
	.configure = emulator_configure,
	.open = emulator_open,
};
