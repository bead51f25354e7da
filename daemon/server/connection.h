/* A session on a socket: reading, writing, and holding back a peer that does not keep up. */
#pragma once

#include "daemon/server/session.h"
#include "daemon/view/monitor.h"

/* What the connections share. */
struct connections {
	struct event_base *base;
	struct hub *hub;
	struct monitor *monitor;
	TAILQ_HEAD(connection_list, connection)
	strangers, others; /* strangers have not said hello */
	int on_control_socket;
};

void connections_init(struct connections *connections, struct event_base *base, struct hub *hub,
		      struct monitor *monitor);

/* Closes them all. */
void connections_finish(struct connections *connections);

/* Takes the descriptor, whether or not it succeeds. */
bool connection_open(struct connections *connections, int fd, bool on_control_socket);

/* Closes the oldest connection that never said hello, if there is one, and tells it why. */
bool connection_evict_stranger(struct connections *connections, const char *reason);
