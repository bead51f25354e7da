/* Reads standard input in a thread of its own, so that its writer never waits for the daemon. */
#pragma once

#include <pthread.h>

#include "clients/lib/escape.h"

/* The rest of a longer line is dropped. */
enum { INPUT_LINE_MAX = 512 };

struct input {
	void (*take_line)(void *context, const char *line); /* called under the lock */
	void *context;
	int event_fd; /* an eventfd: readable after new lines, and at the end */

	pthread_mutex_t lock;
	bool ended;
	int error; /* the errno that ended it, or 0 */

	/* The thread's own. */
	enum escape_state escape;
	size_t length;
	char line[INPUT_LINE_MAX +
		  2]; /* one more than is kept, to see if a cut splits a character */
};

/* Once take_line and context are set. Both must last until the program ends, as must input. */
void input_start(struct input *input);
