#include "clients/run/relay.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>

static void on_up(void *context)
{
	struct relay *relay = context;
	struct channel *channel = &relay->uplink.channel;

	free(relay->mirror.last_sent);
	relay->mirror = (struct mirror){ 0 };
	relay->awaits_facts = true;
	channel->on_refusal = REFUSAL_IS_NOTED;
	channel_send(channel, NULL, "panel");
	channel->excused = channel->sent;
}

static void on_down(void *context)
{
	struct relay *relay = context;

	pthread_mutex_lock(&relay->lock);
	if (relay->has_picture)
		relay->state = RELAY_PENDING;
	pthread_mutex_unlock(&relay->lock);
}

/* The next two are called under the lock, and neither waits. */
static void take_facts(struct relay *relay)
{
	mirror_read_facts(&relay->facts, &relay->uplink.channel);
	relay->has_facts = true;
	relay->awaits_facts = false;
	relay->is_unsent = relay->has_picture;
}

static void send_picture(struct relay *relay)
{
	struct channel *channel = &relay->uplink.channel;
	bool is_new =
		relay->is_unsent && mirror_show(&relay->mirror, channel, &relay->facts,
						&relay->picture, relay->name, relay->priority);

	relay->is_unsent = false;
	if (is_new && channel->is_control)
		channel_send_words(channel, (const char *const[]){ relay->name, relay->run, NULL },
				   "leave");
	if (is_new)
		return;
	if (!relay->has_picture || relay->mirror.is_blank)
		relay->state = RELAY_NOT_NEEDED;
	else
		relay->state =
			channel->is_control && !*channel->refusal.text ? RELAY_KEPT : RELAY_SHOWN;
	pthread_cond_signal(&relay->settled);
}

static int64_t step(void *context)
{
	struct relay *relay = context;
	const struct channel *channel = &relay->uplink.channel;

	uplink_begin_step(&relay->uplink);
	if (!uplink_is_ready(&relay->uplink))
		return uplink_end_step(&relay->uplink);
	if (*channel->refusal.text && !relay->has_told_refusal) {
		tell_user("%s", channel->refusal.text);
		relay->has_told_refusal = true;
	}
	pthread_mutex_lock(&relay->lock);
	if (relay->awaits_facts)
		take_facts(relay);
	send_picture(relay);
	pthread_mutex_unlock(&relay->lock);
	return uplink_end_step(&relay->uplink);
}

static void on_wake(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct relay *relay = context;
	eventfd_t count;

	eventfd_read(fd, &count);
	loop_step_now(&relay->loop);
}

void relay_connect(struct relay *relay, const struct options *options)
{
	struct channel *channel = &relay->uplink.channel;

	relay->state = RELAY_NOT_NEEDED;
	pthread_condattr_t monotonic;
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&relay->settled, &monotonic);
	pthread_mutex_init(&relay->lock, NULL);
	relay->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (relay->wake_fd < 0)
		quit(EXIT_FAILURE, "eventfd: %s", strerror(errno));
	loop_init(&relay->loop, step, relay);
	loop_watch(&relay->loop, relay->wake_fd, EV_READ, on_wake, relay);
	relay->uplink = (struct uplink){ .loop = &relay->loop,
					 .options = options,
					 .policy = FIND_CONTROL_OR_PORT,
					 .name = relay->name,
					 .meanwhile = UPLINK_WAITS,
					 .ends_at_first_refusal = !options->value[OPTION_WAIT],
					 .on_up = on_up,
					 .on_down = on_down,
					 .context = relay };
	uplink_begin_step(&relay->uplink);
	if (uplink_is_up(&relay->uplink) && channel_sync(channel))
		take_facts(relay);
}

static void *run_thread(void *context)
{
	struct relay *relay = context;

	loop_run(&relay->loop);
	return NULL;
}

void relay_start(struct relay *relay)
{
	pthread_t thread;
	int error = pthread_create(&thread, NULL, run_thread, relay);

	if (error)
		quit(EXIT_FAILURE, "cannot start a thread: %s", strerror(error));
	pthread_detach(thread);
}

bool relay_get_facts(struct relay *relay, struct panel_facts *facts)
{
	pthread_mutex_lock(&relay->lock);
	bool has_facts = relay->has_facts;
	*facts = relay->facts;
	pthread_mutex_unlock(&relay->lock);
	return has_facts;
}

void relay_show(struct relay *relay, const struct virtual_lcd_picture *picture)
{
	pthread_mutex_lock(&relay->lock);
	relay->picture = *picture;
	relay->has_picture = relay->is_unsent = true;
	relay->state = RELAY_PENDING;
	pthread_mutex_unlock(&relay->lock);
	eventfd_write(relay->wake_fd, 1);
}

enum relay_state relay_await(struct relay *relay, int64_t deadline)
{
	struct timespec until = clock_timespec(deadline);

	pthread_mutex_lock(&relay->lock);
	while (relay->state == RELAY_PENDING && clock_now() < deadline) {
		if (deadline == NEVER)
			pthread_cond_wait(&relay->settled, &relay->lock);
		else
			pthread_cond_timedwait(&relay->settled, &relay->lock, &until);
	}

	enum relay_state state = relay->state;
	pthread_mutex_unlock(&relay->lock);
	return state;
}
