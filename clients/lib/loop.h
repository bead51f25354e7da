/* The event loop of a subcommand that keeps running. Whatever happens, it then takes one step. */
#pragma once

#include <event2/event.h>

#include "common/clock.h"
#include "common/macros.h"

/* It must stay at its address. */
struct loop {
	struct event_base *base;
	struct event *timer;
	int64_t (*step)(void *context); /* returns when it needs the next, or NEVER */
	void *context;

	struct event *on_interrupt, *on_termination;
	bool is_interrupted;
};

/* Here and below, a lack of memory ends the program. */
void loop_init(struct loop *loop, int64_t (*step)(void *context), void *context);
void loop_finish(struct loop *loop);

/* SIGINT and SIGTERM then stop the loop, and not the program. */
void loop_stop_at_signals(struct loop *loop);

void loop_run(struct loop *loop);
void loop_stop(struct loop *loop);

/* Within a step it does nothing, as that step says when the next is. */
void loop_step_now(struct loop *loop);

/* An event that stays added. */
struct event *loop_watch(struct loop *loop, int fd, short what, event_callback_fn callback,
			 void *context);
