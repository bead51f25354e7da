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

struct feed {
	const struct feed_kind *kind;
	const struct options *options;
	const char *priority;
	int64_t linger;
	struct input input;
	void *state_copy;
	struct channel channel;
	bool connected, has_new_input, has_reported, has_reported_refusal;
	int64_t next_draw, next_attempt;
	int64_t outdated_at; /* when the picture changes without new input, or NEVER */
	int64_t ends;	     /* NEVER until the input has ended */
};

/* One line for each outage. */
static void report_outage(struct feed *feed, const char *reason)
{
	if (!feed->has_reported)
		tell_user("%s; lcdmux keeps reading its input, and tries again", reason);
	feed->has_reported = true;
}

static bool set_up_screen(struct feed *feed)
{
	const char *name = feed->options->value[OPTION_NAME];

	if (channel_greet(&feed->channel, name ? name : feed->kind->name))
		feed->kind->add_screen(&feed->channel, feed->priority);
	if (!channel_sync(&feed->channel))
		return false;
	feed->channel.on_refusal = REFUSAL_IS_NOTED;
	feed->has_new_input = true;
	feed->has_reported = false;
	return true;
}

static void try_to_connect(struct feed *feed)
{
	struct error error;

	feed->connected = channel_open(&feed->channel, feed->options, &error);
	feed->next_attempt = clock_now() + RECONNECT_SPACING;
	if (!feed->connected) {
		report_outage(feed, error.text);
		return;
	}
	feed->channel.on_refusal = REFUSAL_IS_LOSS;
	set_up_screen(feed);
}

static void drop_lost_connection(struct feed *feed)
{
	if (!feed->connected || !feed->channel.lost)
		return;
	report_outage(feed, channel_loss_reason(&feed->channel));
	channel_close(&feed->channel);
	feed->connected = false;
}

static void take_new_input(struct feed *feed)
{
	struct input *input = &feed->input;
	eventfd_t count;

	pthread_mutex_lock(&input->lock);
	eventfd_read(input->event_fd, &count);
	memcpy(feed->state_copy, feed->kind->state, feed->kind->state_size);
	bool ended = input->ended;
	int error = input->error;
	pthread_mutex_unlock(&input->lock);

	if (error)
		quit(EXIT_FAILURE, "cannot read standard input: %s", strerror(error));
	feed->has_new_input = true;
	if (ended)
		feed->ends = clock_now() + feed->linger;
}

/* Until the next draw is due it does not look at the input, so a torrent does not wake it. */
static void wait_for_work(struct feed *feed)
{
	bool is_resting = clock_now() < feed->next_draw;
	struct pollfd sources[] = {
		{ .fd = is_resting ? -1 : feed->input.event_fd, .events = POLLIN },
		{ .fd = feed->connected ? feed->channel.fd : -1, .events = POLLIN },
	};
	int64_t deadline = feed->ends;

	if (is_resting)
		deadline = MIN(deadline, feed->next_draw);
	deadline = MIN(deadline, feed->connected ? feed->outdated_at : feed->next_attempt);
	poll(sources, COUNT(sources), deadline == NEVER ? -1 : clock_milliseconds_until(deadline));
	if (sources[0].revents) {
		take_new_input(feed);
		feed->next_draw = clock_now() + DRAW_SPACING;
	}
	if (sources[1].revents)
		channel_listen(&feed->channel, 0);
}

/* False if the daemon has refused something. */
static bool try_to_draw(struct feed *feed)
{
	struct channel *channel = &feed->channel;

	*channel->refusal.text = '\0';
	feed->outdated_at = feed->kind->draw(feed->state_copy, channel, feed->priority);
	channel_sync(channel);
	return channel->lost || !*channel->refusal.text;
}

/* A line that is over one of the daemon's limits is shown as far as the panel is wide. */
static void draw(struct feed *feed)
{
	feed->has_new_input = false;
	if (try_to_draw(feed))
		return;
	if (!feed->has_reported_refusal)
		tell_user("%s; such lines are cut", feed->channel.refusal.text);
	feed->has_reported_refusal = true;
	feed->channel.cuts_rows = true;
	try_to_draw(feed);
	feed->channel.cuts_rows = false;
	*feed->channel.refusal.text = '\0';
}

static void work(struct feed *feed)
{
	if (!feed->connected && clock_now() >= feed->next_attempt)
		try_to_connect(feed);
	if (feed->connected && (feed->has_new_input || clock_now() >= feed->outdated_at))
		draw(feed);
	drop_lost_connection(feed);
}

int feed_run(const struct feed_kind *kind, const struct options *options)
{
	static struct feed feed; /* the input's thread may outlast this call */

	feed = (struct feed){
		.kind = kind,
		.options = options,
		.priority = options_priority(options, "foreground"),
		.linger = options_milliseconds(options, OPTION_FOR, LINGER_MS) * MILLISECOND,
		.input = { .take_line = kind->take_line, .context = kind->state },
		.state_copy = allocate(1, kind->state_size),
		.connected = !options->value[OPTION_WAIT],
		.outdated_at = NEVER,
		.ends = NEVER,
	};
	memcpy(feed.state_copy, kind->state, kind->state_size);
	if (feed.connected)
		channel_require(&feed.channel, options);
	input_start(&feed.input);
	if (feed.connected && !set_up_screen(&feed))
		quit(EXIT_NO_DAEMON, "%s", channel_loss_reason(&feed.channel));

	for (work(&feed); clock_now() < feed.ends; work(&feed))
		wait_for_work(&feed);
	if (feed.connected)
		channel_close(&feed.channel);
	return EXIT_SUCCESS;
}
