/* Whether a daemon is driving a panel on a bus, so that detection would write into its stream. */
#pragma once

#include "common/error.h"

/* control_socket is the setting of that name. Fails, and says what to stop, if there is one. */
bool running_check_bus_is_free(const char *device, const char *control_socket, struct error *error);
