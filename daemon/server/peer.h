/* What the kernel can tell of a socket's other end: whether it reads, and is still there. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A peer that vanished is found within two minutes. */
enum { KEEPALIVE_IDLE = 60, KEEPALIVE_INTERVAL = 10, KEEPALIVE_PROBES = 6 };

struct peer {
	int64_t written; /* the owner adds each byte that the socket takes */
	int64_t read;	 /* at the last look */
};

/*
 * Whether it has read anything since the last call, or has nothing to read. For a peer on another
 * machine, what its kernel has taken counts as read.
 */
bool peer_check_reading(struct peer *peer, int fd);

/* Whether it is on another machine, and so can vanish without a word. */
bool peer_is_remote(int fd);

/* How long it has not been heard from, while it owes an acknowledgement; -1 if it owes none. */
int64_t peer_silent_for(int fd);
