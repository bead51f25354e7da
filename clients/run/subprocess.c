#include "clients/run/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/lib/options.h"
#include "clients/run/launch.h"

static void change_mask(int how, int number, sigset_t *old)
{
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, number);
	pthread_sigmask(how, &set, old);
}

void subprocess_init(struct subprocess *child)
{
	*child = (struct subprocess){ 0 };
	change_mask(SIG_BLOCK, SIGPIPE, &child->first_mask);
}

/* Whoever is at the other end of a pipe must see the program close it. */
static void let_go_of_streams(void)
{
	int null = open("/dev/null", O_RDWR | O_CLOEXEC);

	dup2(null, STDIN_FILENO);
	dup2(null, STDOUT_FILENO);
	close(null);
}

void subprocess_start(struct subprocess *child, char *const *words)
{
	/* While this one is ignored, Linux throws a child's exit status away. */
	void (*on_child)(int) = signal(SIGCHLD, SIG_DFL);
	sigset_t all;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	child->signal_fd = signalfd(-1, &all, SFD_CLOEXEC | SFD_NONBLOCK);
	child->pid = child->signal_fd < 0 ? -1 : fork();
	if (child->pid < 0)
		quit(EXIT_FAILURE, "cannot start %s: %s", *words, strerror(errno));
	if (child->pid > 0) {
		let_go_of_streams();
		return;
	}
	signal(SIGCHLD, on_child);
	pthread_sigmask(SIG_SETMASK, &child->first_mask, NULL);
	execvp(*words, words);

	int reason = errno;
	tell_user("cannot run %s: %s", *words, strerror(reason));
	_exit(reason == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

static bool is_job_control(int number)
{
	return number == SIGTSTP || number == SIGTTIN || number == SIGTTOU;
}

/* A terminal signals the whole process group, but at a hang-up only the session's leader. */
static bool has_reached_child(const struct subprocess *child, const struct signalfd_siginfo *info)
{
	int number = (int)info->ssi_signo;

	if (info->ssi_code != SI_KERNEL)
		return (pid_t)info->ssi_pid == child->pid;
	if (number == SIGHUP || number == SIGCONT)
		return getsid(0) != getpid();
	return number == SIGINT || number == SIGQUIT || number == SIGWINCH ||
	       is_job_control(number);
}

static void raise_on_us(int number)
{
	signal(number, SIG_DFL);
	raise(number);
	change_mask(SIG_UNBLOCK, number, NULL);
	change_mask(SIG_BLOCK, number, NULL);
}

/* A SIGSTOP is not followed, as whoever sent it to the program would not wake us. */
static void follow_child(struct subprocess *child)
{
	while (!child->has_ended && waitpid(child->pid, &child->status, WNOHANG | WUNTRACED) > 0) {
		child->has_ended = !WIFSTOPPED(child->status);
		if (!child->has_ended && is_job_control(WSTOPSIG(child->status)))
			raise_on_us(WSTOPSIG(child->status));
	}
}

void subprocess_take_signals(struct subprocess *child)
{
	struct signalfd_siginfo info;

	while (!child->has_ended && read(child->signal_fd, &info, sizeof info) == sizeof info) {
		int number = (int)info.ssi_signo;

		if (number == SIGINT || number == SIGTERM)
			child->was_signalled = true;
		if (number == SIGCHLD)
			follow_child(child);
		else if ((pid_t)info.ssi_pid != getpid() && !has_reached_child(child, &info))
			kill(child->pid, number);
	}
}

void subprocess_release_signals(const struct subprocess *child)
{
	sigset_t mask = child->first_mask;

	sigaddset(&mask, SIGPIPE);
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

/* It is _exit(), as the relay's thread may be in the middle of something. */
void subprocess_end_alike(const struct subprocess *child)
{
	if (WIFEXITED(child->status))
		_exit(WEXITSTATUS(child->status));
	/* A core file of ours would replace the program's. */
	prctl(PR_SET_DUMPABLE, 0);
	raise_on_us(WTERMSIG(child->status));
	_exit(128 + WTERMSIG(child->status));
}
