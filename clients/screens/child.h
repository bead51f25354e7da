/* A shell command, and its pipes. Nothing that it starts outlives us. */
#pragma once

#include <event2/event.h>
#include <sys/queue.h>

#include "clients/screens/keeper.h"
#include "common/error.h"

enum { CHILD_COMPLAINT_MAX = 200 };

struct children {
	struct event_base *base;
	LIST_HEAD(, child) list;
};

struct child_request {
	const char *command;
	const char *line; /* for $LCDMUX_LINE, or NULL */
	bool may_linger;  /* what it leaves in the background may go on */

	/* Without the first, the output is thrown away. */
	void (*on_output)(void *context, char *bytes, size_t count);
	void (*on_end)(void *context, int wait_status, const char *complaint);
	void *context;
};

void children_init(struct children *children, struct event_base *base);

/* Those that may linger, and of which any process is left. */
int children_count_lingering(const struct children *children);

/* Ends them all, and waits for that. */
void children_finish(struct children *children);

/* The child is valid until on_end returns. complaint is the start of its standard error. */
struct child *child_start(struct children *children, const struct child_request *request,
			  struct error *error);

/* Both end all that it has started. After the first, on_end follows once that has gone. */
void child_kill(struct child *child);
void child_destroy(struct child *child);

/* As in "exit status 1: no such pool". */
void child_describe_end(int wait_status, const char *complaint, struct error *text);

/* What it has written to standard error so far. */
const char *child_complaint(const struct child *child);

/* Adds the first line of a complaint to a text. */
void child_add_complaint(struct error *text, const char *complaint);
