#include "clients/follow.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

#include "common/clock.h"

#define DRAW_SPACING (100 * MILLISECOND)
#define RECONNECT_SPACING (500 * MILLISECOND)
enum { LINGER_MS = 2000 };

struct follow {
	const struct follower *follower;
	const struct options *options;
	const char *priority;
	int64_t linger;
	struct input input;
	void *state_copy;
	struct connection connection;
	bool connected, has_new_input, has_reported;
	int64_t next_draw, next_attempt;
	int64_t ends; /* NEVER until the input has ended */
};

/* One line for each outage. */
static void report_outage(struct follow *follow, const char *reason)
{
	if (!follow->has_reported)
		print_error("%s; reading on, and trying again", reason);
	follow->has_reported = true;
}

static bool set_up_screen(struct follow *follow)
{
	const char *name = follow->options->value[OPTION_NAME];

	if (connection_greet(&follow->connection, name ? name : follow->follower->name))
		follow->follower->add_screen(&follow->connection, follow->priority);
	if (!connection_sync(&follow->connection))
		return false;
	follow->has_new_input = true;
	follow->has_reported = false;
	return true;
}

static void try_to_connect(struct follow *follow)
{
	struct error error;

	follow->connected = connection_open_port(&follow->connection, follow->options, &error);
	follow->next_attempt = clock_now() + RECONNECT_SPACING;
	if (!follow->connected) {
		report_outage(follow, error.text);
		return;
	}
	follow->connection.survives_refusal = true;
	set_up_screen(follow);
}

static void drop_lost_connection(struct follow *follow)
{
	if (!follow->connected || !follow->connection.lost)
		return;
	report_outage(follow, connection_loss_reason(&follow->connection));
	connection_close(&follow->connection);
	follow->connected = false;
}

static void take_new_input(struct follow *follow)
{
	struct input *input = &follow->input;
	eventfd_t count;

	pthread_mutex_lock(&input->lock);
	eventfd_read(input->event_fd, &count);
	memcpy(follow->state_copy, follow->follower->state, follow->follower->state_size);
	bool ended = input->ended;
	int error = input->error;
	pthread_mutex_unlock(&input->lock);

	if (error)
		quit(EXIT_FAILURE, "standard input: %s", strerror(error));
	follow->has_new_input = true;
	if (ended)
		follow->ends = clock_now() + follow->linger;
}

/* Until the next draw is due it does not look at the input, so a torrent does not wake it. */
static void wait_for_work(struct follow *follow)
{
	bool is_resting = clock_now() < follow->next_draw;
	struct pollfd sources[] = {
		{ .fd = is_resting ? -1 : follow->input.event_fd, .events = POLLIN },
		{ .fd = follow->connected ? follow->connection.fd : -1, .events = POLLIN },
	};
	int64_t deadline = follow->ends;

	if (is_resting)
		deadline = MIN(deadline, follow->next_draw);
	if (!follow->connected)
		deadline = MIN(deadline, follow->next_attempt);
	poll(sources, COUNT(sources), deadline == NEVER ? -1 : clock_milliseconds_until(deadline));
	if (sources[0].revents) {
		take_new_input(follow);
		follow->next_draw = clock_now() + DRAW_SPACING;
	}
	if (sources[1].revents)
		connection_listen(&follow->connection, 0);
}

static void work(struct follow *follow)
{
	if (!follow->connected && clock_now() >= follow->next_attempt)
		try_to_connect(follow);
	if (follow->connected && follow->has_new_input) {
		follow->follower->draw(follow->state_copy, &follow->connection);
		connection_sync(&follow->connection);
		follow->has_new_input = false;
	}
	drop_lost_connection(follow);
}

int follow_input(const struct follower *follower, const struct options *options)
{
	static struct follow follow; /* the input's thread may outlast this call */

	follow = (struct follow){
		.follower = follower,
		.options = options,
		.priority = options_priority(options, "foreground"),
		.linger = options_milliseconds(options, OPTION_FOR, LINGER_MS) * MILLISECOND,
		.input = { .take_line = follower->take_line, .context = follower->state },
		.state_copy = malloc(follower->state_size),
		.connected = !options->value[OPTION_WAIT],
		.ends = NEVER,
	};
	if (!follow.state_copy)
		quit(EXIT_FAILURE, "out of memory");
	memcpy(follow.state_copy, follower->state, follower->state_size);
	if (follow.connected)
		connection_require_port(&follow.connection, options);
	input_start(&follow.input);
	if (follow.connected && !set_up_screen(&follow))
		quit(EXIT_NO_DAEMON, "%s", connection_loss_reason(&follow.connection));
	follow.connection.survives_refusal = true;

	for (work(&follow); clock_now() < follow.ends; work(&follow))
		wait_for_work(&follow);
	if (follow.connected)
		connection_close(&follow.connection);
	return EXIT_SUCCESS;
}
