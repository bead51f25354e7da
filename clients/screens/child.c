#include "clients/screens/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/lib/allocate.h"
#include "common/clock.h"
#include "common/words.h"

#define LINE_VARIABLE "LCDMUX_LINE="

/*
 * A command that floods us is read at this pace, and its full pipe holds it back. A new one begins
 * with such a pause too: most have ended by then, and so wake us only once.
 */
enum { READ_MAX = 65536, FLOOD_BYTES = 4096 };
#define FLOOD_PAUSE (20 * MILLISECOND)

struct child {
	LIST_ENTRY(child) link;
	struct children *all;
	struct child_request request;
	struct pipe_end {
		struct child *child;
		struct event *event; /* NULL once it is closed */
		int fd;
	} ends[KEEPER_ENDS];
	char complaint[CHILD_COMPLAINT_MAX + 1];
};

static void close_end(struct pipe_end *end)
{
	if (end->event)
		event_free(end->event);
	if (end->fd >= 0)
		close(end->fd);
	end->event = NULL;
	end->fd = -1;
}

void child_destroy(struct child *child)
{
	for (int i = 0; i < KEEPER_ENDS; i++)
		close_end(&child->ends[i]);
	LIST_REMOVE(child, link);
	free(child);
}

/* Returns how many bytes there were. */
static size_t read_end(struct pipe_end *end)
{
	static char bytes[READ_MAX + 1];
	struct child *child = end->child;
	ssize_t count = end->fd < 0 ? 0 : read(end->fd, bytes, READ_MAX);

	if (count == 0)
		close_end(end);
	if (count <= 0)
		return 0;
	bytes[count] = '\0';
	if (end == &child->ends[KEEPER_ERRORS])
		words_append(child->complaint, sizeof child->complaint, "%.*s", CHILD_COMPLAINT_MAX,
			     bytes);
	else if (child->request.on_output)
		child->request.on_output(child->request.context, bytes, (size_t)count);
	return (size_t)count;
}

static void on_readable(evutil_socket_t fd, short what, void *context);

/* Waits for the pipe, or else only for a time. */
static void wait_for(struct pipe_end *end, bool pauses)
{
	struct timeval pause = clock_timeval(FLOOD_PAUSE);

	event_del(end->event);
	event_assign(end->event, end->child->all->base, pauses ? -1 : end->fd,
		     pauses ? 0 : EV_READ | EV_PERSIST, on_readable, end);
	event_add(end->event, pauses ? &pause : NULL);
}

static void on_readable(evutil_socket_t fd UNUSED, short what, void *context)
{
	struct pipe_end *end = context;
	bool is_flood = read_end(end) >= FLOOD_BYTES;

	if (end->event && (is_flood || what & EV_TIMEOUT))
		wait_for(end, is_flood);
}

/* A pipe may hold more than one read takes. What is written after this moment does not count. */
static void drain(struct pipe_end *end)
{
	int left = 0;

	ioctl(end->fd, FIONREAD, &left);
	for (size_t count = 1; left > 0 && count; left -= (int)count)
		count = read_end(end);
}

/* A keeper that could not start the shell, or was killed, sends no status. */
static void on_leash(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct child *child = context;
	int wait_status = SIGKILL;
	bool has_keeper = read(fd, &wait_status, sizeof wait_status) == sizeof wait_status;

	drain(&child->ends[KEEPER_OUTPUT]);
	drain(&child->ends[KEEPER_ERRORS]);
	if (child->request.on_end)
		child->request.on_end(child->request.context, wait_status, child->complaint);
	child->request.on_output = NULL;
	child->request.on_end = NULL;
	if (!has_keeper || !child->request.may_linger)
		child_destroy(child);
}

void children_init(struct children *children, struct event_base *base)
{
	*children = (struct children){ .base = base };
	/* The kernel then reaps the keepers. */
	signal(SIGCHLD, SIG_IGN);
}

int children_count_lingering(const struct children *children)
{
	const struct child *child;
	int count = 0;

	LIST_FOREACH(child, &children->list, link)
		if (child->request.may_linger)
			count++;
	return count;
}

void children_finish(struct children *children)
{
	/* One that is stuck in the kernel, or that we may not kill, is waited for no longer. */
	int64_t deadline = clock_now() + SECOND / 2;

	for (struct child *child = LIST_FIRST(&children->list), *next; child; child = next) {
		next = LIST_NEXT(child, link);
		child_destroy(child);
	}
	while (waitpid(-1, NULL, WNOHANG) >= 0 && clock_now() < deadline)
		clock_wait_until(clock_now() + 2 * MILLISECOND);
}

/* Ours, with the line in its variable. The variable, if there is one, is the first; free both. */
static char **make_environment(const char *line)
{
	int count = 0;

	while (environ[count])
		count++;

	char **variables = allocate((size_t)count + 2, sizeof *variables), **next = variables;
	if (line) {
		*next = allocate(strlen(LINE_VARIABLE) + strlen(line) + 1, 1);
		sprintf(*next++, LINE_VARIABLE "%s", line);
	}
	for (int i = 0; i < count; i++)
		if (strncmp(environ[i], LINE_VARIABLE, strlen(LINE_VARIABLE)) != 0)
			*next++ = environ[i];
	return variables;
}

/* Returns 0, or the number of an error. */
static int open_ends(struct child *child, int its_ends[KEEPER_ENDS])
{
	struct event_base *base = child->all->base;

	for (int i = 0; i < KEEPER_ENDS; i++) {
		struct pipe_end *end = &child->ends[i];
		int pair[2];

		if (i == KEEPER_LEASH ? socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair)
				      : pipe2(pair, O_CLOEXEC))
			return errno;
		end->fd = pair[0];
		its_ends[i] = pair[1];
		fcntl(end->fd, F_SETFL, O_NONBLOCK);
		end->event = event_new(base, end->fd, EV_READ | EV_PERSIST, on_leash, child);
		if (!end->event)
			return ENOMEM;
		if (i == KEEPER_LEASH)
			event_add(end->event, NULL);
		else
			wait_for(end, true);
	}
	return 0;
}

struct child *child_start(struct children *children, const struct child_request *request,
			  struct error *error)
{
	struct child *child = allocate(1, sizeof *child);
	char **environment = make_environment(request->line);
	struct keeper_request keeper = { .command = request->command,
					 .environment = environment,
					 .may_linger = request->may_linger,
					 .ends = { -1, -1, -1 } };

	*child = (struct child){ .all = children, .request = *request };
	for (int i = 0; i < KEEPER_ENDS; i++)
		child->ends[i] = (struct pipe_end){ .child = child, .fd = -1 };
	LIST_INSERT_HEAD(&children->list, child, link);

	int failure = open_ends(child, keeper.ends);
	if (!failure)
		failure = keeper_start(&keeper);
	for (int i = 0; i < KEEPER_ENDS; i++)
		if (keeper.ends[i] >= 0)
			close(keeper.ends[i]);
	if (request->line)
		free(environment[0]);
	free(environment);
	if (!failure)
		return child;
	child_destroy(child);
	return fail_null(error, "cannot run sh: %s", strerror(failure));
}

/* A process that we may not kill still dies of the closed pipe, when it next writes. */
void child_kill(struct child *child)
{
	shutdown(child->ends[KEEPER_LEASH].fd, SHUT_WR);
	close_end(&child->ends[KEEPER_OUTPUT]);
}

const char *child_complaint(const struct child *child)
{
	return child->complaint;
}

void child_add_complaint(struct error *text, const char *complaint)
{
	complaint += strspn(complaint, " \t\r\n");
	if (*complaint)
		words_append(text->text, sizeof text->text, ": %.*s",
			     (int)MIN(strcspn(complaint, "\r\n"), CHILD_COMPLAINT_MAX), complaint);
}

void child_describe_end(int wait_status, const char *complaint, struct error *text)
{
	if (WIFSIGNALED(wait_status))
		error_set(text, "ended by signal %d", WTERMSIG(wait_status));
	else
		error_set(text, "exit status %d", WEXITSTATUS(wait_status));
	child_add_complaint(text, complaint);
}
