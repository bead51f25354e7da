/* Finds the daemon: from the options, else the environment, else the defaults. */
#pragma once

#include "clients/options.h"
#include "common/error.h"

/* A connected descriptor, or -1 and what to try. */
int dial_port(const struct options *options, struct error *error);
int dial_control(const struct options *options, struct error *error);

/* How firmly the user has named each door. */
enum naming { NAMED_NOT, NAMED_IN_ENVIRONMENT, NAMED_IN_OPTIONS };
enum naming dial_port_naming(const struct options *options);
enum naming dial_control_naming(const struct options *options);
