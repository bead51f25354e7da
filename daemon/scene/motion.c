#include "daemon/scene/motion.h"

bool motion_moves(const struct motion *motion)
{
	return motion->range > 0 && motion->speed;
}

static int64_t ticks_per_step(const struct motion *motion)
{
	return MAX(motion->speed, 1);
}

static int64_t stride(const struct motion *motion)
{
	return CLAMP(-(int64_t)motion->speed, 1, MAX(motion->window, 1));
}

/*
 * A leg of a bounce leaves the last, partial stride to the turn, as LCDd's does. It counts that
 * stride only where the turn would otherwise jump over some of the content.
 */
static int64_t steps_per_leg(const struct motion *motion)
{
	int64_t steps = MAX((motion->range + INT64_C(1)) / stride(motion), 1);

	if (motion->range - (steps - 1) * stride(motion) > motion->window)
		steps++;
	return steps + motion->pause;
}

static int64_t steps_per_period(const struct motion *motion)
{
	if (motion->kind == MOTION_BOUNCE)
		return 2 * steps_per_leg(motion);
	if (motion->kind == MOTION_LOOP)
		return (int64_t)motion->range + motion->pause;
	return (motion->range + stride(motion) - 1) / stride(motion) + 1;
}

int motion_offset(const struct motion *motion, int64_t ticks)
{
	if (!motion_moves(motion) || ticks < 0)
		return 0;
	int64_t step = ticks / ticks_per_step(motion) % steps_per_period(motion);

	if (motion->kind == MOTION_LOOP)
		return (int)(MAX(step - motion->pause, 0) * stride(motion) % motion->range);
	if (motion->kind == MOTION_REWIND)
		return (int)MIN(step * stride(motion), motion->range);
	int64_t gone = MAX(step % steps_per_leg(motion) - motion->pause, 0) * stride(motion);
	return (int)(step < steps_per_leg(motion) ? gone : motion->range - gone);
}

int64_t motion_next_step(const struct motion *motion, int64_t ticks)
{
	return (MAX(ticks, 0) / ticks_per_step(motion) + 1) * ticks_per_step(motion);
}

int64_t motion_end(const struct motion *motion)
{
	int64_t steps = steps_per_period(motion) - 1;

	if (motion->kind == MOTION_BOUNCE)
		steps = steps_per_leg(motion);
	else if (motion->kind == MOTION_LOOP)
		steps = motion->pause +
			(motion->range - motion->window + stride(motion) - 1) / stride(motion);
	return steps * ticks_per_step(motion);
}

int64_t motion_period(const struct motion *motion)
{
	int64_t steps = steps_per_period(motion);

	return steps > INT64_MAX / ticks_per_step(motion) ? INT64_MAX
							  : steps * ticks_per_step(motion);
}
