#include "clients/screens/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/allocate.h"
#include "common/clock.h"
#include "common/words.h"

#define LINE_VARIABLE "LCDMUX_LINE="

/*
 * A command that floods us is read at this pace, and its full pipe holds it back. A new one begins
 * with such a pause too: most have ended by then, and so wake us only once.
 */
enum { READ_MAX = 65536, FLOOD_BYTES = 4096 };
#define FLOOD_PAUSE (20 * MILLISECOND)

/* Above the descriptors that shell scripts use. */
enum { LIFELINE_FD_MIN = 19 };

enum { OUTPUT, ERRORS, LIFELINE, PIPES };

struct child {
	LIST_ENTRY(child) link;
	struct children *all;
	struct child_request request;
	pid_t pid;
	bool has_ended;
	struct pipe_end {
		struct child *child;
		struct event *event; /* NULL once it is closed */
		int fd;
	} ends[PIPES];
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

static void destroy(struct child *child)
{
	for (int i = 0; i < PIPES; i++)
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
	if (end == &child->ends[ERRORS])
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

/* The writing end of a pipe turns readable when no process has the other end any more. */
static void on_group_gone(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct child *child = context;

	child->all->lingering--;
	destroy(child);
}

static void end_child(struct child *child, int wait_status)
{
	struct pipe_end *lifeline = &child->ends[LIFELINE];

	if (!child->request.may_linger)
		kill(-child->pid, SIGKILL);
	read_end(&child->ends[OUTPUT]);
	read_end(&child->ends[ERRORS]);
	child->has_ended = true;
	if (child->request.on_end)
		child->request.on_end(child->request.context, wait_status, child->complaint);
	child_abandon(child);
	if (child->request.may_linger)
		lifeline->event =
			event_new(child->all->base, lifeline->fd, EV_READ, on_group_gone, child);
	if (lifeline->event && event_add(lifeline->event, NULL) == 0)
		child->all->lingering++;
	else
		destroy(child);
}

static struct child *find_running(const struct children *children, pid_t pid)
{
	struct child *child;

	LIST_FOREACH(child, &children->list, link)
		if (child->pid == pid && !child->has_ended)
			return child;
	return NULL;
}

/* Orphans of our children come to us too, so that none stays a zombie. False if none had ended. */
static bool reap_one(struct children *children)
{
	int status;
	pid_t pid = waitpid(-1, &status, WNOHANG);
	struct child *child = pid > 0 ? find_running(children, pid) : NULL;

	if (child)
		end_child(child, status);
	return pid > 0;
}

static void on_signal(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct signalfd_siginfo ignored;

	if (read(fd, &ignored, sizeof ignored) < 0)
		return;
	while (reap_one(context))
		continue;
}

/* The signal comes through a descriptor, so that it never breaks off a wait for the daemon. */
bool children_init(struct children *children, struct event_base *base, struct error *error)
{
	sigset_t signals;

	*children = (struct children){ .base = base };
	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	prctl(PR_SET_CHILD_SUBREAPER, 1);

	int fd = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
	if (fd < 0)
		return fail(error, "cannot watch commands: %s", strerror(errno));
	children->on_signal = event_new(base, fd, EV_READ | EV_PERSIST, on_signal, children);
	if (!children->on_signal || event_add(children->on_signal, NULL) < 0)
		return fail(error, "out of memory");
	return true;
}

void children_finish(struct children *children)
{
	/* One that is stuck in the kernel, or has left its group, is not waited for any longer. */
	int64_t deadline = clock_now() + SECOND / 2;

	for (struct child *child = LIST_FIRST(&children->list), *next; child; child = next) {
		next = LIST_NEXT(child, link);
		kill(-child->pid, SIGKILL);
		destroy(child);
	}
	for (pid_t pid; (pid = waitpid(-1, NULL, WNOHANG)) >= 0 && clock_now() < deadline;)
		if (!pid)
			clock_wait_until(clock_now() + 2 * MILLISECOND);
	close(event_get_fd(children->on_signal));
	event_free(children->on_signal);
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

/*
 * We hold the writing end of the lifeline, and never write. If we die, even of SIGKILL, that end
 * closes, and the kernel then sends this signal to the owner of the reading end: see fcntl(2).
 */
static void tie_to_parent(int reading_end)
{
	fcntl(reading_end, F_SETOWN, -getpid());
	fcntl(reading_end, F_SETSIG, SIGKILL);
	fcntl(reading_end, F_SETFL, O_ASYNC);
	fcntl(reading_end, F_DUPFD, LIFELINE_FD_MIN);
}

/* It shares our memory until the exec, so it makes only system calls. */
_Noreturn static void become_shell(char *const *argv, char *const *environment,
				   const int its_ends[PIPES])
{
	sigset_t no_signals;

	setpgid(0, 0);
	tie_to_parent(its_ends[LIFELINE]);
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
	dup2(its_ends[OUTPUT], STDOUT_FILENO);
	dup2(its_ends[ERRORS], STDERR_FILENO);
	signal(SIGPIPE, SIG_DFL);
	sigemptyset(&no_signals);
	sigprocmask(SIG_SETMASK, &no_signals, NULL);
	execve("/bin/sh", argv, environment);
	_exit(CHILD_NOT_FOUND);
}

/*
 * Returns 0, or the number of an error. posix_spawn() could not tie the child to us before it runs,
 * and maps a stack each time, which took a tenth of all our CPU time.
 */
static int spawn(struct child *child, const int its_ends[PIPES])
{
	char *const argv[] = { "sh", "-c", (char *)child->request.command, NULL };
	char **environment = make_environment(child->request.line);
	pid_t pid = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */

	if (pid == 0)
		become_shell(argv, environment, its_ends); /* NOLINT(clang-analyzer-unix.Vfork) */

	int failure = pid < 0 ? errno : 0;
	child->pid = pid;
	if (child->request.line)
		free(environment[0]);
	free(environment);
	return failure;
}

/* Returns 0, or the number of an error. */
static int open_pipes(struct child *child, int its_ends[PIPES])
{
	for (int i = 0; i < PIPES; i++) {
		struct pipe_end *end = &child->ends[i];
		int pair[2], ours = i == LIFELINE ? 1 : 0;

		if (pipe2(pair, O_CLOEXEC) < 0)
			return errno;
		end->fd = pair[ours];
		its_ends[i] = pair[1 - ours];
		if (i == LIFELINE)
			continue;
		fcntl(end->fd, F_SETFL, O_NONBLOCK);
		end->event = event_new(child->all->base, end->fd, EV_READ | EV_PERSIST, on_readable,
				       end);
		if (!end->event)
			return ENOMEM;
		wait_for(end, true);
	}
	return 0;
}

struct child *child_start(struct children *children, const struct child_request *request,
			  struct error *error)
{
	struct child *child = allocate(1, sizeof *child);
	int its_ends[PIPES] = { -1, -1, -1 };

	*child = (struct child){ .all = children, .request = *request };
	for (int i = 0; i < PIPES; i++)
		child->ends[i] = (struct pipe_end){ .child = child, .fd = -1 };
	LIST_INSERT_HEAD(&children->list, child, link);

	int failure = open_pipes(child, its_ends);
	if (!failure)
		failure = spawn(child, its_ends);
	for (int i = 0; i < PIPES; i++)
		if (its_ends[i] >= 0)
			close(its_ends[i]);
	if (!failure)
		return child;
	destroy(child);
	return fail_null(error, "cannot run sh: %s", strerror(failure));
}

void child_kill(struct child *child)
{
	kill(-child->pid, SIGKILL);
}

void child_abandon(struct child *child)
{
	child->request.on_output = NULL;
	child->request.on_end = NULL;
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
			     (int)strcspn(complaint, "\r\n"), complaint);
}

void child_describe_end(int wait_status, const char *complaint, struct error *text)
{
	if (WIFSIGNALED(wait_status))
		error_set(text, "ended by signal %d", WTERMSIG(wait_status));
	else
		error_set(text, "exit status %d", WEXITSTATUS(wait_status));
	child_add_complaint(text, complaint);
}
