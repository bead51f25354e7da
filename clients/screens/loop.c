#include "clients/screens/loop.h"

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
	event_base_loopbreak(loop->base);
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

void loop_init(struct loop *loop, event_callback_fn on_step, void *context)
{
	struct error error;

	*loop = (struct loop){ .base = create_base() };
	if (loop->base)
		loop->step = evtimer_new(loop->base, on_step, context);
	if (!loop->step)
		quit(EXIT_FAILURE, "out of memory");
	children_init(&loop->children, loop->base);
	if (!jobs_init(&loop->jobs, loop->base, &error))
		quit(EXIT_FAILURE, "%s", error.text);
	loop->on_interrupt = loop_watch(loop, SIGINT, EV_SIGNAL, on_end_signal, loop);
	loop->on_termination = loop_watch(loop, SIGTERM, EV_SIGNAL, on_end_signal, loop);
}

void loop_run(struct loop *loop)
{
	loop_step_now(loop);
	event_base_dispatch(loop->base);
}

void loop_finish(struct loop *loop)
{
	children_finish(&loop->children);
	jobs_finish(&loop->jobs);
	event_free(loop->on_interrupt);
	event_free(loop->on_termination);
	event_free(loop->step);
	event_base_free(loop->base);
}

void loop_step_now(struct loop *loop)
{
	event_active(loop->step, EV_TIMEOUT, 0);
}

void loop_step_at(struct loop *loop, int64_t time)
{
	if (time == NEVER) {
		event_del(loop->step);
		return;
	}

	struct timeval delay = clock_timeval(time - clock_now());
	event_add(loop->step, &delay);
}
