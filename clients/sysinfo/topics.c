#include "clients/sysinfo/topics.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"

#define PUT(field, ...) snprintf(field, SUMMARY_TEXT_MAX, __VA_ARGS__)

static int rounded(double percent)
{
	return (int)(percent + 0.5);
}

static bool read_host(struct summary *summary, struct sample *previous UNUSED)
{
	struct network network;
	char name[64];

	readings_host_name(name, sizeof name);
	readings_network(&network);
	const char *address = *network.address ? network.address : "no address";
	PUT(summary->line, "%s %s", address, name);
	PUT(summary->tiny, "%s %s", address, name);
	PUT(summary->label, "%s", name);
	PUT(summary->details[0], "%s", address);
	PUT(summary->details[1], "%s", network.interface);
	return true;
}

static bool read_clock(struct summary *summary, struct sample *previous UNUSED)
{
	struct timespec now;
	struct tm local;

	clock_gettime(CLOCK_REALTIME, &now);
	tzset();
	localtime_r(&now.tv_sec, &local);
	strftime(summary->tiny, SUMMARY_TEXT_MAX, "%H:%M:%S", &local);
	/* Once in each usual turn of a screen. */
	if (local.tm_sec % 4 == 3)
		strftime(summary->tiny_extra, SUMMARY_TEXT_MAX, " %d %b", &local);
	strftime(summary->line, SUMMARY_TEXT_MAX, "%d %b  %H:%M:%S", &local);
	strftime(summary->label, SUMMARY_TEXT_MAX, "%a", &local);
	strftime(summary->value, SUMMARY_TEXT_MAX, "%H:%M:%S", &local);
	strftime(summary->details[0], SUMMARY_TEXT_MAX, "%d %b %Y", &local);
	strftime(summary->digits, sizeof summary->digits, "%H:%M", &local);
	return true;
}

static bool read_cpu(struct summary *summary, struct sample *previous)
{
	double loads[3] = { 0 }, percent;
	bool known = readings_cpu(previous, &percent);

	getloadavg(loads, COUNT(loads));
	summary->percent = rounded(percent);
	PUT(summary->tiny, "CPU%4d%%", summary->percent);
	PUT(summary->line, "CPU%4d%% Ld%5.*f", summary->percent, loads[0] < 9.99 ? 2 : 0, loads[0]);
	PUT(summary->label, "CPU");
	PUT(summary->value, "%d%%", summary->percent);
	PUT(summary->details[0], "Load %.2f %.2f %.2f", loads[0], loads[1], loads[2]);
	PUT(summary->details[1], "Cores %ld", sysconf(_SC_NPROCESSORS_ONLN));
	return known;
}

static void describe_space(struct summary *summary, const char *name, struct space space)
{
	struct amount taken = readings_amount(space.used), left = readings_amount(space.available);
	struct amount total = readings_amount(space.used + space.available);

	summary->percent = rounded(space.percent);
	PUT(summary->tiny, "%-4s%3d%%", name, summary->percent);
	PUT(summary->line, "%-4s%3d%% of %s", name, summary->percent, total.text);
	PUT(summary->label, "%s %s", name, total.text);
	PUT(summary->value, "%d%%", summary->percent);
	PUT(summary->details[0], "Used %s", taken.text);
	PUT(summary->details[1], "Free %s", left.text);
}

static bool read_memory(struct summary *summary, struct sample *previous UNUSED)
{
	struct space space;
	bool known = readings_memory(&space);

	describe_space(summary, "Mem", space);
	return known;
}

static bool read_disk(struct summary *summary, struct sample *previous UNUSED)
{
	struct space space;
	bool known = readings_disk(&space);

	describe_space(summary, "Disk", space);
	return known;
}

static bool read_temperature(struct summary *summary, struct sample *previous UNUSED)
{
	double celsius;
	bool known = readings_temperature(&celsius);

	PUT(summary->label, "Temperature");
	if (known) {
		PUT(summary->tiny, "%6.1f°C", celsius);
		PUT(summary->line, "Temp %9.1f°C", celsius);
		PUT(summary->details[0], "%.1f°C  %.0f°F", celsius, celsius * 9 / 5 + 32);
	} else {
		PUT(summary->tiny, "Temp n/a");
		PUT(summary->line, "Temp: no sensor");
		PUT(summary->details[0], "No sensor");
	}
	return known;
}

static bool read_network(struct summary *summary, struct sample *previous)
{
	struct network network;

	readings_network(&network);

	struct traffic traffic = readings_traffic(&network, previous);
	struct amount rate_in = readings_amount(traffic.in),
		      rate_out = readings_amount(traffic.out);
	struct amount rate = readings_amount(traffic.in + traffic.out);
	struct amount total_in = readings_amount(network.received);
	struct amount total_out = readings_amount(network.sent);

	PUT(summary->tiny, "Net %4s", rate.text);
	PUT(summary->line, "In %4s Out %4s", rate_in.text, rate_out.text);
	PUT(summary->label, "Net/s");
	PUT(summary->value, "%s", network.interface);
	PUT(summary->details[0], "In %4s Out %4s", rate_in.text, rate_out.text);
	PUT(summary->details[1], "Since boot");
	PUT(summary->details[2], "In %4s Out %4s", total_in.text, total_out.text);
	return true;
}

static bool read_uptime(struct summary *summary, struct sample *previous UNUSED)
{
	struct uptime up = readings_uptime();
	struct tm local;

	if (up.days)
		PUT(summary->tiny, "Up %dd", up.days);
	else
		PUT(summary->tiny, "Up %d:%02d", up.hours, up.minutes);
	PUT(summary->line, "Up %dd %02d:%02d:%02d", up.days, up.hours, up.minutes, up.seconds);
	PUT(summary->label, "Uptime");
	PUT(summary->details[0], "%dd %02d:%02d:%02d", up.days, up.hours, up.minutes, up.seconds);
	strftime(summary->details[1], SUMMARY_TEXT_MAX, "Since %d %b %H:%M",
		 localtime_r(&up.booted_at, &local));
	return true;
}

const struct topic topics[TOPICS] = {
	{ "host", read_host },	     { "clock", read_clock },	{ "cpu", read_cpu },
	{ "memory", read_memory },   { "disk", read_disk },	{ "temperature", read_temperature },
	{ "network", read_network }, { "uptime", read_uptime },
};
