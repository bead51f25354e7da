/* The keeper is a fork of a program with threads, so it makes only system calls. */
#include "clients/screens/keeper.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdalign.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/words.h"

enum { LEASH_FD = STDERR_FILENO + 1 };

/* For a folder of /proc, whose entries are numbers. readdir() would need malloc(). */
static void for_each_number(const char *path, void (*call)(int number, int folder))
{
	alignas(struct dirent) char entries[4096];
	int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	for (long size; (size = syscall(SYS_getdents64, folder, entries, sizeof entries)) > 0;) {
		for (long at = 0; at < size;) {
			const struct dirent *entry = (const void *)(entries + at);

			call(words_leading_int(entry->d_name), folder);
			at += entry->d_reclen;
		}
	}
	close(folder);
}

static void close_if_inherited(int fd, int folder)
{
	if (fd > LEASH_FD && fd != folder)
		close(fd);
}

/* A copy of another keeper's leash, or of the connection, would hold that open. */
static void take_descriptors(const int ends[KEEPER_ENDS])
{
	dup2(ends[KEEPER_OUTPUT], STDOUT_FILENO);
	dup2(ends[KEEPER_ERRORS], STDERR_FILENO);
	dup2(ends[KEEPER_LEASH], LEASH_FD);
	fcntl(LEASH_FD, F_SETFD, FD_CLOEXEC);
	if (syscall(SYS_close_range, LEASH_FD + 1, ~0U, 0) < 0)
		for_each_number("/proc/self/fd", close_if_inherited);
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
}

_Noreturn static void become_shell(const struct keeper_request *request)
{
	char *const argv[] = { "sh", "-c", (char *)request->command, NULL };
	sigset_t no_signals;

	setpgid(0, 0);
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	signal(SIGPIPE, SIG_DFL);
	sigemptyset(&no_signals);
	sigprocmask(SIG_SETMASK, &no_signals, NULL);
	execve("/bin/sh", argv, request->environment);
	_exit(SHELL_NOT_FOUND);
}

static pid_t start_shell(const struct keeper_request *request)
{
	pid_t pid = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */

	if (pid == 0)
		become_shell(request); /* NOLINT(clang-analyzer-unix.Vfork) */
	return pid;
}

/* The id of a child is not used again until we have reaped it, so this hits no stranger. */
static void kill_if_child(int pid, int folder UNUSED)
{
	siginfo_t ignored;

	if (pid > 0 && waitid(P_PID, (id_t)pid, &ignored, WEXITED | WNOHANG | WNOWAIT) == 0)
		kill(pid, SIGKILL);
}

struct kept {
	pid_t shell; /* 0 once it has been reaped */
	int wait_status;
};

/* Returns whether any child is left. */
static bool reap(struct kept *kept)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG)) > 0)
		if (pid == kept->shell)
			*kept = (struct kept){ .wait_status = status };
	return pid == 0;
}

/* The children of these then come to us, and their turn is next. */
static void kill_children(const struct kept *kept)
{
	if (kept->shell)
		kill(-kept->shell, SIGKILL);
	for_each_number("/proc", kill_if_child);
}

/* Returns when a child has ended, or the leash is shut. In that case it returns true. */
static bool await_news(int signals, bool is_shut)
{
	struct pollfd sources[] = { { .fd = signals, .events = POLLIN },
				    { .fd = is_shut ? -1 : LEASH_FD, .events = POLLIN } };
	struct signalfd_siginfo ignored;

	poll(sources, COUNT(sources), -1);
	while (read(signals, &ignored, sizeof ignored) > 0)
		continue;
	return is_shut || sources[1].revents;
}

/*
 * After an order to end, the status is sent only when all have gone. A command that cannot be
 * killed, as under sudo, is then not started again beside itself.
 */
static void keep(pid_t shell, int signals, bool may_linger)
{
	struct kept kept = { .shell = shell };
	bool is_shut = false, has_told = false;

	for (bool has_children = true; has_children;) {
		is_shut = await_news(signals, is_shut);
		has_children = reap(&kept);
		if (has_children && (is_shut || (!kept.shell && !may_linger)))
			kill_children(&kept);
		if (!has_told && !kept.shell && (!is_shut || !has_children))
			has_told = write(LEASH_FD, &kept.wait_status, sizeof kept.wait_status) > 0;
	}
}

/* As under cron, the command has no terminal. The name keeps "pkill lcdmux" from hitting us. */
_Noreturn static void become_keeper(const struct keeper_request *request)
{
	sigset_t child_ends;

	setsid();
	prctl(PR_SET_NAME, "keeper");
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	signal(SIGCHLD, SIG_DFL);
	take_descriptors(request->ends);
	sigemptyset(&child_ends);
	sigaddset(&child_ends, SIGCHLD);

	int signals = signalfd(-1, &child_ends, SFD_NONBLOCK | SFD_CLOEXEC);
	pid_t shell = signals < 0 ? -1 : start_shell(request);
	if (shell > 0)
		keep(shell, signals, request->may_linger);
	_exit(0);
}

/* The keeper takes no signal: only its leash ends it. */
int keeper_start(const struct keeper_request *request)
{
	sigset_t all, before;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	pid_t pid = fork();
	if (pid == 0)
		become_keeper(request);

	int failure = pid < 0 ? errno : 0;
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return failure;
}
