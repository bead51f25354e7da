/* What the kernel can tell of the other end of a socket. */
#pragma once

#include <stdint.h>

/*
 * Of the bytes written to the socket, those that the peer has not read yet. For a peer on another
 * machine, what its kernel holds is not known, and does not count.
 */
int64_t peer_unread(int fd);
