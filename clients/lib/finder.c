#include "clients/lib/finder.h"

#include <errno.h>
#include <string.h>

#include "clients/lib/port.h"
#include "common/control_path.h"
#include "common/init_system.h"

enum named_socket { NAMED_BOTH_OR_NEITHER, NAMED_PORT, NAMED_CONTROL };

/* An option is stronger than a variable, and that is stronger than nothing. */
static int strength_of(const struct options *options, enum option option)
{
	if (options->value[option])
		return 2;
	return options_or_variable(options, option) ? 1 : 0;
}

static enum named_socket named_socket(const struct options *options)
{
	int port = MAX(strength_of(options, OPTION_HOST), strength_of(options, OPTION_PORT));
	int control = strength_of(options, OPTION_CONTROL);

	if (port == control)
		return NAMED_BOTH_OR_NEITHER;
	return port > control ? NAMED_PORT : NAMED_CONTROL;
}

static bool explain_absence(const char *place, const char *reason, const char *other_way,
			    struct error *error)
{
	return fail(error, "there is no daemon at %s (%s); start it with %s, or give %s", place,
		    reason,
		    init_system_is_systemd() ? "\"systemctl start lcdmuxd\" or \"lcdmuxd -f\""
					     : "\"lcdmuxd\"",
		    other_way);
}

static bool explain_denial(const char *path, struct error *error)
{
	return fail(
		error,
		"%s: permission denied; use sudo, or join the socket's group with \"sudo adduser "
		"$USER lcdmux\" and log in again",
		path);
}

static bool open_port(struct channel *channel, const struct options *options, struct error *error)
{
	int fd = port_connect(options, error);
	char place[160];

	if (fd >= 0) {
		channel_init(channel, fd, false);
		return true;
	}
	port_describe(options, place, sizeof place);
	return explain_absence(place, error->text, "--host and --port", error);
}

struct candidate {
	struct channel *channel;
	const struct options *options;
};

/* If the port is what the user has named, the daemon must say that it has that port. */
static bool take_control(int fd, void *context)
{
	const struct candidate *candidate = context;
	struct channel *channel = candidate->channel;
	size_t length;

	channel_init(channel, fd, true);
	if (named_socket(candidate->options) != NAMED_PORT)
		return true;
	channel->on_refusal = REFUSAL_IS_LOSS;
	channel_send(channel, NULL, "addresses");

	char *addresses = channel_receive_data(channel, &length);
	bool has_port = addresses && port_is_among(candidate->options, addresses);
	free(addresses);
	channel->on_refusal = REFUSAL_ENDS_PROGRAM;
	if (!has_port)
		channel_close(channel);
	return has_port;
}

static bool explain_port_without_socket(const struct options *options,
					const struct control_search *search, struct error *error)
{
	char place[160];

	port_describe(options, place, sizeof place);
	if (!*search->denied_path)
		return fail(
			error,
			"%s needs a control socket, and none was found whose daemon listens at %s; "
			"run it on that daemon's machine, and give the socket with --control",
			options->subcommand, place);
	explain_denial(search->denied_path, error);
	return fail(error, "%s needs the control socket of the daemon at %s; %s",
		    options->subcommand, place, error->text);
}

static bool open_control(struct channel *channel, const struct options *options,
			 struct error *error)
{
	struct control_search search = { .named = options_or_variable(options, OPTION_CONTROL),
					 .take = take_control,
					 .context = &(struct candidate){ channel, options } };
	struct sockaddr_un ignored;

	if (search.named && !control_path_address(search.named, &ignored, error))
		quit(EXIT_USAGE, "--control: %s", error->text);
	if (named_socket(options) == NAMED_PORT)
		search.reach = CONTROL_ALL;
	else
		search.reach = search.named ? CONTROL_NAMED_ONLY : CONTROL_USUAL;
	if (control_path_search(&search))
		return true;
	if (search.reach == CONTROL_ALL)
		return explain_port_without_socket(options, &search, error);
	if (search.failure == EACCES)
		return explain_denial(search.failed_path, error);
	return explain_absence(search.failed_path, strerror(search.failure), "--control", error);
}

/* A daemon that was starting, or that our call has started, has its socket once it answers. */
static bool open_port_as_fallback(struct channel *channel, const struct options *options)
{
	struct channel control;
	struct error ignored;

	if (!open_port(channel, options, &ignored))
		return false;
	channel->on_refusal = REFUSAL_IS_LOSS;
	if (channel_greet(channel, options->subcommand) && channel_sync(channel) &&
	    open_control(&control, options, &ignored)) {
		channel_close(channel);
		*channel = control;
	}
	channel->on_refusal = REFUSAL_ENDS_PROGRAM;
	if (!*channel->refusal.text)
		return true;

	/* The caller decides what a refusal means, so it must meet that itself. */
	channel_close(channel);
	return open_port(channel, options, &ignored);
}

bool finder_open(struct channel *channel, const struct options *options, enum finder_policy policy,
		 struct error *error)
{
	enum named_socket named = named_socket(options);

	if (policy == FIND_CONTROL || named == NAMED_CONTROL)
		return open_control(channel, options, error);
	if (policy == FIND_PORT || named == NAMED_PORT) {
		error_set(error, "with --host or --port it is not used");
		return open_port(channel, options, error);
	}
	if (open_control(channel, options, error))
		return true;
	if (policy == FIND_CONTROL_OR_PORT)
		return open_port_as_fallback(channel, options);
	return fail(error,
		    "%s. A file with keys or a menu uses the port only with --host or --port",
		    error->text);
}

void finder_require_control(struct channel *channel, const struct options *options)
{
	struct error error;

	if (!finder_open(channel, options, FIND_CONTROL, &error))
		quit(EXIT_NO_DAEMON, "%s", error.text);
}

bool finder_allows(const struct channel *channel, const struct options *options,
		   enum finder_policy policy)
{
	if (channel->is_control || policy == FIND_PORT || policy == FIND_CONTROL_OR_PORT)
		return true;
	return policy == FIND_CONTROL_OR_NAMED_PORT && named_socket(options) == NAMED_PORT;
}
