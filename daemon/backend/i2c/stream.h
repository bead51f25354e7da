/*
 * Pin changes for an I2C expander. Its pins follow each byte of a transfer, so a whole frame is
 * one stream, and the time that a byte takes counts as waiting.
 */
#pragma once

#include "daemon/bus/i2c_bus.h"
#include "daemon/bus/i2c_clock.h"
#include "daemon/panel/hd44780/pin_port.h"

enum { I2C_TRANSFER_MAX = 1024, NO_REGISTER = -1 };

struct i2c_stream {
	struct i2c_bus bus;

	/* The owner sets these, and then calls i2c_stream_init(). */
	int output_register; /* whose number begins each transfer, or NO_REGISTER */
	int max_transfer;    /* it shrinks if the adapter refuses so many bytes */
	int khz;	     /* 0 to measure it */
	uint8_t (*to_byte)(const struct pin_port *port, unsigned pins);
	struct pin_port *port;

	struct i2c_clock clock;
	int count;
	uint8_t buffer[1 + I2C_TRANSFER_MAX]; /* room for the register's number, then levels */
};

/* Once the bus is open. This and i2c_stream_measure() keep the port's step_time. */
void i2c_stream_init(struct i2c_stream *stream);

/* Times some transfers that change no pin, unless the clock is known. */
bool i2c_stream_measure(struct i2c_stream *stream, unsigned idle_pins, struct error *error);

bool i2c_stream_write(struct i2c_stream *stream, const struct pin_step *steps, int count,
		      struct error *error);
