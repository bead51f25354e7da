/* The emulated module as a pin port. Its clock moves only by the holds that it is given. */
#pragma once

#include "daemon/panel/emulator/module.h"
#include "daemon/panel/hd44780/pin_port.h"

/* section holds the settings of [emulator]. */
struct pin_port *emulator_open_port(const void *section, const struct profile *profile,
				    struct error *error);

struct module *emulator_module(struct pin_port *port);
