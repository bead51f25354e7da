#include "clients/lib/feed.h"

#include <string.h>
#include <sys/eventfd.h>

#include "clients/lib/allocate.h"
#include "clients/lib/uplink.h"

#define DRAW_SPACING (100 * MILLISECOND)
enum { LINGER_MS = 2000 };

struct feed {
	const struct feed_kind *kind;
	const char *priority;
	int64_t linger;
	struct loop loop;
	struct uplink uplink;
	struct input input;
	struct event *on_input;
	void *state_copy;
	bool has_logged_refusal;

	/* Each may be NEVER. */
	int64_t rests_until; /* it does not look at the input, so that a torrent does not wake it */
	int64_t draws_at;
	int64_t ends_at;
};

static void on_up(void *context)
{
	struct feed *feed = context;
	struct channel *channel = &feed->uplink.channel;

	feed->kind->add_screen(channel, feed->priority);
	channel_sync(channel);
	channel->on_refusal = REFUSAL_IS_NOTED;
	feed->draws_at = 0;
}

static void on_input(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct feed *feed = context;
	struct input *input = &feed->input;
	eventfd_t count;

	pthread_mutex_lock(&input->lock);
	eventfd_read(fd, &count);
	memcpy(feed->state_copy, feed->kind->state, feed->kind->state_size);
	bool ended = input->ended;
	int error = input->error;
	pthread_mutex_unlock(&input->lock);

	if (error)
		quit(EXIT_FAILURE, "cannot read standard input: %s", strerror(error));
	if (ended)
		feed->ends_at = clock_now() + feed->linger;
	event_del(feed->on_input);
	feed->rests_until = clock_now() + DRAW_SPACING;
	feed->draws_at = 0;
	loop_step_now(&feed->loop);
}

/* False if the daemon has refused something. */
static bool try_to_draw(struct feed *feed)
{
	struct channel *channel = &feed->uplink.channel;

	*channel->refusal.text = '\0';
	feed->draws_at = feed->kind->draw(feed->state_copy, channel, feed->priority);
	channel_sync(channel);
	return channel->lost || !*channel->refusal.text;
}

/* A line that is over one of the daemon's limits is shown as far as the panel is wide. */
static void draw(struct feed *feed)
{
	struct channel *channel = &feed->uplink.channel;

	if (try_to_draw(feed))
		return;
	if (!feed->has_logged_refusal)
		tell_user("%s; such lines are cut", channel->refusal.text);
	feed->has_logged_refusal = true;
	channel->cuts_rows = true;
	try_to_draw(feed);
	channel->cuts_rows = false;
	*channel->refusal.text = '\0';
}

static int64_t step(void *context)
{
	struct feed *feed = context;

	uplink_begin_step(&feed->uplink);
	if (!uplink_is_up(&feed->uplink))
		feed->draws_at = NEVER;
	if (clock_now() >= feed->draws_at)
		draw(feed);
	if (clock_now() >= feed->rests_until) {
		feed->rests_until = NEVER;
		event_add(feed->on_input, NULL);
	}
	if (clock_now() >= feed->ends_at)
		loop_stop(&feed->loop);

	int64_t for_uplink = uplink_end_step(&feed->uplink);
	return MIN(MIN(for_uplink, feed->draws_at), MIN(feed->rests_until, feed->ends_at));
}

int feed_run(const struct feed_kind *kind, const struct options *options)
{
	static struct feed feed; /* the input's thread may outlast this call */
	const char *name = options->value[OPTION_NAME];

	feed = (struct feed){
		.kind = kind,
		.priority = options_priority(options, "foreground"),
		.linger = options_milliseconds(options, OPTION_FOR, LINGER_MS) * MILLISECOND,
		.uplink = { .loop = &feed.loop,
			    .options = options,
			    .policy = FIND_PORT,
			    .name = name ? name : kind->name,
			    .meanwhile = "keeps reading its input, and tries again",
			    .ends_at_first_refusal = !options->value[OPTION_WAIT],
			    .on_up = on_up,
			    .context = &feed },
		.input = { .take_line = kind->take_line, .context = kind->state },
		.state_copy = allocate(1, kind->state_size),
		.rests_until = NEVER,
		.ends_at = NEVER,
	};
	memcpy(feed.state_copy, kind->state, kind->state_size);
	loop_init(&feed.loop, step, &feed);

	/* If this ends the program, none of the input has been taken from whoever reads it next. */
	if (!options->value[OPTION_WAIT])
		uplink_begin_step(&feed.uplink);
	input_start(&feed.input);
	feed.on_input = loop_watch(&feed.loop, feed.input.event_fd, EV_READ, on_input, &feed);
	loop_run(&feed.loop);

	uplink_disconnect(&feed.uplink);
	event_free(feed.on_input);
	loop_finish(&feed.loop);
	return EXIT_SUCCESS;
}
