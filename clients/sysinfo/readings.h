/* Figures from /proc and /sys. */
#pragma once

#include <net/if.h>
#include <netinet/in.h>

#include "common/macros.h"

/* Time since boot, in the kernel's ticks. */
bool readings_cpu(double *busy, double *total);

/* A field of /proc/meminfo in bytes, or 0. */
double readings_memory(const char *field);

bool readings_temperature(double *celsius);

/* The interface by which others would reach this machine. The strings are "" if there is none. */
struct network {
	char interface[IF_NAMESIZE], address[INET6_ADDRSTRLEN];
	double received, sent;
};

void readings_network(struct network *network);
