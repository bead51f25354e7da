#include "daemon/service/systemd.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/clock.h"

#ifdef HAVE_SYSTEMD
#include <systemd/sd-daemon.h>

_Static_assert(SYSTEMD_FIRST_SOCKET == SD_LISTEN_FDS_START, "the first socket is sd-daemon's");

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
	uint64_t microseconds;

	if (sd_watchdog_enabled(false, &microseconds) <= 0)
		return 0;
	return (int64_t)MIN(microseconds, NEVER / MICROSECOND) * MICROSECOND;
}

#else

int systemd_sockets(void)
{
	return 0;
}

void systemd_notify(const char *format UNUSED, ...)
{
}

int64_t systemd_watchdog(void)
{
	return 0;
}

#endif
