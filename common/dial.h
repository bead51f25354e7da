/* Connects to a daemon, at an address of any family. */
#pragma once

#include <sys/socket.h>

/* Returns a descriptor, or -1 and errno. Neither this nor a later write waits for over 10 s. */
int dial(const struct sockaddr *address, socklen_t size);
