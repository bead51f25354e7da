/* What the preloaded library and "lcdmux run" say to each other, in datagrams. */
#pragma once

#include "common/macros.h"

/*
 * Its value is the socket's abstract name, the key, and then two hexadecimal digits for each
 * address that may be the display's. Anyone can reach such a socket, so each request shows the key.
 */
#define REQUEST_VARIABLE "LCDMUX_RUN"

enum { REQUEST_WORD = 16, REQUEST_ADDRESSES = 128 };

/* Linux's i2c-dev cuts a read() or a write() to this, and refuses a longer message. */
enum { REQUEST_BYTES_MAX = 8192 };

enum request_kind {
	REQUEST_ROUTE, /* the answer is one byte, an enum route */
	REQUEST_READ,  /* the answer is one byte, the levels of the backpack's pins */
	REQUEST_WRITE, /* the bytes follow the request */

	/* A transfer to another address has found nothing there. */
	REQUEST_MISSED_WRITE,
	REQUEST_MISSED_PROBE,
};

enum route { ROUTE_BUS, ROUTE_DISPLAY, ROUTE_ASK_AGAIN };

struct request {
	char key[REQUEST_WORD];
	uint64_t device; /* the number of the real bus's node, or 0 */
	uint8_t kind, address;
	uint8_t has_real_bus;
};
