/* An emulated module: controllers behind pins, with every datasheet minimum checked. */
#pragma once

#include "daemon/panel/emulator/controller.h"
#include "daemon/panel/profile/signals.h"

enum violation {
	VIOLATION_E_CYCLE,
	VIOLATION_E_HIGH,
	VIOLATION_E_LOW,
	VIOLATION_ADDRESS_SETUP,
	VIOLATION_ADDRESS_HOLD,
	VIOLATION_DATA_SETUP,
	VIOLATION_DATA_HOLD,
	VIOLATION_DATA_DELAY,
	VIOLATION_BUSY,
	VIOLATION_ADDRESS_UPDATE,
	VIOLATION_KINDS,
};

extern const char *const violation_names[VIOLATION_KINDS];

/* The bus interface of one controller. Times are on the caller's clock. */
struct bus_interface {
	int64_t rose, fell, busy_until, counter_settles;
	bool refused;	  /* the present pulse began while busy */
	bool second_half; /* of a byte on a 4-bit bus */
	uint8_t latch;
	int zero_nibbles; /* in a row: five resynchronise a WS0010 */
};

struct module {
	struct profile profile;
	int oscillator_khz;
	bool eight_wires;
	struct controller controllers[CONTROLLERS_MAX];
	struct bus_interface interfaces[CONTROLLERS_MAX];
	unsigned pins;
	int64_t address_changed, data_changed;
	unsigned violations[VIOLATION_KINDS];
	unsigned clears; /* how many it has executed */
	void (*report)(enum violation violation, int64_t now, int64_t short_by); /* may be NULL */
};

/* Powers the module on at time 0. Without eight wires, DB0 to DB3 are left to their pull-ups. */
void module_init(struct module *module, const struct profile *profile, int oscillator_khz,
		 bool eight_wires);

/* The supply was cut, and is back now. */
void module_power_on(struct module *module, int64_t now);

/* The host sets the pins. Time never goes back. */
void module_drive(struct module *module, unsigned pins, int64_t now);

/* DB0 to DB7 as the host would read them. */
uint8_t module_sample(struct module *module, int64_t now);

unsigned module_violations(const struct module *module);
