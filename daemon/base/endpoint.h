/* A host and a port, and sockets that listen there. */
#pragma once

#include "common/error.h"

struct endpoint {
	char host[128];
	int port;
};

/* "HOST", "HOST:PORT", "[V6]:PORT" or a bare IPv6 address. The port defaults to LCDproc's. */
bool endpoint_parse(struct endpoint *endpoint, const char *text, struct error *error);

/* Appends it to a list of words, in a form that parses. */
void endpoint_append(const struct endpoint *endpoint, char *list, size_t size);

enum { ENDPOINT_SOCKETS_MAX = 4 };

/*
 * Non-blocking sockets on each of the host's addresses, and how many; 0 on failure, with errno set.
 * "localhost" is 127.0.0.1 and ::1. An address that the machine lacks is skipped.
 */
int endpoint_listen(const struct endpoint *endpoint, int sockets[ENDPOINT_SOCKETS_MAX],
		    struct error *error);
