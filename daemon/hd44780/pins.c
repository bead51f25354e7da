#include "daemon/hd44780/pins.h"

/* The slowest that the built-in oscillator runs (HD44780U datasheet p. 49). */
enum { SLOWEST_KHZ = 190 };
/* tADD, a clock and a half: the address counter lags behind the busy flag (p. 25). */
enum { ADDRESS_UPDATE = 1500000 / SLOWEST_KHZ + 1 };
/* The flag is asked four times in the longest that an instruction may take, and five times over. */
enum { POLLS_PER_WAIT = 4, POLLS_MAX = 5 * POLLS_PER_WAIT };

void bus_init(struct bus *bus, struct backend *backend, const struct profile *profile)
{
	bus->backend = backend;
	bus->profile = profile;
	bus->enable = PIN_E;
	bus->pins = PIN_BACKLIGHT;
	bus->use_busy_flag = bus->failed = false;
	bus->queued = 0;
}

void bus_select(struct bus *bus, int controller)
{
	bus->enable = PIN_E << controller;
}

static void send_queue(struct bus *bus)
{
	if (bus->queued && !bus->failed)
		bus->failed = !bus->backend->type->write(bus->backend, bus->queue, bus->queued,
							 &bus->error);
	bus->queued = 0;
}

bool bus_flush(struct bus *bus, struct error *error)
{
	send_queue(bus);
	if (bus->failed)
		*error = bus->error;
	return !bus->failed;
}

static void step(struct bus *bus, unsigned pins, int hold)
{
	if (bus->queued == BUS_QUEUE)
		send_queue(bus);
	bus->queue[bus->queued++] = (struct pin_step){ pins, hold };
	bus->pins = pins;
}

static int stretched(const struct bus *bus, int time)
{
	return time * bus->profile->slowdown;
}

static int high_time(const struct bus *bus)
{
	const struct timing *timing = &bus->profile->timing;

	return stretched(bus, MAX(timing->e_width, MAX(timing->data_setup, timing->data_delay)));
}

/* This covers the hold times too, which are far shorter. */
static int low_time(const struct bus *bus)
{
	const struct timing *timing = &bus->profile->timing;

	return stretched(bus, MAX(timing->e_width, timing->e_cycle - timing->e_width));
}

static int execution_time(const struct bus *bus, struct instruction instruction)
{
	const struct timing *timing = &bus->profile->timing;
	int64_t nominal = timing->execute;

	if (!instruction.is_data && instruction.byte == OP_CLEAR)
		nominal = timing->clear;
	else if (!instruction.is_data && instruction.byte == OP_HOME)
		nominal = timing->home;
	int slowest = (int)((nominal * timing->nominal_khz + SLOWEST_KHZ - 1) / SLOWEST_KHZ);
	return stretched(bus, slowest + (instruction.is_data ? ADDRESS_UPDATE : 0));
}

/* RS and R/W may not change with either edge of E, so they take a step of their own. */
static void address(struct bus *bus, unsigned rs_and_rw)
{
	if ((bus->pins & (PIN_RS | PIN_RW)) != rs_and_rw)
		step(bus, (bus->pins & ~(PIN_RS | PIN_RW)) | rs_and_rw,
		     stretched(bus, bus->profile->timing.address_setup));
}

/* Data is taken as E falls, so it may change as E rises. */
static void raise_enable(struct bus *bus, unsigned data)
{
	data &= bus->backend->eight_bit ? PIN_DATA : PIN_DATA_HIGH;
	step(bus, (bus->pins & ~PIN_DATA) | data | bus->enable, high_time(bus));
}

static void drop_enable(struct bus *bus, int wait)
{
	step(bus, bus->pins & ~bus->enable, MAX(wait, low_time(bus)));
}

void bus_prepare(struct bus *bus, int wait)
{
	const struct backend_type *type = bus->backend->type;
	unsigned idle = bus->pins & PIN_BACKLIGHT;

	send_queue(bus);
	if (type->prepare && !bus->failed)
		bus->failed = !type->prepare(bus->backend, idle, &bus->error);
	step(bus, idle, MAX(wait, low_time(bus)));
}

void bus_strobe(struct bus *bus, uint8_t byte, int wait)
{
	address(bus, 0);
	raise_enable(bus, byte);
	drop_enable(bus, MAX(stretched(bus, wait),
			     execution_time(bus, (struct instruction){ true, 0 })));
}

static uint8_t read_pulse(struct bus *bus, int wait)
{
	uint8_t data = 0;

	raise_enable(bus, 0);
	send_queue(bus);
	if (!bus->failed)
		bus->failed = !bus->backend->type->read(bus->backend, &data, &bus->error);
	drop_enable(bus, wait);
	return data;
}

static uint8_t read_byte(struct bus *bus, unsigned rs, int wait)
{
	address(bus, rs | PIN_RW);
	if (bus->backend->eight_bit)
		return read_pulse(bus, wait);
	uint8_t high = read_pulse(bus, 0) & PIN_DATA_HIGH;
	return high | read_pulse(bus, wait) >> 4;
}

uint8_t bus_read(struct bus *bus, bool data)
{
	return read_byte(bus, data ? PIN_RS : 0,
			 data ? execution_time(bus, (struct instruction){ true, 0 }) : 0);
}

static void await_ready(struct bus *bus, int longest)
{
	for (int poll = 0; poll < POLLS_MAX; poll++) {
		if (!(read_byte(bus, 0, stretched(bus, ADDRESS_UPDATE)) & STATUS_BUSY))
			return;
		step(bus, bus->pins, longest / POLLS_PER_WAIT);
	}
	bus->use_busy_flag = false;
}

void bus_send(struct bus *bus, struct instruction instruction)
{
	int longest = execution_time(bus, instruction);

	address(bus, instruction.is_data ? PIN_RS : 0);
	raise_enable(bus, instruction.byte);
	if (!bus->backend->eight_bit) {
		drop_enable(bus, 0);
		raise_enable(bus, (unsigned)instruction.byte << 4);
	}
	/* The fastest oscillator takes over half the slowest's time: asking sooner is wasted. */
	drop_enable(bus, bus->use_busy_flag ? longest / 2 : longest);
	if (bus->use_busy_flag)
		await_ready(bus, longest);
}

void bus_set_backlight(struct bus *bus, bool on)
{
	if (on != !!(bus->pins & PIN_BACKLIGHT))
		step(bus, bus->pins ^ PIN_BACKLIGHT, 0);
}

static int step_cost(const struct bus *bus, int hold)
{
	int unit = MAX(bus->backend->step_time, 1);

	return (hold + unit - 1) / unit * unit;
}

static int instruction_cost(const struct bus *bus, bool is_data, uint8_t byte)
{
	int high = step_cost(bus, high_time(bus));
	int first_half = bus->backend->eight_bit ? 0 : high + step_cost(bus, low_time(bus));

	return first_half + high +
	       step_cost(bus, execution_time(bus, (struct instruction){ is_data, byte }));
}

struct costs bus_costs(const struct bus *bus)
{
	return (struct costs){
		.command = instruction_cost(bus, false, OP_DDRAM),
		.data = instruction_cost(bus, true, ' '),
		.rs_change = step_cost(bus, stretched(bus, bus->profile->timing.address_setup)),
		.home = instruction_cost(bus, false, OP_HOME),
		.clear = instruction_cost(bus, false, OP_CLEAR),
	};
}
