/* Finds the daemon: from the options, else the environment, else the defaults. */
#pragma once

#include "clients/options.h"
#include "common/error.h"

/* A connected descriptor, or -1 and what to try. */
int connect_port(const struct options *options, struct error *error);
int connect_control(const struct options *options, struct error *error);

/* Where a socket's address comes from. A later one in this list is the stronger choice. */
enum source { SOURCE_DEFAULT, SOURCE_ENVIRONMENT, SOURCE_OPTION };
enum source connect_port_source(const struct options *options);
enum source connect_control_source(const struct options *options);
