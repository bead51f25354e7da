/* The service manager. Without systemd, or in a build without its library, these do nothing. */
#pragma once

#include "common/macros.h"

enum { SYSTEMD_FIRST_SOCKET = 3 };

/* How many listening sockets we were handed. */
int systemd_sockets(void);

/* An assignment of sd_notify(3), such as "READY=1". */
void systemd_notify(const char *format, ...) PRINTF(1);

/* The time after which the watchdog strikes, or 0. */
int64_t systemd_watchdog(void);
