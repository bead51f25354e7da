#include "daemon/panel/emulator/module.h"

#include "common/clock.h"

#define LONG_AGO (-SECOND)
#define RESET_TIME (10 * MILLISECOND) /* 08LCD specification, 5.3 */
enum { BUSY_FLAG = 0x80, WS0010_RESYNC_NIBBLES = 5 };

const char *const violation_names[VIOLATION_KINDS] = {
	[VIOLATION_E_CYCLE] = "E cycle time",
	[VIOLATION_E_HIGH] = "E high width",
	[VIOLATION_E_LOW] = "E low width",
	[VIOLATION_ADDRESS_SETUP] = "RS and R/W set-up time",
	[VIOLATION_ADDRESS_HOLD] = "RS and R/W hold time",
	[VIOLATION_DATA_SETUP] = "data set-up time",
	[VIOLATION_DATA_HOLD] = "data hold time",
	[VIOLATION_DATA_DELAY] = "data output delay",
	[VIOLATION_BUSY] = "execution time",
	[VIOLATION_ADDRESS_UPDATE] = "address counter update time",
};

void module_power_on(struct module *module, int64_t now)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		controller_power_on(&module->controllers[i], module->profile.chip);
		module->interfaces[i] = (struct bus_interface){ .rose = LONG_AGO,
								.fell = LONG_AGO,
								.busy_until = now + RESET_TIME };
	}
}

void module_init(struct module *module, const struct profile *profile, int oscillator_khz,
		 bool eight_wires)
{
	*module = (struct module){
		.profile = *profile,
		.oscillator_khz = oscillator_khz,
		.eight_wires = eight_wires,
		.address_changed = LONG_AGO,
		.data_changed = LONG_AGO,
	};
	module_power_on(module, 0);
}

static bool require(struct module *module, enum violation violation, int64_t now, int64_t earliest)
{
	if (now >= earliest)
		return true;
	module->violations[violation]++;
	if (module->report)
		module->report(violation, now, earliest - now);
	return false;
}

static void start_execution(struct module *module, struct bus_interface *interface,
			    enum execution execution, int64_t now)
{
	const struct timing *timing = &module->profile.timing;
	const int64_t nominal[] = { timing->execute, timing->home, timing->clear };

	if (execution == EXECUTION_CLEAR)
		module->clears++;
	interface->busy_until =
		now + nominal[execution] * timing->nominal_khz / module->oscillator_khz;
	/* The counter moves a clock and a half after the flag drops (HD44780U datasheet p. 25). */
	if (module->pins & PIN_RS)
		interface->counter_settles =
			interface->busy_until + 1500000 / module->oscillator_khz;
}

static void e_rises(struct module *module, int index, unsigned pins, int64_t now)
{
	const struct timing *timing = &module->profile.timing;
	const struct controller *controller = &module->controllers[index];
	struct bus_interface *interface = &module->interfaces[index];
	bool reads_status = (pins & (PIN_RS | PIN_RW)) == PIN_RW;

	require(module, VIOLATION_E_CYCLE, now, interface->rose + timing->e_cycle);
	require(module, VIOLATION_E_LOW, now, interface->fell + timing->e_width);
	require(module, VIOLATION_ADDRESS_SETUP, now,
		module->address_changed + timing->address_setup);
	interface->rose = now;
	interface->refused =
		!reads_status && !require(module, VIOLATION_BUSY, now, interface->busy_until);
	if (!reads_status && !interface->refused)
		require(module, VIOLATION_ADDRESS_UPDATE, now, interface->counter_settles);
	if (interface->second_half || !(pins & PIN_RW))
		return;
	interface->latch =
		reads_status ? controller->address | (now < interface->busy_until ? BUSY_FLAG : 0)
			     : controller->data_register;
}

static bool resynchronises_ws0010(struct module *module, int index, uint8_t data)
{
	struct bus_interface *interface = &module->interfaces[index];
	bool zero = !(module->pins & (PIN_RS | PIN_RW)) && !(data & PIN_DATA_HIGH);

	interface->zero_nibbles =
		zero && module->profile.chip == CHIP_WS0010 ? interface->zero_nibbles + 1 : 0;
	if (interface->zero_nibbles < WS0010_RESYNC_NIBBLES || module->controllers[index].eight_bit)
		return false;
	module->controllers[index].eight_bit = true;
	interface->second_half = false;
	return true;
}

/* Works on the levels from before the edge, which module->pins still holds. */
static void e_falls(struct module *module, int index, int64_t now)
{
	struct controller *controller = &module->controllers[index];
	struct bus_interface *interface = &module->interfaces[index];
	bool reading = module->pins & PIN_RW;
	uint8_t data = (uint8_t)(module->eight_wires ? module->pins : module->pins | 0x0f);

	require(module, VIOLATION_E_HIGH, now, interface->rose + module->profile.timing.e_width);
	if (!reading)
		require(module, VIOLATION_DATA_SETUP, now,
			module->data_changed + module->profile.timing.data_setup);
	interface->fell = now;
	if (interface->refused || resynchronises_ws0010(module, index, data))
		return;
	if (!controller->eight_bit) {
		interface->second_half = !interface->second_half;
		if (interface->second_half && !reading)
			interface->latch = data;
		if (interface->second_half)
			return;
		data = (interface->latch & PIN_DATA_HIGH) | data >> 4;
	}
	if (module->pins & PIN_RS) {
		if (reading)
			controller_read_data(controller);
		else
			controller_write_data(controller, data);
		start_execution(module, interface, EXECUTION_ORDINARY, now);
	} else if (!reading) {
		start_execution(module, interface, controller_instruct(controller, data), now);
	}
}

static void check_holds(struct module *module, int index, unsigned pins, int64_t now)
{
	const struct timing *timing = &module->profile.timing;
	unsigned changed = module->pins ^ pins;
	bool stays_high = module->pins & pins & PIN_E << index;
	int64_t fell = stays_high ? now : module->interfaces[index].fell;

	if (changed & (PIN_RS | PIN_RW))
		require(module, VIOLATION_ADDRESS_HOLD, now, fell + timing->address_hold);
	if (changed & PIN_DATA && !stays_high && !(module->pins & PIN_RW))
		require(module, VIOLATION_DATA_HOLD, now, fell + timing->data_hold);
}

void module_drive(struct module *module, unsigned pins, int64_t now)
{
	if (!module->eight_wires)
		pins &= ~0x0fU;
	unsigned changed = module->pins ^ pins;

	for (int i = 0; i < module->profile.controllers; i++) {
		if (changed & module->pins & PIN_E << i)
			e_falls(module, i, now);
		check_holds(module, i, pins, now);
	}
	if (changed & (PIN_RS | PIN_RW))
		module->address_changed = now;
	if (changed & PIN_DATA)
		module->data_changed = now;
	for (int i = 0; i < module->profile.controllers; i++)
		if (changed & pins & PIN_E << i)
			e_rises(module, i, pins, now);
	module->pins = pins;
}

uint8_t module_sample(struct module *module, int64_t now)
{
	for (int i = 0; i < module->profile.controllers; i++) {
		const struct bus_interface *interface = &module->interfaces[i];

		if (module->pins & PIN_RW && module->pins & PIN_E << i &&
		    require(module, VIOLATION_DATA_DELAY, now,
			    interface->rose + module->profile.timing.data_delay))
			return (uint8_t)(interface->second_half ? interface->latch << 4
								: interface->latch);
	}
	return 0xff; /* the pull-ups */
}

unsigned module_violations(const struct module *module)
{
	unsigned total = 0;

	for (int i = 0; i < VIOLATION_KINDS; i++)
		total += module->violations[i];
	return total;
}
