/*
 * The protocols are those of sd_notify(3), sd_listen_fds(3) and sd_watchdog_enabled(3), which
 * systemd keeps stable for programs that do not link to it. Its library, and the six that it
 * loads, would be a quarter of the daemon's private memory.
 */
#include "daemon/service/systemd.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/words.h"

/* 0 if the variable is not set, or is no such number. */
static int64_t number_in(const char *variable, int64_t highest)
{
	const char *text = getenv(variable);
	int64_t number;

	return text && words_number(text, 10, 0, highest, &number) ? number : 0;
}

int systemd_sockets(void)
{
	int count = (int)number_in("LISTEN_FDS", INT16_MAX);

	if (number_in("LISTEN_PID", INT32_MAX) != getpid())
		return 0;
	for (int i = 0; i < count; i++)
		fcntl(SYSTEMD_FIRST_SOCKET + i, F_SETFD, FD_CLOEXEC);
	return count;
}

void systemd_notify(const char *format, ...)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un manager = { .sun_family = AF_UNIX };
	char state[600];
	va_list arguments;

	if (!path || !*path || strlen(path) >= sizeof manager.sun_path)
		return;
	memcpy(manager.sun_path, path, strlen(path));
	/* This is how the variable names a socket in the abstract namespace. */
	if (*path == '@')
		*manager.sun_path = '\0';
	va_start(arguments, format);
	vsnprintf(state, sizeof state, format, arguments);
	va_end(arguments);

	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	/*
	 * A manager that is busy, as at boot, must not miss READY=1; one that hangs must not
	 * stop us.
	 */
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){ .tv_sec = 2 },
		   sizeof(struct timeval));
	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (struct sockaddr *)&manager,
	       (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(path)));
	close(fd);
}

int64_t systemd_watchdog(void)
{
	int64_t watched = number_in("WATCHDOG_PID", INT32_MAX);

	if (watched && watched != getpid())
		return 0;
	return number_in("WATCHDOG_USEC", NEVER / MICROSECOND) * MICROSECOND;
}
