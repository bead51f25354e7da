/* Conveniences for libevent. */
#pragma once

#include <event2/buffer.h>
#include <event2/event.h>
#include <stdbool.h>

#include "common/clock.h"

/* Sets a timer to fire after a delay; NEVER cancels it. */
void events_arm(struct event *timer, int64_t delay);

/* NULL is allowed. */
void events_free(struct event *event);

/* Makes the first buffer a copy of the second, and says whether that was a change. */
bool events_copy_if_changed(struct evbuffer *copy, struct evbuffer *latest);
