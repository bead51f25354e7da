#include "clients/sysinfo/readings.h"

#include <arpa/inet.h>
#include <glob.h>
#include <ifaddrs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

bool readings_cpu(double *busy, double *total)
{
	enum { IDLE = 3, IO_WAIT = 4, WITHOUT_GUESTS = 8 }; /* the columns of proc(5) */
	double times[WITHOUT_GUESTS] = { 0 };
	int count = read_numbers("/proc/stat", "cpu ", times, COUNT(times));

	*total = 0;
	for (int i = 0; i < count; i++)
		*total += times[i];
	*busy = *total - times[IDLE] - times[IO_WAIT];
	return count;
}

double readings_memory(const char *field)
{
	double kibibytes = 0;

	read_numbers("/proc/meminfo", field, &kibibytes, 1);
	return kibibytes * 1024;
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

static void describe(struct network *network, const struct ifaddrs *entry)
{
	enum { SENT_COLUMN = 8 };
	const struct sockaddr *address = entry->ifa_addr;
	double counters[SENT_COLUMN + 1] = { 0 };
	char prefix[IF_NAMESIZE + 1];

	snprintf(network->interface, IF_NAMESIZE, "%s", entry->ifa_name);
	if (address->sa_family == AF_INET)
		inet_ntop(AF_INET, &((const struct sockaddr_in *)address)->sin_addr,
			  network->address, INET6_ADDRSTRLEN);
	else
		inet_ntop(AF_INET6, &((const struct sockaddr_in6 *)address)->sin6_addr,
			  network->address, INET6_ADDRSTRLEN);
	snprintf(prefix, sizeof prefix, "%s:", network->interface);
	read_numbers("/proc/net/dev", prefix, counters, COUNT(counters));
	network->received = counters[0];
	network->sent = counters[SENT_COLUMN];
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
}
