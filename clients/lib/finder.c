#include "clients/lib/finder.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/control_path.h"
#include "common/init_system.h"
#include "common/words.h"
#include "protocol/command.h"

enum { CONNECT_SECONDS = 10 };

/* Where a socket's address comes from. A later one in this list is the stronger choice. */
enum source { SOURCE_DEFAULT, SOURCE_ENVIRONMENT, SOURCE_OPTION };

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

static enum source port_source(const struct options *options)
{
	return MAX(source_of(options, OPTION_HOST), source_of(options, OPTION_PORT));
}

enum named_socket finder_named_socket(const struct options *options)
{
	enum source port = port_source(options), control = source_of(options, OPTION_CONTROL);

	if (port == control)
		return NAMED_BOTH_OR_NEITHER;
	return port > control ? NAMED_PORT : NAMED_CONTROL;
}

static const char *how_to_start(void)
{
	return init_system_is_systemd() ? "\"systemctl start lcdmuxd\" or \"lcdmuxd -f\""
					: "\"lcdmuxd\"";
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

static int port_number(const struct options *options)
{
	const char *text = chosen(options, OPTION_PORT);
	int64_t port = PROTOCOL_PORT;

	if (text && !words_number(text, 10, 1, UINT16_MAX, &port))
		quit(EXIT_USAGE, "the port must be a number from 1 to 65535, not \"%s\"", text);
	return (int)port;
}

void finder_describe_port(const struct options *options, char *text, size_t size)
{
	const char *host = chosen(options, OPTION_HOST);

	snprintf(text, size, "%s port %d", host ? host : "localhost", port_number(options));
}

/* Returns the code of getaddrinfo(). */
static int look_up(const struct options *options, int port, struct addrinfo **addresses)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	char service[12];

	snprintf(service, sizeof service, "%d", port);
	return getaddrinfo(chosen(options, OPTION_HOST), service, &hints, addresses);
}

int finder_port(const struct options *options, struct error *error)
{
	struct addrinfo *addresses;
	int failure = look_up(options, port_number(options), &addresses), fd = -1;
	char place[160];

	for (const struct addrinfo *address = failure ? NULL : addresses; address && fd < 0;
	     address = address->ai_next)
		fd = connect_to(address->ai_addr, address->ai_addrlen);
	if (fd < 0) {
		const char *reason = failure ? gai_strerror(failure) : strerror(errno);

		finder_describe_port(options, place, sizeof place);
		error_set(error,
			  "there is no daemon at %s (%s); start it with %s, or give --host and "
			  "--port",
			  place, reason, how_to_start());
	}
	if (!failure)
		freeaddrinfo(addresses);
	return fd;
}

/* Only an address of this machine can be bound. */
static bool is_local(const struct addrinfo *address)
{
	int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	bool is_bound = fd >= 0 && bind(fd, address->ai_addr, address->ai_addrlen) == 0;

	if (fd >= 0)
		close(fd);
	return is_bound;
}

static bool has_line(const char *lines, const char *host, int port)
{
	char line[NI_MAXHOST + 16];
	size_t length = (size_t)snprintf(line, sizeof line, "\n%s %d\n", host, port);

	return strncmp(lines, line + 1, length - 1) == 0 || strstr(lines, line);
}

bool finder_port_is_among(const struct options *options, const char *addresses)
{
	int port = port_number(options);
	struct addrinfo *found;
	bool is_among = false;
	char host[NI_MAXHOST];

	if (look_up(options, 0, &found) != 0)
		return false;
	for (const struct addrinfo *address = found; address; address = address->ai_next) {
		const char *any = address->ai_family == AF_INET ? "0.0.0.0" : "::";

		if (getnameinfo(address->ai_addr, address->ai_addrlen, host, sizeof host, NULL, 0,
				NI_NUMERICHOST) != 0)
			continue;
		if (has_line(addresses, host, port))
			is_among = true;
		if (has_line(addresses, any, port) && is_local(address))
			is_among = true;
	}
	freeaddrinfo(found);
	return is_among;
}

int finder_path(const char *path, struct error *error)
{
	struct sockaddr_un address;

	if (!control_path_address(path, &address, error))
		quit(EXIT_USAGE, "--control: %s", error->text);
	int fd = connect_to((struct sockaddr *)&address, sizeof address), why = errno;
	if (fd < 0 && why == EACCES)
		error_set(error,
			  "%s: permission denied; use sudo, or join the socket's group with \"sudo "
			  "adduser $USER lcdmux\" and log in again",
			  path);
	else if (fd < 0)
		error_set(error,
			  "there is no daemon at %s (%s); start it with %s, or give --control",
			  path, strerror(why), how_to_start());
	errno = why;
	return fd;
}

/* Any user can make a socket in /tmp, and send keys through it. */
static bool is_our_own(int fd)
{
	struct ucred peer;
	socklen_t size = sizeof peer;

	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0)
		return false;
	return peer.uid == geteuid() || peer.uid == 0;
}

int finder_control(const struct options *options, struct error *error)
{
	const char *path = chosen(options, OPTION_CONTROL);
	char own[CONTROL_PATH_MAX];

	if (path)
		return finder_path(path, error);
	control_path_default(own);
	int fd = finder_path(own, error);
	if (fd >= 0 && strncmp(own, "/tmp/", strlen("/tmp/")) == 0 && !is_our_own(fd)) {
		close(fd);
		fd = -1;
	}
	return fd >= 0 ? fd : finder_path(CONTROL_PATH_SYSTEM, error);
}

const char *finder_named_control(const struct options *options)
{
	return chosen(options, OPTION_CONTROL);
}
