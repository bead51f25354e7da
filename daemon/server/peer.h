/* Whether the other end of a socket reads what is written to it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct peer {
	int64_t written; /* the owner adds each byte that the socket takes */
	int64_t read;	 /* at the last look */
};

/*
 * Whether it has read anything since the last call, or has nothing to read. For a peer on another
 * machine, what its kernel has taken counts as read.
 */
bool peer_keeps_reading(struct peer *peer, int fd);
