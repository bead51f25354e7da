#include "daemon/service/systemd.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/clock.h"

#ifdef HAVE_SYSTEMD
#include <systemd/sd-daemon.h>
#else
#define sd_listen_fds(unset) 0
#define sd_notify(unset, state) (void)(state)
#define sd_watchdog_enabled(unset, microseconds) 0
#endif

int systemd_sockets(void)
{
	int count = sd_listen_fds(true);

	return MAX(count, 0);
}

void systemd_notify(const char *format, ...)
{
	char state[600];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(state, sizeof state, format, arguments);
	va_end(arguments);
	sd_notify(false, state);
}

int64_t systemd_watchdog(void)
{
	uint64_t microseconds = 0;

	return sd_watchdog_enabled(false, &microseconds) > 0 ? (int64_t)microseconds * MICROSECOND
							     : 0;
}
