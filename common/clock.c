#include "common/clock.h"

#include "common/macros.h"

/* A wait this short is over before the scheduler could switch away and back. */
#define SPIN_LIMIT (10 * MICROSECOND)

int64_t clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * SECOND + now.tv_nsec;
}

void clock_wait_until(int64_t deadline)
{
	struct timespec until = clock_timespec(deadline);

	for (int64_t left = deadline - clock_now(); left > 0; left = deadline - clock_now())
		if (left > SPIN_LIMIT)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

int clock_milliseconds_until(int64_t deadline)
{
	int64_t left = deadline - clock_now();

	return left > 0 ? (int)MIN(left / MILLISECOND + 1, INT32_MAX) : 0;
}

struct timespec clock_timespec(int64_t time)
{
	return (struct timespec){ (time_t)(time / SECOND), (long)(time % SECOND) };
}

struct timeval clock_timeval(int64_t delay)
{
	int64_t microseconds = delay > 0 ? (delay + MICROSECOND - 1) / MICROSECOND : 0;

	return (struct timeval){ (time_t)(microseconds / 1000000),
				 (suseconds_t)(microseconds % 1000000) };
}
