/* One chip on an I2C bus, through i2c-dev. After a failure, errno is the kernel's. */
#pragma once

#include "daemon/base/device.h"

struct i2c_bus {
	int fd; /* -1 while it is closed */
	char path[DEVICE_PATH_MAX];
	int address;
	bool smbus_only;    /* it carries at most two bytes in a message */
	const char *advice; /* what to try if nothing answers; may be NULL */
};

/* device is a path or a number. Call i2c_bus_close() whether or not it succeeds. */
bool i2c_bus_open(struct i2c_bus *bus, const char *device, struct error *error);
void i2c_bus_close(struct i2c_bus *bus);

/* Chooses the chip. It sends nothing, and fails with EBUSY if a kernel driver holds the address. */
bool i2c_bus_select(struct i2c_bus *bus, int address, struct error *error);

bool i2c_bus_write(struct i2c_bus *bus, const uint8_t *bytes, int count, struct error *error);
bool i2c_bus_read(struct i2c_bus *bus, uint8_t *byte, struct error *error);

struct i2c_register {
	uint8_t number, value;
};

bool i2c_bus_write_registers(struct i2c_bus *bus, const struct i2c_register *registers, int count,
			     struct error *error);
bool i2c_bus_read_register(struct i2c_bus *bus, uint8_t number, uint8_t *value,
			   struct error *error);

/*
 * Whether the chip acknowledges its address, in a write of no bytes. On an adapter that cannot send
 * such a write, it is false, and errno is EOPNOTSUPP.
 */
bool i2c_bus_acknowledges(struct i2c_bus *bus);
