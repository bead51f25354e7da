#include "clients/lib/readings.h"

#include <arpa/inet.h>
#include <glob.h>
#include <ifaddrs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "common/clock.h"

/* Reads the numbers after the prefix, on the first line that has it. Returns how many. */
static int read_numbers(const char *path, const char *prefix, double *numbers, int room)
{
	FILE *file = fopen(path, "re");
	char line[512];
	int count = 0;

	if (!file)
		return 0;
	while (!count && fgets(line, sizeof line, file)) {
		char *rest = line + strspn(line, " "), *end;

		if (strncmp(rest, prefix, strlen(prefix)) != 0)
			continue;
		for (rest += strlen(prefix); count < room; rest = end, count++) {
			numbers[count] = strtod(rest, &end);
			if (end == rest)
				break;
		}
	}
	fclose(file);
	return count;
}

static double percent_of(double part, double whole)
{
	return whole > 0 ? CLAMP(100 * part / whole, 0, 100) : 0;
}

bool readings_cpu(struct sample *previous, double *percent)
{
	enum { IDLE = 3, IO_WAIT = 4, WITHOUT_GUESTS = 8 }; /* the columns of proc(5) */
	double times[WITHOUT_GUESTS] = { 0 }, total = 0;
	int count = read_numbers("/proc/stat", "cpu ", times, COUNT(times));

	for (int i = 0; i < count; i++)
		total += times[i];

	double busy = total - times[IDLE] - times[IO_WAIT];
	*percent = percent_of(busy - previous->a, total - previous->b);
	*previous = (struct sample){ busy, total, clock_now() };
	return count;
}

static struct space space_of(double used, double available)
{
	return (struct space){ used, available, percent_of(used, used + available) };
}

bool readings_memory(struct space *space)
{
	double total = 0, available = 0; /* in KiB */

	read_numbers("/proc/meminfo", "MemTotal:", &total, 1);
	read_numbers("/proc/meminfo", "MemAvailable:", &available, 1);
	*space = space_of((total - available) * 1024, available * 1024);
	return total > 0;
}

/* As df counts: what is reserved for root is neither used nor free. */
bool readings_disk(struct space *space)
{
	struct statvfs disk = { 0 };
	bool known = statvfs("/", &disk) == 0;

	*space = space_of((double)(disk.f_blocks - disk.f_bfree) * (double)disk.f_frsize,
			  (double)disk.f_bavail * (double)disk.f_frsize);
	return known;
}

bool readings_temperature(double *celsius)
{
	glob_t sensors = { 0 };
	double thousandths = 0;
	bool known = false;

	glob("/sys/class/thermal/thermal_zone*/temp", 0, NULL, &sensors);
	glob("/sys/class/hwmon/hwmon*/temp1_input", GLOB_APPEND, NULL, &sensors);
	for (size_t i = 0; i < sensors.gl_pathc && !known; i++)
		known = read_numbers(sensors.gl_pathv[i], "", &thousandths, 1);
	globfree(&sensors);
	*celsius = thousandths / 1000;
	return known;
}

static bool has_default_route(const char *interface)
{
	char prefix[IF_NAMESIZE + 16];
	double gateway;

	snprintf(prefix, sizeof prefix, "%s\t00000000\t", interface);
	return read_numbers("/proc/net/route", prefix, &gateway, 1);
}

/* Higher for an address that a person would sooner want; 0 for one of no use. */
static int usefulness(const struct ifaddrs *entry)
{
	if (!entry->ifa_addr || entry->ifa_flags & IFF_LOOPBACK ||
	    !(entry->ifa_flags & IFF_RUNNING))
		return 0;
	if (entry->ifa_addr->sa_family == AF_INET)
		return has_default_route(entry->ifa_name) ? 3 : 2;
	return entry->ifa_addr->sa_family == AF_INET6 &&
	       !IN6_IS_ADDR_LINKLOCAL(&((struct sockaddr_in6 *)entry->ifa_addr)->sin6_addr);
}

void readings_count_bytes(struct network *network)
{
	enum { SENT_COLUMN = 8 };
	double counters[SENT_COLUMN + 1] = { 0 };
	char prefix[IF_NAMESIZE + 1];

	snprintf(prefix, sizeof prefix, "%s:", network->interface);
	read_numbers("/proc/net/dev", prefix, counters, COUNT(counters));
	network->received = counters[0];
	network->sent = counters[SENT_COLUMN];
}

static void describe(struct network *network, const struct ifaddrs *entry)
{
	const struct sockaddr *address = entry->ifa_addr;

	snprintf(network->interface, IF_NAMESIZE, "%s", entry->ifa_name);
	if (address->sa_family == AF_INET)
		inet_ntop(AF_INET, &((const struct sockaddr_in *)address)->sin_addr,
			  network->address, INET6_ADDRSTRLEN);
	else
		inet_ntop(AF_INET6, &((const struct sockaddr_in6 *)address)->sin6_addr,
			  network->address, INET6_ADDRSTRLEN);
}

void readings_network(struct network *network)
{
	struct ifaddrs *entries;
	int best = 0;

	*network = (struct network){ 0 };
	if (getifaddrs(&entries) < 0)
		return;
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		int score = usefulness(entry);

		if (score > best)
			describe(network, entry);
		best = MAX(best, score);
	}
	freeifaddrs(entries);
	readings_count_bytes(network);
}

struct traffic readings_traffic(const struct network *network, struct sample *previous)
{
	struct sample now = { network->received, network->sent, clock_now() };
	double seconds = (double)(now.time - previous->time) / SECOND;
	struct traffic traffic = { 0 };

	if (previous->time)
		traffic = (struct traffic){ MAX(now.a - previous->a, 0) / seconds,
					    MAX(now.b - previous->b, 0) / seconds };
	*previous = now;
	return traffic;
}

void readings_host_name(char *name, size_t size)
{
	memset(name, 0, size);
	gethostname(name, size - 1);
}

struct uptime readings_uptime(void)
{
	struct timespec up = { 0 };

	clock_gettime(CLOCK_BOOTTIME, &up);

	int seconds = (int)up.tv_sec;
	return (struct uptime){ time(NULL) - up.tv_sec, seconds,	   seconds / 86400,
				seconds / 3600 % 24,	seconds / 60 % 60, seconds % 60 };
}

struct amount readings_amount(double bytes)
{
	const char *unit = "BKMGTPE";
	struct amount amount;

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1024;
	int decimals = bytes < 9.95 && *unit != 'B' ? 1 : 0;
	snprintf(amount.text, sizeof amount.text, bytes < 999.5 ? "%.*f%c" : "%.*e%c", decimals,
		 bytes, *unit);
	return amount;
}

struct amount readings_duration(int64_t seconds)
{
	struct amount amount;

	snprintf(amount.text, sizeof amount.text, "%lldd %02d:%02d", (long long)(seconds / 86400),
		 (int)(seconds / 3600 % 24), (int)(seconds / 60 % 60));
	return amount;
}
