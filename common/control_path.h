/* Where the daemon and the command both expect the control socket. */
#pragma once

#include <sys/un.h>

#include "common/error.h"

#define CONTROL_PATH_SYSTEM "/run/lcdmux/control"

/* A pattern for those of lcdmuxd@.service. */
#define CONTROL_PATH_INSTANCES "/run/lcdmux-*/control"

enum { CONTROL_PATH_MAX = sizeof(((struct sockaddr_un *)0)->sun_path) };

/* The default for a daemon that the present user runs; the system's for root. */
void control_path_default(char path[CONTROL_PATH_MAX]);

bool control_path_address(const char *path, struct sockaddr_un *address, struct error *error);
