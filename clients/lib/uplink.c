#include "clients/lib/uplink.h"

/* Quick enough for a restart to go unnoticed, and no load while the daemon is down. */
#define ATTEMPT_SPACING (SECOND / 2)

bool uplink_is_up(const struct uplink *uplink)
{
	return uplink->state == UPLINK_UP;
}

bool uplink_is_ready(const struct uplink *uplink)
{
	return uplink_is_up(uplink) && !uplink->channel.unanswered && !uplink->channel.lost;
}

void uplink_disconnect(struct uplink *uplink)
{
	if (uplink->state == UPLINK_DOWN)
		return;
	if (uplink_is_up(uplink) && uplink->on_down)
		uplink->on_down(uplink->context);
	event_free(uplink->on_input);
	uplink->state = UPLINK_DOWN;
	channel_close(&uplink->channel);
}

static void log_outage(struct uplink *uplink, const char *reason)
{
	if (!uplink->has_tried && !uplink->options->value[OPTION_WAIT])
		quit(EXIT_NO_DAEMON, "%s", reason);
	if (!uplink->has_logged_outage)
		tell_user("%s; lcdmux %s", reason, uplink->meanwhile);
	uplink->has_logged_outage = true;
}

static void drop_if_lost(struct uplink *uplink)
{
	if (uplink->state == UPLINK_DOWN || !uplink->channel.lost)
		return;
	log_outage(uplink, channel_loss_reason(&uplink->channel));
	uplink_disconnect(uplink);
}

static void on_input(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct uplink *uplink = context;

	channel_listen(&uplink->channel, 0);
	loop_step_now(uplink->loop);
}

/* When the state ends by itself. */
static int64_t deadline_of(const struct uplink *uplink)
{
	if (uplink->state == UPLINK_DOWN)
		return uplink->has_tried ? uplink->tried_at + ATTEMPT_SPACING : 0;
	return uplink_is_up(uplink) ? NEVER : uplink->tried_at + CHANNEL_TIMEOUT_MS * MILLISECOND;
}

/* Only the first attempt waits for the greeting, as it decides whether the program goes on. */
static void try_to_connect(struct uplink *uplink)
{
	struct channel *channel = &uplink->channel;
	struct error error;

	uplink->tried_at = clock_now();
	if (!finder_open(channel, uplink->options, uplink->policy, &error)) {
		log_outage(uplink, error.text);
		return;
	}
	if (uplink->has_tried || !uplink->ends_at_first_refusal)
		channel->on_refusal = REFUSAL_IS_LOSS;
	uplink->state = UPLINK_GREETING;
	uplink->on_input = loop_watch(uplink->loop, channel->fd, EV_READ, on_input, uplink);
	channel_say_hello(channel, uplink->name);
	if (!uplink->has_tried)
		channel_sync(channel);
}

static void follow_greeting(struct uplink *uplink)
{
	struct channel *channel = &uplink->channel;

	if (channel->unanswered && clock_now() >= deadline_of(uplink))
		channel->lost = true;
	if (channel->unanswered || channel->lost)
		return;
	uplink->state = UPLINK_UP;
	uplink->on_up(uplink->context);
	if (!channel->lost)
		uplink->has_logged_outage = false;
}

static bool has_unread_line(const struct uplink *uplink)
{
	return uplink->state != UPLINK_DOWN && channel_has_line(&uplink->channel);
}

void uplink_begin_step(struct uplink *uplink)
{
	if (has_unread_line(uplink))
		channel_listen(&uplink->channel, 0);
	if (uplink->state == UPLINK_DOWN && clock_now() >= deadline_of(uplink))
		try_to_connect(uplink);
	if (uplink->state == UPLINK_GREETING)
		follow_greeting(uplink);
	drop_if_lost(uplink);
	uplink->has_tried = true;
}

/* A step that has waited for a reply may have read further lines with it. */
int64_t uplink_end_step(struct uplink *uplink)
{
	drop_if_lost(uplink);
	if (uplink->state != UPLINK_DOWN)
		channel_flush(&uplink->channel);
	return has_unread_line(uplink) ? 0 : deadline_of(uplink);
}
