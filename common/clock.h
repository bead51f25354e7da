/* Time is int64_t nanoseconds on the monotonic clock, everywhere. */
#pragma once

#include <stdint.h>
#include <sys/time.h>
#include <time.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define NEVER INT64_MAX

int64_t clock_now(void);

/* Returns no sooner than the deadline. */
void clock_wait_until(int64_t deadline);

/* A time-out for poll(): rounded up, and never negative. */
int clock_milliseconds_until(int64_t deadline);

struct timespec clock_timespec(int64_t time);

/* A delay for libevent: rounded up, and never negative. */
struct timeval clock_timeval(int64_t delay);
