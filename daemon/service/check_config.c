#include "daemon/service/check_config.h"

#include <netdb.h>
#include <pwd.h>

#include "daemon/base/endpoint.h"
#include "daemon/server/listener.h"

/* Only addresses: looking a name up could take long, and give another answer at the start. */
static void warn_of_open_addresses(const char *list)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST }, *found;
	struct endpoint endpoint;
	struct error ignored;
	char word[sizeof endpoint.host + 16];

	while (setting_next_word(&list, word, sizeof word)) {
		struct sockaddr_storage address = { 0 };

		if (!endpoint_parse(&endpoint, word, &ignored) ||
		    getaddrinfo(endpoint.host, NULL, &hints, &found) != 0)
			continue;
		memcpy(&address, found->ai_addr, found->ai_addrlen);
		freeaddrinfo(found);
		listeners_warn_if_open(&address);
	}
}

void check_config_print(const struct settings *settings, struct warnings *warnings)
{
	warnings_log(warnings);
	warn_of_open_addresses(settings->server.listen);
	if (!getpwnam(settings->server.user))
		log_warning("server.user: there is no user \"%s\", so a start as root will fail",
			    settings->server.user);
	settings_write(settings, stdout);
}
