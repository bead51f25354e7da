#include "clients/sysinfo/topics.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"

#define PUT(field, ...) snprintf(field, PAGE_TEXT_MAX, __VA_ARGS__)

static int rounded(double percent)
{
	return (int)(percent + 0.5);
}

static bool read_host(struct page *page, struct sample *previous UNUSED)
{
	struct network network;
	char name[64];

	readings_host_name(name, sizeof name);
	readings_network(&network);
	const char *address = *network.address ? network.address : "no address";
	PUT(page->line, "%s %s", address, name);
	PUT(page->tiny, "%s %s", address, name);
	PUT(page->label, "%s", name);
	PUT(page->details[0], "%s", address);
	PUT(page->details[1], "%s", network.interface);
	return true;
}

static bool read_clock(struct page *page, struct sample *previous UNUSED)
{
	struct timespec now;
	struct tm local;

	clock_gettime(CLOCK_REALTIME, &now);
	tzset();
	localtime_r(&now.tv_sec, &local);
	strftime(page->tiny, PAGE_TEXT_MAX, "%H:%M:%S", &local);
	/* Once in each usual turn of a screen. */
	if (local.tm_sec % 4 == 3)
		strftime(page->tiny_extra, PAGE_TEXT_MAX, " %d %b", &local);
	strftime(page->line, PAGE_TEXT_MAX, "%d %b  %H:%M:%S", &local);
	strftime(page->label, PAGE_TEXT_MAX, "%a", &local);
	strftime(page->value, PAGE_TEXT_MAX, "%H:%M:%S", &local);
	strftime(page->details[0], PAGE_TEXT_MAX, "%d %b %Y", &local);
	strftime(page->digits, sizeof page->digits, "%H:%M", &local);
	return true;
}

static bool read_cpu(struct page *page, struct sample *previous)
{
	double loads[3] = { 0 }, percent;
	bool known = readings_cpu(previous, &percent);

	getloadavg(loads, COUNT(loads));
	page->percent = rounded(percent);
	PUT(page->tiny, "CPU%4d%%", page->percent);
	PUT(page->line, "CPU%4d%% Ld%5.*f", page->percent, loads[0] < 9.99 ? 2 : 0, loads[0]);
	PUT(page->label, "CPU");
	PUT(page->value, "%d%%", page->percent);
	PUT(page->details[0], "Load %.2f %.2f %.2f", loads[0], loads[1], loads[2]);
	PUT(page->details[1], "Cores %ld", sysconf(_SC_NPROCESSORS_ONLN));
	return known;
}

static void describe_space(struct page *page, const char *name, struct space space)
{
	struct amount taken = readings_amount(space.used), left = readings_amount(space.available);
	struct amount total = readings_amount(space.used + space.available);

	page->percent = rounded(space.percent);
	PUT(page->tiny, "%-4s%3d%%", name, page->percent);
	PUT(page->line, "%-4s%3d%% of %s", name, page->percent, total.text);
	PUT(page->label, "%s %s", name, total.text);
	PUT(page->value, "%d%%", page->percent);
	PUT(page->details[0], "Used %s", taken.text);
	PUT(page->details[1], "Free %s", left.text);
}

static bool read_memory(struct page *page, struct sample *previous UNUSED)
{
	struct space space;
	bool known = readings_memory(&space);

	describe_space(page, "Mem", space);
	return known;
}

static bool read_disk(struct page *page, struct sample *previous UNUSED)
{
	struct space space;
	bool known = readings_disk(&space);

	describe_space(page, "Disk", space);
	return known;
}

static bool read_temperature(struct page *page, struct sample *previous UNUSED)
{
	double celsius;
	bool known = readings_temperature(&celsius);

	PUT(page->label, "Temperature");
	if (known) {
		PUT(page->tiny, "%6.1f°C", celsius);
		PUT(page->line, "Temp %9.1f°C", celsius);
		PUT(page->details[0], "%.1f°C  %.0f°F", celsius, celsius * 9 / 5 + 32);
	} else {
		PUT(page->tiny, "Temp n/a");
		PUT(page->line, "Temp: no sensor");
		PUT(page->details[0], "No sensor");
	}
	return known;
}

static bool read_network(struct page *page, struct sample *previous)
{
	struct network network;

	readings_network(&network);

	struct traffic traffic = readings_traffic(&network, previous);
	struct amount rate_in = readings_amount(traffic.in),
		      rate_out = readings_amount(traffic.out);
	struct amount rate = readings_amount(traffic.in + traffic.out);
	struct amount total_in = readings_amount(network.received);
	struct amount total_out = readings_amount(network.sent);

	PUT(page->tiny, "Net %4s", rate.text);
	PUT(page->line, "In %4s Out %4s", rate_in.text, rate_out.text);
	PUT(page->label, "Net/s");
	PUT(page->value, "%s", network.interface);
	PUT(page->details[0], "In %4s Out %4s", rate_in.text, rate_out.text);
	PUT(page->details[1], "Since boot");
	PUT(page->details[2], "In %4s Out %4s", total_in.text, total_out.text);
	return true;
}

static bool read_uptime(struct page *page, struct sample *previous UNUSED)
{
	struct uptime up = readings_uptime();
	struct tm local;

	if (up.days)
		PUT(page->tiny, "Up %dd", up.days);
	else
		PUT(page->tiny, "Up %d:%02d", up.hours, up.minutes);
	PUT(page->line, "Up %dd %02d:%02d:%02d", up.days, up.hours, up.minutes, up.seconds);
	PUT(page->label, "Uptime");
	PUT(page->details[0], "%dd %02d:%02d:%02d", up.days, up.hours, up.minutes, up.seconds);
	strftime(page->details[1], PAGE_TEXT_MAX, "Since %d %b %H:%M",
		 localtime_r(&up.booted_at, &local));
	return true;
}

const struct topic topics[TOPICS] = {
	{ "host", read_host },	     { "clock", read_clock },	{ "cpu", read_cpu },
	{ "memory", read_memory },   { "disk", read_disk },	{ "temperature", read_temperature },
	{ "network", read_network }, { "uptime", read_uptime },
};
