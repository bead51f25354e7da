/*
 * Works out an I2C bus's clock, which i2c-dev does not tell, from the times of short and long
 * transfers. A clock that is taken for slower than it is makes every wait too short. So only the
 * quickest transfers count, a delay that both lengths have is taken off, and doubt means faster.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { I2C_PROBE_SHORT = 1, I2C_PROBE_LONG = 32 }; /* bytes */

/* Starts out zeroed. */
struct i2c_clock {
	int64_t quickest_short, quickest_long;
	bool is_confirmed; /* two long transfers have taken about the same quickest time */
};

void i2c_clock_add(struct i2c_clock *clock, int64_t short_time, int64_t long_time);

/* The standard clock, in kHz, that is at least as fast as the bus's. */
int i2c_clock_khz(const struct i2c_clock *clock);

/* How long a byte takes, with its acknowledgement, in nanoseconds. */
int i2c_clock_byte_time(int khz);
