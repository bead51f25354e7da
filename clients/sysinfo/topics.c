#include "clients/sysinfo/topics.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "clients/sysinfo/readings.h"
#include "common/clock.h"

#define PUT(field, ...) snprintf(field, PAGE_TEXT_MAX, __VA_ARGS__)

/* At most four characters, as in "3.9G" and "512M". */
struct amount {
	char text[8];
};

static struct amount amount(double bytes)
{
	const char *unit = "BKMGTPE";
	struct amount amount;

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1024;
	int decimals = bytes < 9.95 && *unit != 'B' ? 1 : 0;
	snprintf(amount.text, sizeof amount.text, "%.*f%c", decimals, bytes, *unit);
	return amount;
}

static int percent(double part, double whole)
{
	return whole > 0 ? (int)CLAMP(100 * part / whole + 0.5, 0, 100) : 0;
}

static bool read_host(struct page *page, struct sample *previous UNUSED)
{
	struct network network;
	char name[64] = "";

	gethostname(name, sizeof name - 1);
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
	struct sample now = { 0 };
	double loads[3] = { 0 };
	bool known = readings_cpu(&now.a, &now.b);

	getloadavg(loads, COUNT(loads));
	page->percent = percent(now.a - previous->a, now.b - previous->b);
	*previous = now;
	PUT(page->tiny, "CPU%4d%%", page->percent);
	PUT(page->line, "CPU%4d%% Ld%5.*f", page->percent, loads[0] < 9.99 ? 2 : 0, loads[0]);
	PUT(page->label, "CPU");
	PUT(page->value, "%d%%", page->percent);
	PUT(page->details[0], "Load %.2f %.2f %.2f", loads[0], loads[1], loads[2]);
	PUT(page->details[1], "Cores %ld", sysconf(_SC_NPROCESSORS_ONLN));
	return known;
}

static void describe_space(struct page *page, const char *name, double used, double available)
{
	struct amount taken = amount(used), left = amount(available),
		      total = amount(used + available);

	page->percent = percent(used, used + available);
	PUT(page->tiny, "%-4s%3d%%", name, page->percent);
	PUT(page->line, "%-4s%3d%% of %s", name, page->percent, total.text);
	PUT(page->label, "%s %s", name, total.text);
	PUT(page->value, "%d%%", page->percent);
	PUT(page->details[0], "Used %s", taken.text);
	PUT(page->details[1], "Free %s", left.text);
}

static bool read_memory(struct page *page, struct sample *previous UNUSED)
{
	double total = readings_memory("MemTotal:"), available = readings_memory("MemAvailable:");

	describe_space(page, "Mem", total - available, available);
	return total > 0;
}

/* As df counts: what is reserved for root is neither used nor free. */
static bool read_disk(struct page *page, struct sample *previous UNUSED)
{
	struct statvfs disk = { 0 };
	bool known = statvfs("/", &disk) == 0;

	describe_space(page, "Disk", (double)(disk.f_blocks - disk.f_bfree) * (double)disk.f_frsize,
		       (double)disk.f_bavail * (double)disk.f_frsize);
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
	struct sample now = { network.received, network.sent, clock_now() };
	double seconds = (double)(now.time - previous->time) / SECOND;
	double in = previous->time ? MAX(now.a - previous->a, 0) / seconds : 0;
	double out = previous->time ? MAX(now.b - previous->b, 0) / seconds : 0;
	struct amount rate_in = amount(in), rate_out = amount(out), rate = amount(in + out);
	struct amount total_in = amount(now.a), total_out = amount(now.b);

	*previous = now;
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
	struct timespec up = { 0 };
	struct tm local;

	clock_gettime(CLOCK_BOOTTIME, &up);
	time_t booted = time(NULL) - up.tv_sec;
	int seconds = (int)up.tv_sec, days = seconds / 86400, hours = seconds / 3600 % 24,
	    minutes = seconds / 60 % 60;
	if (days)
		PUT(page->tiny, "Up %dd", days);
	else
		PUT(page->tiny, "Up %d:%02d", hours, minutes);
	PUT(page->line, "Up %dd %02d:%02d:%02d", days, hours, minutes, seconds % 60);
	PUT(page->label, "Uptime");
	PUT(page->details[0], "%dd %02d:%02d:%02d", days, hours, minutes, seconds % 60);
	strftime(page->details[1], PAGE_TEXT_MAX, "Since %d %b %H:%M",
		 localtime_r(&booted, &local));
	return true;
}

const struct topic topics[TOPICS] = {
	{ "host", read_host },	     { "clock", read_clock },	{ "cpu", read_cpu },
	{ "memory", read_memory },   { "disk", read_disk },	{ "temperature", read_temperature },
	{ "network", read_network }, { "uptime", read_uptime },
};
