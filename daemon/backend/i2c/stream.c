#include "daemon/backend/i2c/stream.h"

#include <errno.h>

enum { PADDING_MAX = 16 }; /* bytes; a longer wait leaves the bus to others */
enum { FIRST_PROBES_MIN = 3, FIRST_PROBES_MAX = 8 };

/* The fastest bus that these expanders work on. */
enum { FASTEST_KHZ = 1000 };

static void choose_step_time(struct i2c_stream *stream)
{
	/* Short transfers cannot be timed. */
	if (!stream->khz && stream->max_transfer < I2C_PROBE_LONG)
		stream->khz = FASTEST_KHZ;
	if (stream->khz)
		stream->port->step_time = i2c_clock_byte_time(stream->khz);
	else
		stream->port->step_time = i2c_clock_byte_time(i2c_clock_khz(&stream->clock));
}

void i2c_stream_init(struct i2c_stream *stream)
{
	if (stream->bus.smbus_only)
		stream->max_transfer = 1;
	choose_step_time(stream);
}

static int power_of_two_below(int count)
{
	int power = 1;

	while (2 * power < count)
		power *= 2;
	return power;
}

/* A CP2112 refuses more than 61 bytes with EINVAL, and others have limits with EOPNOTSUPP. */
static bool flush(struct i2c_stream *stream, struct error *error)
{
	int prefix = stream->output_register == NO_REGISTER ? 0 : 1;
	int count = stream->count;

	stream->count = 0;
	for (int sent = 0; sent < count;) {
		int piece = MIN(count - sent, stream->max_transfer);

		/* The byte before the piece has been sent already, or is the spare one. */
		stream->buffer[sent] = (uint8_t)stream->output_register;
		if (i2c_bus_write(&stream->bus, stream->buffer + 1 + sent - prefix, piece + prefix,
				  error))
			sent += piece;
		else if (piece > 1 && (errno == EINVAL || errno == EOPNOTSUPP))
			stream->max_transfer = power_of_two_below(piece);
		else
			return false;
	}
	return true;
}

static bool queue(struct i2c_stream *stream, unsigned pins, int times, struct error *error)
{
	uint8_t byte = stream->to_byte(stream->port, pins);

	for (int i = 0; i < times; i++) {
		stream->buffer[++stream->count] = byte;
		if (stream->count >= stream->max_transfer && !flush(stream, error))
			return false;
	}
	return true;
}

static bool time_transfer(struct i2c_stream *stream, unsigned pins, int bytes, int64_t *time,
			  struct error *error)
{
	int64_t began = clock_now();

	if (!queue(stream, pins, bytes, error) || !flush(stream, error))
		return false;
	*time = clock_now() - began;
	return true;
}

bool i2c_stream_measure(struct i2c_stream *stream, unsigned idle_pins, struct error *error)
{
	int least = stream->clock.quickest_long ? 1 : FIRST_PROBES_MIN;

	for (int probes = 0; !stream->khz && probes < FIRST_PROBES_MAX; probes++) {
		int64_t short_time, long_time;

		if (probes >= least && stream->clock.is_confirmed)
			break;
		if (!time_transfer(stream, idle_pins, I2C_PROBE_SHORT, &short_time, error))
			return false;
		if (!time_transfer(stream, idle_pins, I2C_PROBE_LONG, &long_time, error))
			return false;
		i2c_clock_add(&stream->clock, short_time, long_time);
		choose_step_time(stream);
	}
	return true;
}

bool i2c_stream_write(struct i2c_stream *stream, const struct pin_step *steps, int count,
		      struct error *error)
{
	int byte_time = stream->port->step_time;

	for (int i = 0; i < count; i++) {
		int bytes = MAX(1, (steps[i].hold + byte_time - 1) / byte_time);
		bool ends_transfer =
			i == count - 1 || bytes > PADDING_MAX || stream->max_transfer == 1;

		if (!queue(stream, steps[i].pins, ends_transfer ? 1 : bytes, error))
			return false;
		if (!ends_transfer)
			continue;
		if (!flush(stream, error))
			return false;
		/* The next transfer moves no pin until its address and a byte are through. */
		clock_wait_until(clock_now() + steps[i].hold - 2 * (int64_t)byte_time);
	}
	return true;
}
