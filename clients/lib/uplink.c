#include "clients/lib/uplink.h"

/* Quick enough for a restart to go unnoticed, and no load while the daemon is down. */
#define ATTEMPT_SPACING (SECOND / 2)

bool uplink_is_up(const struct uplink *uplink)
{
	return uplink->on_input;
}

bool uplink_is_ready(const struct uplink *uplink)
{
	return uplink_is_up(uplink) && !uplink->channel.unanswered && !uplink->channel.lost;
}

void uplink_disconnect(struct uplink *uplink)
{
	if (!uplink_is_up(uplink))
		return;
	if (uplink->on_down)
		uplink->on_down(uplink->context);
	event_free(uplink->on_input);
	uplink->on_input = NULL;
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
	if (!uplink_is_up(uplink) || !uplink->channel.lost)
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

static void try_to_connect(struct uplink *uplink)
{
	struct channel *channel = &uplink->channel;
	struct error error;

	uplink->next_attempt = clock_now() + ATTEMPT_SPACING;
	if (!finder_open(channel, uplink->options, uplink->policy, &error)) {
		log_outage(uplink, error.text);
		return;
	}
	if (uplink->has_tried || !uplink->ends_at_first_refusal)
		channel->on_refusal = REFUSAL_IS_LOSS;
	if (!channel_greet(channel, uplink->name) || !channel_sync(channel)) {
		log_outage(uplink, channel_loss_reason(channel));
		channel_close(channel);
		return;
	}
	uplink->on_input = loop_watch(uplink->loop, channel->fd, EV_READ, on_input, uplink);
	uplink->on_up(uplink->context);
	if (!channel->lost)
		uplink->has_logged_outage = false;
	drop_if_lost(uplink);
}

static bool has_unread_line(const struct uplink *uplink)
{
	return uplink_is_up(uplink) && channel_has_line(&uplink->channel);
}

void uplink_begin_step(struct uplink *uplink)
{
	if (has_unread_line(uplink))
		channel_listen(&uplink->channel, 0);
	drop_if_lost(uplink);
	if (!uplink_is_up(uplink) && clock_now() >= uplink->next_attempt)
		try_to_connect(uplink);
	uplink->has_tried = true;
}

/* A step that has waited for a reply may have read further lines with it. */
int64_t uplink_end_step(struct uplink *uplink)
{
	drop_if_lost(uplink);
	if (!uplink_is_up(uplink))
		return uplink->next_attempt;
	channel_flush(&uplink->channel);
	return has_unread_line(uplink) ? 0 : NEVER;
}
