/* Makes the control socket, which only its file's permissions guard. */
#pragma once

#include "common/control_path.h"

/* The group that may use it, where the system has one of that name and we may give it away. */
#define CONTROL_SOCKET_GROUP "lcdmux"

/* A listening descriptor, or -1. With own_folder, the folder is made, and must be ours. */
int control_socket_open(const char *path, bool own_folder, struct error *error);
