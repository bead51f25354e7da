/* The time of day beside the monotonic clock. It notices when the clock or the time zone is set. */
#pragma once

#include "clients/lib/loop.h"

/* It must stay at its address. */
struct wall_clock {
	struct loop *loop;
	struct event *on_setting;
	bool was_set; /* for the caller to clear; that also brings a step of the loop */

	/* As last read. */
	time_t time;
	int64_t epoch; /* when the time of day was 0 */
};

void wall_clock_init(struct wall_clock *clock, struct loop *loop);
void wall_clock_finish(struct wall_clock *clock);

/* Returns the monotonic time of this reading. */
int64_t wall_clock_read(struct wall_clock *clock);

/* When the time of day is next a multiple of step. Both may be NEVER. */
int64_t wall_clock_next(const struct wall_clock *clock, int64_t now, int64_t step);
