/* Figures from /proc and /sys. */
#pragma once

#include <net/if.h>
#include <netinet/in.h>
#include <time.h>

#include "common/macros.h"

/* Two counters and when they were read, for a figure that is a rate. It starts out zeroed. */
struct sample {
	double a, b;
	int64_t time;
};

/* How busy the processors have been since the previous sample, which it replaces. */
bool readings_cpu(struct sample *previous, double *percent);

struct space {
	double used, available; /* in bytes */
	double percent;
};

bool readings_memory(struct space *space);

/* Of the root file system. */
bool readings_disk(struct space *space);

bool readings_temperature(double *celsius);

/* The interface by which others would reach this machine. The strings are "" if there is none. */
struct network {
	char interface[IF_NAMESIZE], address[INET6_ADDRSTRLEN];
	double received, sent;
};

/* The first lists all interfaces, and may block. The second only renews the two counters. */
void readings_network(struct network *network);
void readings_count_bytes(struct network *network);

/* In bytes a second. */
struct traffic {
	double in, out;
};

/* Since the previous sample, which it replaces. */
struct traffic readings_traffic(const struct network *network, struct sample *previous);

void readings_host_name(char *name, size_t size);

struct uptime {
	time_t booted_at;
	int64_t in_seconds;
	int days, hours, minutes, seconds;
};

struct uptime readings_uptime(void);

struct amount {
	char text[32];
};

/* In four characters at most, as in "3.9G" and "512M". */
struct amount readings_amount(double bytes);

/* As in "3d 04:12". */
struct amount readings_duration(int64_t seconds);
