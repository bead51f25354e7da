/* A session on a socket: reading, writing, and holding back a peer that does not keep up. */
#pragma once

#include "daemon/server/session.h"
#include "daemon/server/view/monitor.h"

TAILQ_HEAD(connection_list, connection);

/* What the connections share. */
struct connections {
	struct event_base *base;
	struct hub *hub;
	struct monitor *monitor;
	/* These two give way when there is no room, the oldest first. */
	struct connection_list ungreeted;      /* on the port, and have not said hello */
	struct connection_list silent_control; /* on the control socket, and have sent no line */
	struct connection_list established;
	int on_control_socket;
};

void connections_init(struct connections *connections, struct event_base *base, struct hub *hub,
		      struct monitor *monitor);

/* Closes them all. */
void connections_finish(struct connections *connections);

/* Takes the descriptor, whether or not it succeeds. */
bool connection_open(struct connections *connections, int fd, bool on_control_socket);

/* Closes the oldest connection of a list, and tells it why. False if there is none to close. */
bool connection_evict(struct connection_list *list, const char *reason);
