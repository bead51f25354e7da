#include "clients/connect.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/control_path.h"
#include "common/words.h"
#include "protocol/command.h"

enum { CONNECT_SECONDS = 10 };

static const char *const variables[] = { [OPTION_HOST] = "LCDMUX_HOST",
					 [OPTION_PORT] = "LCDMUX_PORT",
					 [OPTION_CONTROL] = "LCDMUX_CONTROL" };

static const char *chosen(const struct options *options, enum option option)
{
	const char *value =
		options->value[option] ? options->value[option] : getenv(variables[option]);

	return value && *value ? value : NULL;
}

static enum source source_of(const struct options *options, enum option option)
{
	if (options->value[option])
		return SOURCE_OPTION;
	return chosen(options, option) ? SOURCE_ENVIRONMENT : SOURCE_DEFAULT;
}

enum source connect_port_source(const struct options *options)
{
	return MAX(source_of(options, OPTION_HOST), source_of(options, OPTION_PORT));
}

enum source connect_control_source(const struct options *options)
{
	return source_of(options, OPTION_CONTROL);
}

static int connect_to(const struct sockaddr *address, socklen_t size)
{
	struct timeval timeout = { .tv_sec = CONNECT_SECONDS };
	int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0), on = 1;

	if (fd < 0)
		return -1;
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
	setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
	if (connect(fd, address, size) == 0)
		return fd;
	int why = errno == EINPROGRESS ? ETIMEDOUT : errno;
	close(fd);
	errno = why;
	return -1;
}

int connect_port(const struct options *options, struct error *error)
{
	const char *host = chosen(options, OPTION_HOST), *port_text = chosen(options, OPTION_PORT);
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM }, *addresses;
	int64_t port = PROTOCOL_PORT;
	char service[8];
	int fd = -1;

	if (port_text && !words_number(port_text, 10, 1, UINT16_MAX, &port))
		quit(EXIT_USAGE, "the port is a number from 1 to 65535, not \"%s\"", port_text);
	snprintf(service, sizeof service, "%d", (uint16_t)port);
	int failure = getaddrinfo(host, service, &hints, &addresses);
	for (const struct addrinfo *address = failure ? NULL : addresses; address && fd < 0;
	     address = address->ai_next)
		fd = connect_to(address->ai_addr, address->ai_addrlen);
	if (fd < 0)
		error_set(error,
			  "no daemon at %s port %s (%s); start it with \"systemctl start lcdmuxd\" "
			  "or \"lcdmuxd -f\", or give --host and --port",
			  host ? host : "localhost", service,
			  failure ? gai_strerror(failure) : strerror(errno));
	if (!failure)
		freeaddrinfo(addresses);
	return fd;
}

static int connect_path(const char *path, struct error *error)
{
	struct sockaddr_un address;

	if (!control_path_address(path, &address, error))
		quit(EXIT_USAGE, "--control: %s", error->text);
	int fd = connect_to((struct sockaddr *)&address, sizeof address);
	if (fd < 0 && errno == EACCES)
		error_set(error,
			  "%s: permission denied; use sudo, or join the socket's group (lcdmux)",
			  path);
	else if (fd < 0)
		error_set(error,
			  "no daemon at %s (%s); start it with \"systemctl start lcdmuxd\" or "
			  "\"lcdmuxd -f\", or give --control",
			  path, strerror(errno));
	return fd;
}

int connect_control(const struct options *options, struct error *error)
{
	const char *path = chosen(options, OPTION_CONTROL);
	char own[CONTROL_PATH_MAX];

	if (path)
		return connect_path(path, error);
	control_path_default(own);
	int fd = connect_path(own, error);
	return fd >= 0 ? fd : connect_path(CONTROL_PATH_SYSTEM, error);
}
