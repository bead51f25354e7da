/* Reads a file or a built-in value in a thread, where that may block for any length of time. */
#pragma once

#include <event2/event.h>
#include <sys/queue.h>

#include "clients/screens/config.h"

/* Of a file, and of a command's output. */
enum { JOB_TEXT_MAX = 256 * 1024 };

struct jobs {
	struct event *on_done;
	int pipe[2];
};

/* The thread has only this, so the job can outlive the file that asked for it. */
struct job {
	const struct built_in *built_in; /* or else */
	char *path;
	struct built_in_state state;
	int64_t deadline;

	/* It is called in the event loop, unless it has been set to NULL. The job is then freed. */
	void (*on_end)(void *context, const struct job *job);
	void *context;

	char *text; /* NULL after a failure */
	size_t length;
	bool has_age;
	int64_t age; /* since the file was last written */
	struct error error;
	int done_fd;
	LIST_ENTRY(job) link;
};

bool jobs_init(struct jobs *jobs, struct event_base *base, struct error *error);

/* A thread that is still stuck ends with the process. */
void jobs_finish(struct jobs *jobs);

/* The first two groups of the request are set. Its path is copied. */
struct job *job_start(struct jobs *jobs, const struct job *request, struct error *error);

/* Adds bytes to a text from malloc(), without their NULs. False if that would be over the limit. */
bool job_add_bytes(char **text, size_t *length, const char *bytes, size_t count);
