#include "clients/screens/built_in.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "common/clock.h"

/* A rate needs two samples. If the last is older than this, a new one is taken first. */
#define SAMPLE_AGE_MAX (10 * SECOND)
#define FIRST_SAMPLE_TIME (100 * MILLISECOND)

static bool put_number(char text[BUILT_IN_TEXT_MAX], double number)
{
	snprintf(text, BUILT_IN_TEXT_MAX, "%.3f", number);
	return true;
}

static bool is_recent(const struct sample *sample)
{
	return sample->time && clock_now() - sample->time < SAMPLE_AGE_MAX;
}

static bool read_host(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
		      struct error *error UNUSED)
{
	readings_host_name(text, BUILT_IN_TEXT_MAX);
	return true;
}

static bool read_ip(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
		    struct error *error)
{
	struct network network;

	readings_network(&network);
	if (!*network.address)
		return fail(error, "this machine has no address on a network");
	snprintf(text, BUILT_IN_TEXT_MAX, "%s", network.address);
	return true;
}

static bool read_cpu(char text[BUILT_IN_TEXT_MAX], struct sample *previous, struct error *error)
{
	double percent;

	if (!is_recent(previous)) {
		readings_cpu(previous, &percent);
		clock_wait_until(clock_now() + FIRST_SAMPLE_TIME);
	}
	if (!readings_cpu(previous, &percent))
		return fail(error, "cannot read /proc/stat");
	return put_number(text, percent);
}

static bool read_memory(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
			struct error *error)
{
	struct space space;

	if (!readings_memory(&space))
		return fail(error, "cannot read /proc/meminfo");
	return put_number(text, space.percent);
}

static bool read_disk(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
		      struct error *error)
{
	struct space space;

	if (!readings_disk(&space))
		return fail(error, "the root file system does not tell its size");
	return put_number(text, space.percent);
}

static bool read_temperature(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
			     struct error *error)
{
	double celsius;

	if (!readings_temperature(&celsius))
		return fail(error, "there is no sensor in /sys/class/thermal or /sys/class/hwmon");
	return put_number(text, celsius);
}

static bool read_load(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
		      struct error *error)
{
	double load;

	if (getloadavg(&load, 1) < 1)
		return fail(error, "cannot read /proc/loadavg");
	return put_number(text, load);
}

static bool read_uptime(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
			struct error *error UNUSED)
{
	snprintf(text, BUILT_IN_TEXT_MAX, "%s",
		 readings_duration(readings_uptime().in_seconds).text);
	return true;
}

static struct traffic measure_traffic(struct sample *previous)
{
	struct network network;

	if (!is_recent(previous)) {
		readings_network(&network);
		readings_traffic(&network, previous);
		clock_wait_until(clock_now() + FIRST_SAMPLE_TIME);
	}
	readings_network(&network);
	return readings_traffic(&network, previous);
}

static bool read_rx(char text[BUILT_IN_TEXT_MAX], struct sample *previous,
		    struct error *error UNUSED)
{
	return put_number(text, measure_traffic(previous).in);
}

static bool read_tx(char text[BUILT_IN_TEXT_MAX], struct sample *previous,
		    struct error *error UNUSED)
{
	return put_number(text, measure_traffic(previous).out);
}

/* For "when". A row has the time from the clock itself. */
static bool read_time(char text[BUILT_IN_TEXT_MAX], struct sample *previous UNUSED,
		      struct error *error UNUSED)
{
	time_t now = time(NULL);
	struct tm local;

	strftime(text, BUILT_IN_TEXT_MAX, "%H:%M", localtime_r(&now, &local));
	return true;
}

const struct built_in built_ins[BUILT_INS] = {
	{ "host", 60, SHOWN_AS_READ, read_host },
	{ "ip", 5, SHOWN_AS_READ, read_ip },
	{ "cpu", 1, SHOWN_WHOLE, read_cpu },
	{ "memory", 5, SHOWN_WHOLE, read_memory },
	{ "disk", 5, SHOWN_WHOLE, read_disk },
	{ "temperature", 5, SHOWN_IN_TENTHS, read_temperature },
	{ "load", 5, SHOWN_IN_HUNDREDTHS, read_load },
	{ "uptime", 5, SHOWN_AS_READ, read_uptime },
	{ "rx", 1, SHOWN_AS_AMOUNT, read_rx },
	{ "tx", 1, SHOWN_AS_AMOUNT, read_tx },
	{ "time", 5, SHOWN_AS_READ, read_time },
};

const struct built_in *built_in_find(const char *name)
{
	for (const struct built_in *built_in = built_ins; built_in < built_ins + BUILT_INS;
	     built_in++)
		if (strcasecmp(built_in->name, name) == 0)
			return built_in;
	return NULL;
}
