/* The event loop, with its commands and threads. It outlasts a reload of the file. */
#pragma once

#include "clients/screens/child.h"
#include "clients/screens/job.h"

struct loop {
	struct event_base *base;
	struct children children;
	struct jobs jobs;
	struct event *step; /* does whatever follows from all that has happened */
	struct event *on_interrupt, *on_termination;
	bool is_interrupted;
};

/* It ends the program if it fails. SIGINT and SIGTERM make loop_run() return. */
void loop_init(struct loop *loop, event_callback_fn on_step, void *context);
void loop_run(struct loop *loop);
void loop_finish(struct loop *loop);

/* An event that stays added. It ends the program if there is no memory. */
struct event *loop_watch(struct loop *loop, int fd, short what, event_callback_fn callback,
			 void *context);

void loop_step_now(struct loop *loop);

/* It takes the place of any step that was asked for before. The time may be NEVER. */
void loop_step_at(struct loop *loop, int64_t time);
