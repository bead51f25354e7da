#include "clients/lib/port.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/dial.h"
#include "common/words.h"
#include "protocol/command.h"

static int port_number(const struct options *options)
{
	const char *text = options_or_variable(options, OPTION_PORT);
	int64_t port = PROTOCOL_PORT;

	if (text && !words_number(text, 10, 1, UINT16_MAX, &port))
		quit(EXIT_USAGE, "the port must be a number from 1 to 65535, not \"%s\"", text);
	return (int)port;
}

void port_describe(const struct options *options, char *text, size_t size)
{
	const char *host = options_or_variable(options, OPTION_HOST);

	snprintf(text, size, "%s port %d", host ? host : "localhost", port_number(options));
}

/* Returns the code of getaddrinfo(). */
static int look_up(const struct options *options, int port, struct addrinfo **addresses)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	char service[12];

	snprintf(service, sizeof service, "%d", port);
	return getaddrinfo(options_or_variable(options, OPTION_HOST), service, &hints, addresses);
}

int port_connect(const struct options *options, struct error *error)
{
	struct addrinfo *addresses;
	int failure = look_up(options, port_number(options), &addresses), fd = -1;

	for (const struct addrinfo *address = failure ? NULL : addresses; address && fd < 0;
	     address = address->ai_next)
		fd = dial(address->ai_addr, address->ai_addrlen);
	if (fd < 0)
		error_set(error, "%s", failure ? gai_strerror(failure) : strerror(errno));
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

bool port_is_among(const struct options *options, const char *addresses)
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
