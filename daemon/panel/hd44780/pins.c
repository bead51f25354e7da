#include "daemon/panel/hd44780/pins.h"

#include <stdlib.h>

#include "daemon/panel/hd44780/driver.h"
#include "daemon/panel/hd44780/instruction.h"
#include "daemon/panel/hd44780/resync.h"

enum { QUEUE_STEPS = 256 };

/* The busy flag is read four times in an instruction's longest time, for five such times. */
enum { POLLS_PER_WAIT = 4, POLLS_MAX = 5 * POLLS_PER_WAIT };

static const struct instruction any_data = { .is_data = true };

struct pins {
	struct link link;
	struct link_ops ops; /* without what the port cannot do */
	struct pin_port *port;
	const struct profile *profile;
	unsigned levels; /* of the pins, after the last step */
	int queued;
	struct pin_step queue[QUEUE_STEPS];
};

static void pins_flush(struct link *link)
{
	struct pins *pins = (struct pins *)link;

	if (pins->queued && !link->failure.is_set)
		link->failure.is_set = !pins->port->ops->write(pins->port, pins->queue,
							       pins->queued, &link->failure.error);
	pins->queued = 0;
}

static void step(struct pins *pins, unsigned levels, int hold)
{
	if (pins->queued == QUEUE_STEPS)
		pins_flush(&pins->link);
	pins->queue[pins->queued++] = (struct pin_step){ levels, hold };
	pins->levels = levels;
}

static int high_time(const struct profile *profile)
{
	const struct timing *timing = &profile->timing;

	return MAX(timing->e_width, MAX(timing->data_setup, timing->data_delay)) *
	       profile->slowdown;
}

/* This covers the hold times too, which are far shorter. */
static int low_time(const struct profile *profile)
{
	const struct timing *timing = &profile->timing;

	return MAX(timing->e_width, timing->e_cycle - timing->e_width) * profile->slowdown;
}

static int setup_time(const struct profile *profile)
{
	return profile->timing.address_setup * profile->slowdown;
}

/* RS and R/W may not change with either edge of E, so they take a step of their own. */
static void set_rs_and_rw(struct pins *pins, unsigned levels)
{
	if ((pins->levels & (PIN_RS | PIN_RW)) != levels)
		step(pins, (pins->levels & ~(PIN_RS | PIN_RW)) | levels, setup_time(pins->profile));
}

/* Data is taken as E falls, so it may change as E rises. */
static void raise_enable(struct pins *pins, int controller, unsigned data)
{
	data &= pins->link.eight_bit ? PIN_DATA : PIN_DATA_HIGH;
	step(pins, (pins->levels & ~PIN_DATA) | data | PIN_E << controller,
	     high_time(pins->profile));
}

static void drop_enable(struct pins *pins, int wait)
{
	step(pins, pins->levels & ~(PIN_E | PIN_E2), MAX(wait, low_time(pins->profile)));
}

static void pins_prepare(struct link *link, int wait)
{
	struct pins *pins = (struct pins *)link;
	unsigned idle = pins->levels & PIN_BACKLIGHT;

	pins_flush(link);
	if (pins->port->ops->prepare && !link->failure.is_set)
		link->failure.is_set =
			!pins->port->ops->prepare(pins->port, idle, &link->failure.error);
	step(pins, idle, MAX(wait, low_time(pins->profile)));
}

static void pins_resync(struct link *link, int controller, enum resync_depth depth)
{
	struct pins *pins = (struct pins *)link;
	const struct profile *profile = pins->profile;
	struct strobe strobes[RESYNC_STROBES_MAX];
	int count = resync_strobes(profile, link->eight_bit, depth, strobes);

	set_rs_and_rw(pins, 0);
	for (int i = 0; i < count; i++) {
		raise_enable(pins, controller, strobes[i].byte);
		drop_enable(pins, MAX(strobes[i].wait * profile->slowdown,
				      instruction_time(profile, any_data)));
	}
}

static uint8_t read_pulse(struct pins *pins, int controller, int wait)
{
	struct link *link = &pins->link;
	uint8_t data = 0;

	raise_enable(pins, controller, 0);
	pins_flush(link);
	if (!link->failure.is_set)
		link->failure.is_set =
			!pins->port->ops->read(pins->port, &data, &link->failure.error);
	drop_enable(pins, wait);
	return data;
}

static uint8_t read_byte(struct pins *pins, int controller, unsigned rs, int wait)
{
	set_rs_and_rw(pins, rs | PIN_RW);
	if (pins->link.eight_bit)
		return read_pulse(pins, controller, wait);
	uint8_t high = read_pulse(pins, controller, 0) & PIN_DATA_HIGH;
	return high | read_pulse(pins, controller, wait) >> 4;
}

static uint8_t pins_read(struct link *link, int controller, bool data)
{
	struct pins *pins = (struct pins *)link;

	if (data)
		return read_byte(pins, controller, PIN_RS,
				 instruction_time(pins->profile, any_data));
	return read_byte(pins, controller, 0, 0);
}

static void wait_while_busy(struct pins *pins, int controller, int longest)
{
	for (int poll = 0; poll < POLLS_MAX; poll++) {
		if (!(read_byte(pins, controller, 0, instruction_address_delay(pins->profile)) &
		      STATUS_BUSY))
			return;
		step(pins, pins->levels, longest / POLLS_PER_WAIT);
	}
	pins->link.busy_flag_timed_out = true;
}

static void pins_send(struct link *link, int controller, struct instruction instruction)
{
	struct pins *pins = (struct pins *)link;
	int longest = instruction_time(pins->profile, instruction);

	set_rs_and_rw(pins, instruction.is_data ? PIN_RS : 0);
	raise_enable(pins, controller, instruction.byte);
	if (!link->eight_bit) {
		drop_enable(pins, 0);
		raise_enable(pins, controller, (unsigned)instruction.byte << 4);
	}
	if (!link->can_read || !link->is_aligned || link->busy_flag_timed_out) {
		drop_enable(pins, longest);
		return;
	}
	/* The fastest oscillator takes over half the slowest's time, so asking sooner is wasted. */
	drop_enable(pins, longest / 2);
	wait_while_busy(pins, controller, longest);
}

/*
 * Between them, these addresses have each data line high and low, and every mode has both. Where
 * R/W is grounded, a read is taken as the instruction FF, which is only another address.
 */
static enum answer pins_check_answer(struct link *link, int controller)
{
	static const uint8_t addresses[] = { 0x25, 0x4a };
	struct pins *pins = (struct pins *)link;
	enum answer answer = ANSWER_YES;

	for (int i = 0; i < COUNT(addresses) && answer == ANSWER_YES; i++) {
		pins_send(link, controller, (struct instruction){ false, OP_DDRAM | addresses[i] });
		pins_flush(link);
		if (link->failure.is_set)
			return ANSWER_UNKNOWN;
		if (read_byte(pins, controller, 0, instruction_time(pins->profile, any_data)) !=
		    addresses[i])
			answer = ANSWER_NO;
	}
	set_rs_and_rw(pins, 0);
	return pins->port->can_be_asked ? answer : ANSWER_UNKNOWN;
}

static int step_cost(const struct pins *pins, int hold)
{
	int unit = MAX(pins->port->step_time, 1);

	return (hold + unit - 1) / unit * unit;
}

static int instruction_cost(const struct pins *pins, bool is_data, uint8_t byte)
{
	const struct profile *profile = pins->profile;
	int high = step_cost(pins, high_time(profile));
	int first_half = pins->link.eight_bit ? 0 : high + step_cost(pins, low_time(profile));

	return first_half + high +
	       step_cost(pins, instruction_time(profile, (struct instruction){ is_data, byte }));
}

static struct costs pins_costs(const struct link *link)
{
	const struct pins *pins = (const struct pins *)link;

	return (struct costs){
		.command = instruction_cost(pins, false, OP_DDRAM),
		.data = instruction_cost(pins, true, ' '),
		.rs_change = step_cost(pins, setup_time(pins->profile)),
		.home = instruction_cost(pins, false, OP_HOME),
		.clear = instruction_cost(pins, false, OP_CLEAR),
	};
}

static void pins_set_levels(struct link *link, const struct levels *levels, unsigned which)
{
	struct pins *pins = (struct pins *)link;
	unsigned backlight = levels->lit ? PIN_BACKLIGHT : 0;

	if ((pins->levels & PIN_BACKLIGHT) != backlight)
		step(pins, pins->levels ^ PIN_BACKLIGHT, 0);
	pins_flush(link);
	pins->port->idle_pins = pins->levels;
	if (pins->port->ops->set_levels && !link->failure.is_set)
		link->failure.is_set = !pins->port->ops->set_levels(pins->port, levels, which,
								    &link->failure.error);
}

static void pins_take_keys(struct link *link, struct keypad *keypad)
{
	struct pins *pins = (struct pins *)link;

	pins_flush(link);
	if (!link->failure.is_set)
		link->failure.is_set =
			!pins->port->ops->take_keys(pins->port, keypad, &link->failure.error);
}

static unsigned pins_inspect(const struct link *link,
			     struct controller controllers[CONTROLLERS_MAX])
{
	const struct pin_port *port = ((const struct pins *)link)->port;

	return port->ops->inspect(port, controllers);
}

static void pins_close(struct link *link)
{
	struct pins *pins = (struct pins *)link;

	pins->port->ops->close(pins->port);
	free(pins);
}

struct display *pins_open_display(struct pin_port *port, const struct profile *profile,
				  struct error *error)
{
	struct pins *pins = link_allocate(sizeof *pins, NULL, error);

	if (!pins) {
		port->ops->close(port);
		return NULL;
	}
	pins->ops = (struct link_ops){
		.prepare = pins_prepare,
		.resync = pins_resync,
		.send = pins_send,
		.read = pins_read,
		.check_answer = port->can_be_asked ? pins_check_answer : NULL,
		.flush = pins_flush,
		.costs = pins_costs,
		.set_levels = pins_set_levels,
		.take_keys = port->ops->take_keys ? pins_take_keys : NULL,
		.inspect = port->ops->inspect ? pins_inspect : NULL,
		.close = pins_close,
	};
	pins->link.ops = &pins->ops;
	pins->link.info = port->info;
	pins->link.eight_bit = profile->has_eight_data_lines;
	pins->link.can_read = port->readable;
	pins->port = port;
	pins->profile = profile;
	pins->levels = PIN_BACKLIGHT;
	return driver_open_display(&pins->link, profile, error);
}
