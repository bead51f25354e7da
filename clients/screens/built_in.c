#include "clients/screens/built_in.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/clock.h"

/* A rate needs two samples. If the last is too old or too new, two are taken, with a pause. */
#define SAMPLE_AGE_MAX (10 * SECOND)
#define SAMPLE_AGE_MIN (100 * MILLISECOND)

/*
 * To list all interfaces costs more than all else in a second, and the default route seldom moves.
 */
#define NETWORK_AGE_MAX (10 * SECOND)

static bool put_number(char text[BUILT_IN_TEXT_MAX], double number)
{
	snprintf(text, BUILT_IN_TEXT_MAX, "%.3f", number);
	return true;
}

static bool always(const struct built_in_state *state UNUSED)
{
	return true;
}

static bool lacks_sample(const struct built_in_state *state)
{
	int64_t age = clock_now() - state->sample.time;

	return !state->sample.time || age < SAMPLE_AGE_MIN || age >= SAMPLE_AGE_MAX;
}

static bool lacks_network(const struct built_in_state *state)
{
	return lacks_sample(state) || clock_now() - state->network_found_at >= NETWORK_AGE_MAX;
}

static bool read_host(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
		      struct error *error UNUSED)
{
	readings_host_name(text, BUILT_IN_TEXT_MAX);
	return true;
}

static bool read_ip(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
		    struct error *error)
{
	struct network network;

	readings_network(&network);
	if (!*network.address)
		return fail(error, "this machine has no address on a network");
	snprintf(text, BUILT_IN_TEXT_MAX, "%s", network.address);
	return true;
}

static bool read_cpu(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state,
		     struct error *error)
{
	double percent;

	if (lacks_sample(state)) {
		readings_cpu(&state->sample, &percent);
		clock_wait_until(clock_now() + SAMPLE_AGE_MIN);
	}
	if (!readings_cpu(&state->sample, &percent))
		return fail(error, "cannot read /proc/stat");
	return put_number(text, percent);
}

static bool read_memory(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
			struct error *error)
{
	struct space space;

	if (!readings_memory(&space))
		return fail(error, "cannot read /proc/meminfo");
	return put_number(text, space.percent);
}

static bool read_disk(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
		      struct error *error)
{
	struct space space;

	if (!readings_disk(&space))
		return fail(error, "the root file system does not tell its size");
	return put_number(text, space.percent);
}

static bool read_temperature(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
			     struct error *error)
{
	double celsius;

	if (!readings_temperature(&celsius))
		return fail(error, "there is no sensor in /sys/class/thermal or /sys/class/hwmon");
	return put_number(text, celsius);
}

static bool read_load(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
		      struct error *error)
{
	double load;

	if (getloadavg(&load, 1) < 1)
		return fail(error, "cannot read /proc/loadavg");
	return put_number(text, load);
}

static bool read_uptime(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
			struct error *error UNUSED)
{
	snprintf(text, BUILT_IN_TEXT_MAX, "%s",
		 readings_duration(readings_uptime().in_seconds).text);
	return true;
}

/* The counters of two interfaces give no rate. */
static struct traffic measure_traffic(struct built_in_state *state)
{
	struct network before = state->network;

	if (lacks_network(state)) {
		readings_network(&state->network);
		state->network_found_at = clock_now();
	}
	if (lacks_sample(state) || strcmp(before.interface, state->network.interface) != 0) {
		readings_traffic(&state->network, &state->sample);
		clock_wait_until(clock_now() + SAMPLE_AGE_MIN);
	}
	readings_count_bytes(&state->network);
	return readings_traffic(&state->network, &state->sample);
}

static bool read_rx(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state,
		    struct error *error UNUSED)
{
	return put_number(text, measure_traffic(state).in);
}

static bool read_tx(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state,
		    struct error *error UNUSED)
{
	return put_number(text, measure_traffic(state).out);
}

/* For "when". A row has the time from the clock itself. */
static bool read_time(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state UNUSED,
		      struct error *error UNUSED)
{
	struct timespec now;
	struct tm local;

	/* time() lags by a tick of the kernel, and would miss the minute that has just begun. */
	clock_gettime(CLOCK_REALTIME, &now);
	strftime(text, BUILT_IN_TEXT_MAX, "%H:%M", localtime_r(&now.tv_sec, &local));
	return true;
}

const struct built_in built_ins[BUILT_INS] = {
	{ "host", 60, SHOWN_AS_READ, read_host, NULL },
	{ "ip", 5, SHOWN_AS_READ, read_ip, always },
	{ "cpu", 1, SHOWN_WHOLE, read_cpu, lacks_sample },
	{ "memory", 5, SHOWN_WHOLE, read_memory, NULL },
	{ "disk", 5, SHOWN_WHOLE, read_disk, always },
	{ "temperature", 5, SHOWN_IN_TENTHS, read_temperature, always },
	{ "load", 5, SHOWN_IN_HUNDREDTHS, read_load, NULL },
	{ "uptime", 5, SHOWN_AS_READ, read_uptime, NULL },
	{ "rx", 1, SHOWN_AS_AMOUNT, read_rx, lacks_network },
	{ "tx", 1, SHOWN_AS_AMOUNT, read_tx, lacks_network },
	{ "time", 5, SHOWN_AS_READ, read_time, NULL },
};

const struct built_in *built_in_find(const char *name)
{
	for (const struct built_in *built_in = built_ins; built_in < built_ins + BUILT_INS;
	     built_in++)
		if (strcasecmp(built_in->name, name) == 0)
			return built_in;
	return NULL;
}
