/*
 * Finds the daemon. It has two sockets, and the user may name either: with an option, or else in
 * the environment. The one that is named more strongly says which daemon is meant.
 */
#pragma once

#include "clients/lib/options.h"
#include "common/error.h"

enum named_socket { NAMED_BOTH_OR_NEITHER, NAMED_PORT, NAMED_CONTROL };
enum named_socket finder_named_socket(const struct options *options);

/* These return a connected descriptor, or -1 and what to try. */
int finder_port(const struct options *options, struct error *error);
int finder_path(const char *path, struct error *error);

/* The control socket that is named, or else the usual one. */
int finder_control(const struct options *options, struct error *error);

/* The path that an option or the environment gives, or NULL. */
const char *finder_named_control(const struct options *options);

/* Whether the named port is among these, which are lines of "ADDRESS PORT" on this machine. */
bool finder_port_is_among(const struct options *options, const char *addresses);

/* As in "localhost port 13666". */
void finder_describe_port(const struct options *options, char *text, size_t size);
