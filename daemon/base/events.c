#include "daemon/base/events.h"

#include <string.h>

void events_arm(struct event *timer, int64_t delay)
{
	if (delay == NEVER) {
		event_del(timer);
		return;
	}
	/* A client may ask for centuries, too long for a 32-bit time_t. Firing early is safe. */
	struct timeval after = clock_timeval(delay < 86400 * SECOND ? delay : 86400 * SECOND);
	event_add(timer, &after);
}

void events_free(struct event *event)
{
	if (event)
		event_free(event);
}

bool events_copy_if_changed(struct evbuffer *copy, struct evbuffer *latest)
{
	size_t length = evbuffer_get_length(latest);
	const unsigned char *new_bytes = evbuffer_pullup(latest, -1);
	const unsigned char *old_bytes = evbuffer_pullup(copy, -1);

	if (!new_bytes)
		return false;
	if (old_bytes && length == evbuffer_get_length(copy) &&
	    memcmp(old_bytes, new_bytes, length) == 0)
		return false;
	evbuffer_drain(copy, SIZE_MAX);
	return evbuffer_add(copy, new_bytes, length) == 0;
}
