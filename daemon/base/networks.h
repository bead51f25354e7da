/* Lists of IP networks, such as "192.168.1.0/24, fd00::/8". */
#pragma once

#include <sys/socket.h>

#include "common/error.h"

bool networks_check(const char *list, struct error *error);

/* An IPv4 address that an IPv6 socket has mapped counts as IPv4. */
bool networks_contain(const char *list, const struct sockaddr_storage *address);

/* Whether each network of the inner list lies within one of the outer. */
bool networks_cover(const char *outer, const char *inner);

#define NETWORKS_LOOPBACK "127.0.0.0/8, ::1"
