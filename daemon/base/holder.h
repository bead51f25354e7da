/* Finds who else uses a device or a port. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/*
 * Describes one such program, for a person. False if there is none that we are allowed to see.
 * names, unless it is NULL, is a NULL-terminated list of the only programs that count.
 */
bool holder_find(const char *path, const char *const *names, char *text, size_t size);

/* Says who listens on this TCP port, as far as we may see, and how to stop that program. */
void holder_describe_port(int port, char *text, size_t size);
