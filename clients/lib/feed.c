#include "clients/lib/feed.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

#include "clients/lib/allocate.h"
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
	bool connected, has_new_input, has_reported, has_reported_refusal;
	int64_t next_draw, next_attempt;
	int64_t outdated_at; /* when the picture changes without new input, or NEVER */
	int64_t ends;	     /* NEVER until the input has ended */
};

/* One line for each outage. */
static void report_outage(struct follow *follow, const char *reason)
{
	if (!follow->has_reported)
		tell_user("%s; lcdmux keeps reading its input, and tries again", reason);
	follow->has_reported = true;
}

static bool set_up_screen(struct follow *follow)
{
	const char *name = follow->options->value[OPTION_NAME];

	if (connection_greet(&follow->connection, name ? name : follow->follower->name))
		follow->follower->add_screen(&follow->connection, follow->priority);
	if (!connection_sync(&follow->connection))
		return false;
	follow->connection.on_refusal = REFUSAL_IS_NOTED;
	follow->has_new_input = true;
	follow->has_reported = false;
	return true;
}

static void try_to_connect(struct follow *follow)
{
	struct error error;

	follow->connected = connection_open(&follow->connection, follow->options, &error);
	follow->next_attempt = clock_now() + RECONNECT_SPACING;
	if (!follow->connected) {
		report_outage(follow, error.text);
		return;
	}
	follow->connection.on_refusal = REFUSAL_IS_LOSS;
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
		quit(EXIT_FAILURE, "cannot read standard input: %s", strerror(error));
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
	deadline = MIN(deadline, follow->connected ? follow->outdated_at : follow->next_attempt);
	poll(sources, COUNT(sources), deadline == NEVER ? -1 : clock_milliseconds_until(deadline));
	if (sources[0].revents) {
		take_new_input(follow);
		follow->next_draw = clock_now() + DRAW_SPACING;
	}
	if (sources[1].revents)
		connection_listen(&follow->connection, 0);
}

/* False if the daemon has refused something. */
static bool try_to_draw(struct follow *follow)
{
	struct connection *connection = &follow->connection;

	*connection->refusal.text = '\0';
	follow->outdated_at =
		follow->follower->draw(follow->state_copy, connection, follow->priority);
	connection_sync(connection);
	return connection->lost || !*connection->refusal.text;
}

/* A line that is over one of the daemon's limits is shown as far as the panel is wide. */
static void draw(struct follow *follow)
{
	follow->has_new_input = false;
	if (try_to_draw(follow))
		return;
	if (!follow->has_reported_refusal)
		tell_user("%s; such lines are cut", follow->connection.refusal.text);
	follow->has_reported_refusal = true;
	follow->connection.cuts_rows = true;
	try_to_draw(follow);
	follow->connection.cuts_rows = false;
	*follow->connection.refusal.text = '\0';
}

static void work(struct follow *follow)
{
	if (!follow->connected && clock_now() >= follow->next_attempt)
		try_to_connect(follow);
	if (follow->connected && (follow->has_new_input || clock_now() >= follow->outdated_at))
		draw(follow);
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
		.state_copy = allocate(1, follower->state_size),
		.connected = !options->value[OPTION_WAIT],
		.outdated_at = NEVER,
		.ends = NEVER,
	};
	memcpy(follow.state_copy, follower->state, follower->state_size);
	if (follow.connected)
		connection_require(&follow.connection, options);
	input_start(&follow.input);
	if (follow.connected && !set_up_screen(&follow))
		quit(EXIT_NO_DAEMON, "%s", connection_loss_reason(&follow.connection));

	for (work(&follow); clock_now() < follow.ends; work(&follow))
		wait_for_work(&follow);
	if (follow.connected)
		connection_close(&follow.connection);
	return EXIT_SUCCESS;
}
