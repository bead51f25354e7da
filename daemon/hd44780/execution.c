#include "daemon/hd44780/execution.h"

/* The slowest that the built-in oscillator runs (HD44780U datasheet p. 49). */
enum { SLOWEST_KHZ = 190 };

/* tADD, a clock and a half (p. 25). */
enum { ADDRESS_UPDATE = 1500000 / SLOWEST_KHZ + 1 };

int execution_address_update(const struct profile *profile)
{
	return ADDRESS_UPDATE * profile->slowdown;
}

int execution_time(const struct profile *profile, struct instruction instruction)
{
	const struct timing *timing = &profile->timing;
	int64_t nominal = timing->execute;

	if (!instruction.is_data && instruction.byte == OP_CLEAR)
		nominal = timing->clear;
	else if (!instruction.is_data && instruction.byte == OP_HOME)
		nominal = timing->home;
	int slowest = (int)((nominal * timing->nominal_khz + SLOWEST_KHZ - 1) / SLOWEST_KHZ);
	if (instruction.is_data)
		slowest += ADDRESS_UPDATE;
	return slowest * profile->slowdown;
}
