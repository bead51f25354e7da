/* The listening sockets, and who is let in. */
#pragma once

#include <sys/socket.h>

#include "daemon/server/connection.h"

enum { LISTENERS_MAX = 16 };

struct listeners {
	struct connections *connections;
	int count;
	struct listener {
		struct listeners *all;
		int fd;
		bool is_control_socket;
		struct event *event;
	} list[LISTENERS_MAX];
	int spare_fd; /* given up for a moment, to turn a peer away when there is no other */
	struct event *pause;
};

/* These two come first, so that a port in use is known before the panel is touched. */
void listeners_init(struct listeners *listeners);

/* Takes a listening socket, whether or not it succeeds. */
bool listeners_add(struct listeners *listeners, int fd, bool is_control_socket,
		   struct error *error);

/* Logs a warning if other machines could connect to this address. */
void listeners_warn_if_open(const struct sockaddr_storage *address);

/* Adds the sockets of server.listen. */
bool listeners_bind(struct listeners *listeners, const char *endpoints, struct error *error);

bool listeners_start(struct listeners *listeners, struct connections *connections,
		     struct error *error);
void listeners_finish(struct listeners *listeners);
