/* How far something has scrolled after so many ticks. */
#pragma once

#include "common/macros.h"

struct motion {
	enum {
		MOTION_BOUNCE, /* from 0 to range, and back */
		MOTION_LOOP,   /* round and round a ring of range */
		MOTION_REWIND, /* from 0 to range, then from 0 again */
	} kind;
	int range;
	int speed;  /* N > 0: a step every N ticks. N < 0: -N steps a tick. 0: still. */
	int window; /* no step is longer, so that at any speed all of the content is seen */
	int pause;  /* steps of rest before each leg of a bounce, or each round of a loop */
};

bool motion_moves(const struct motion *motion);

/* Before tick 0 it is at its start. */
int motion_offset(const struct motion *motion, int64_t ticks);

/* These three are for a motion that moves. */
int64_t motion_next_step(const struct motion *motion, int64_t ticks);

/* The tick by which the end of the content has come into view. */
int64_t motion_end(const struct motion *motion);

/* The ticks after which it repeats. */
int64_t motion_period(const struct motion *motion);
