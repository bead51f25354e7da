#include "clients/lib/loop.h"

#include <signal.h>

#include "clients/lib/options.h"

struct event *loop_watch(struct loop *loop, int fd, short what, event_callback_fn callback,
			 void *context)
{
	struct event *event =
		event_new(loop->base, fd, (short)(what | EV_PERSIST), callback, context);

	if (!event || event_add(event, NULL) < 0)
		quit(EXIT_FAILURE, "out of memory");
	return event;
}

static void on_end_signal(evutil_socket_t number UNUSED, short what UNUSED, void *context)
{
	struct loop *loop = context;

	loop->is_interrupted = true;
	loop_stop(loop);
}

/*
 * With few descriptors that come and go, poll() costs less than epoll. A coarse clock would wake us
 * just before a time, and then again.
 */
static struct event_base *create_base(void)
{
	struct event_config *config = event_config_new();

	if (!config)
		return NULL;
	event_config_avoid_method(config, "epoll");
	event_config_set_flag(config,
			      EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NO_CACHE_TIME);

	struct event_base *base = event_base_new_with_config(config);
	event_config_free(config);
	return base;
}

/* To add the timer, or to delete it, also takes back a step that was asked for meanwhile. */
static void on_timer(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct loop *loop = context;
	int64_t next = loop->step(loop->context);

	if (next == NEVER) {
		event_del(loop->timer);
		return;
	}

	struct timeval delay = clock_timeval(next - clock_now());
	event_add(loop->timer, &delay);
}

void loop_init(struct loop *loop, int64_t (*step)(void *context), void *context)
{
	*loop = (struct loop){ .base = create_base(), .step = step, .context = context };
	if (loop->base)
		loop->timer = evtimer_new(loop->base, on_timer, loop);
	if (!loop->timer)
		quit(EXIT_FAILURE, "out of memory");
}

void loop_finish(struct loop *loop)
{
	if (loop->on_interrupt) {
		event_free(loop->on_interrupt);
		event_free(loop->on_termination);
	}
	event_free(loop->timer);
	event_base_free(loop->base);
}

void loop_stop_at_signals(struct loop *loop)
{
	loop->on_interrupt = loop_watch(loop, SIGINT, EV_SIGNAL, on_end_signal, loop);
	loop->on_termination = loop_watch(loop, SIGTERM, EV_SIGNAL, on_end_signal, loop);
}

void loop_run(struct loop *loop)
{
	loop_step_now(loop);
	event_base_dispatch(loop->base);
}

void loop_stop(struct loop *loop)
{
	event_base_loopbreak(loop->base);
}

void loop_step_now(struct loop *loop)
{
	event_active(loop->timer, EV_TIMEOUT, 0);
}
