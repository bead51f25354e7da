/* The daemon's TCP port, as the options, the environment or the defaults name it. */
#pragma once

#include "clients/lib/options.h"
#include "common/error.h"

/* Returns a connected descriptor, or -1 and the bare reason. */
int port_connect(const struct options *options, struct error *error);

/* Whether it is among these, which are lines of "ADDRESS PORT" on this machine. */
bool port_is_among(const struct options *options, const char *addresses);

/* As in "localhost port 13666". */
void port_describe(const struct options *options, char *text, size_t size);
