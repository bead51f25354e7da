#include "clients/screens/wall_clock.h"

#include <sys/timerfd.h>

/* This timer never runs out, but is cancelled when the clock is set, as on a Pi soon after boot. */
static void await_setting(int fd)
{
	struct itimerspec never = { .it_value.tv_sec =
					    sizeof(time_t) > 4 ? UINT32_MAX : INT32_MAX };

	timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL);
}

static void on_setting(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct wall_clock *clock = context;

	await_setting(fd);
	clock->was_set = true;
	loop_step_now(clock->loop);
}

void wall_clock_init(struct wall_clock *clock, struct loop *loop)
{
	int fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);

	*clock = (struct wall_clock){ .loop = loop };
	clock->on_setting = loop_watch(loop, fd, EV_READ, on_setting, clock);
	await_setting(fd);
}

void wall_clock_finish(struct wall_clock *clock)
{
	event_free(clock->on_setting);
}

/* The monotonic clock is read last, so that no step is planned for just before its second. */
int64_t wall_clock_read(struct wall_clock *clock)
{
	struct timespec wall;

	clock_gettime(CLOCK_REALTIME, &wall);

	int64_t now = clock_now();
	clock->epoch = now - (wall.tv_sec * SECOND + wall.tv_nsec);
	/* localtime_r() does not look for a new time zone by itself. */
	if (wall.tv_sec / 60 != clock->time / 60)
		tzset();
	clock->time = wall.tv_sec;
	return now;
}

int64_t wall_clock_next(const struct wall_clock *clock, int64_t now, int64_t step)
{
	return step == NEVER ? NEVER : now + step - (now - clock->epoch) % step;
}
