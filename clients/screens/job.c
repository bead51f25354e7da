#include "clients/screens/job.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/magic.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "clients/lib/allocate.h"

enum { STACK_SIZE = 256 * 1024 };

/* A NUL counts towards the limit, so that /dev/zero has an end. */
bool job_add_bytes(char **text, size_t *length, const char *bytes, size_t count)
{
	size_t kept = *text ? strlen(*text) : 0;

	*length += count;
	if (*length > JOB_TEXT_MAX)
		return false;

	char *longer = realloc(*text, kept + count + 1);
	if (!longer)
		return false;
	for (size_t i = 0; i < count; i++)
		if (bytes[i])
			longer[kept++] = bytes[i];
	longer[kept] = '\0';
	*text = longer;
	return true;
}

/* A pipe or a terminal is waited for only until the deadline. A disk cannot be hurried. */
static bool read_open_file(struct job *job, int fd)
{
	struct pollfd readable = { .fd = fd, .events = POLLIN };
	char bytes[4096];

	for (;;) {
		if (poll(&readable, 1, clock_milliseconds_until(job->deadline)) == 0)
			return fail(&job->error, "nothing came within the timeout");

		ssize_t count = read(fd, bytes, sizeof bytes);
		if (count < 0 && errno == EAGAIN && clock_now() < job->deadline)
			continue;
		if (count < 0)
			return fail(&job->error, "%s", strerror(errno));
		if (!job_add_bytes(&job->text, &job->length, bytes, (size_t)count))
			return fail(&job->error, "it is over %d KiB; use a command, such as head",
				    JOB_TEXT_MAX / 1024);
		if (count == 0)
			return true;
	}
}

/*
 * The kernel makes these up at each reading, wherever they are mounted. Their times mean nothing.
 */
static bool is_kernels_file(const char *path, int fd)
{
	struct statfs system;

	if (strncmp(path, "/sys/", strlen("/sys/")) == 0 ||
	    strncmp(path, "/proc/", strlen("/proc/")) == 0)
		return true;
	return fstatfs(fd, &system) == 0 &&
	       (system.f_type == SYSFS_MAGIC || system.f_type == PROC_SUPER_MAGIC);
}

static void find_age(struct job *job, const char *path, int fd)
{
	const double oldest = 1e9; /* in seconds, so that nothing overflows */
	struct timespec now;
	struct stat status;

	if (fstat(fd, &status) < 0 || !S_ISREG(status.st_mode) || is_kernels_file(path, fd))
		return;
	clock_gettime(CLOCK_REALTIME, &now);

	double seconds = difftime(now.tv_sec, status.st_mtim.tv_sec) +
			 (double)(now.tv_nsec - status.st_mtim.tv_nsec) / SECOND;
	job->has_age = true;
	job->age = (int64_t)(CLAMP(seconds, 0, oldest) * SECOND);
}

static bool read_path(struct job *job, const char *path)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	bool is_read = fd >= 0 ? read_open_file(job, fd) : fail(&job->error, "%s", strerror(errno));

	if (is_read)
		find_age(job, path, fd);
	if (fd >= 0)
		close(fd);
	return is_read || fail(&job->error, "%s: %s", path, job->error.text);
}

static bool read_file(struct job *job)
{
	glob_t matches = { 0 };

	if (!strpbrk(job->path, "*?[~"))
		return read_path(job, job->path);

	/* A name may have such signs of its own. */
	bool has_match = glob(job->path, GLOB_TILDE, NULL, &matches) == 0;
	bool is_read = read_path(job, has_match ? matches.gl_pathv[0] : job->path);
	globfree(&matches);
	return is_read;
}

static bool read_built_in(struct job *job)
{
	job->text = allocate(BUILT_IN_TEXT_MAX, 1);
	return job->built_in->read(job->text, &job->state, &job->error);
}

static void run(struct job *job)
{
	void *address = job;

	if (!(job->built_in ? read_built_in(job) : read_file(job))) {
		free(job->text);
		job->text = NULL;
	}
	while (write(job->done_fd, &address, sizeof address) < 0 && errno == EINTR)
		continue;
}

/*
 * To wake a thread costs less than to start one, so one that has finished waits for the next job.
 * This outlasts the loop, as that thread does.
 */
static struct {
	pthread_mutex_t lock;
	pthread_cond_t has_job;
	bool is_waiting;
	struct job *job;
} spare = { .lock = PTHREAD_MUTEX_INITIALIZER, .has_job = PTHREAD_COND_INITIALIZER };

/* NULL if another thread is the spare one already. */
static struct job *await_job(void)
{
	struct job *job = NULL;

	pthread_mutex_lock(&spare.lock);
	if (!spare.is_waiting) {
		spare.is_waiting = true;
		while (!spare.job)
			pthread_cond_wait(&spare.has_job, &spare.lock);
		job = spare.job;
		spare.job = NULL;
		spare.is_waiting = false;
	}
	pthread_mutex_unlock(&spare.lock);
	return job;
}

static bool give_to_spare(struct job *job)
{
	pthread_mutex_lock(&spare.lock);

	bool is_free = spare.is_waiting && !spare.job;
	if (is_free)
		spare.job = job;
	pthread_mutex_unlock(&spare.lock);
	if (is_free)
		pthread_cond_signal(&spare.has_job);
	return is_free;
}

static void *work(void *context)
{
	for (struct job *job = context; job; job = await_job())
		run(job);
	return NULL;
}

/* A job may end as the program does, with its address only in the pipe. It is then still here. */
static LIST_HEAD(, job) all_jobs;

static void destroy(struct job *job)
{
	LIST_REMOVE(job, link);
	free(job->text);
	free(job->path);
	free(job);
}

static void on_done(evutil_socket_t fd, short what UNUSED, void *context UNUSED)
{
	void *address;

	if (read(fd, &address, sizeof address) != sizeof address)
		return;

	struct job *job = address;
	if (job->on_end)
		job->on_end(job->context, job);
	destroy(job);
}

bool jobs_init(struct jobs *jobs, struct event_base *base, struct error *error)
{
	if (pipe2(jobs->pipe, O_CLOEXEC) < 0)
		return fail(error, "cannot make a pipe: %s", strerror(errno));
	jobs->on_done = event_new(base, jobs->pipe[0], EV_READ | EV_PERSIST, on_done, NULL);
	if (!jobs->on_done || event_add(jobs->on_done, NULL) < 0)
		return fail(error, "out of memory");
	return true;
}

void jobs_finish(struct jobs *jobs)
{
	struct pollfd readable = { .fd = jobs->pipe[0], .events = POLLIN };

	while (poll(&readable, 1, 0) == 1)
		on_done(readable.fd, 0, NULL);
	event_free(jobs->on_done);
}

/* Returns 0, or the number of an error. The thread takes no signal: those are for the loop. */
static int start_thread(struct job *job)
{
	pthread_attr_t attributes;
	sigset_t all, before;
	pthread_t thread;

	pthread_attr_init(&attributes);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	int failure = pthread_create(&thread, &attributes, work, job);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	return failure;
}

struct job *job_start(struct jobs *jobs, const struct job *request, struct error *error)
{
	struct job *job = allocate(1, sizeof *job);

	*job = *request;
	job->path = request->path ? allocate_text(request->path) : NULL;
	job->done_fd = jobs->pipe[1];
	LIST_INSERT_HEAD(&all_jobs, job, link);

	int failure = give_to_spare(job) ? 0 : start_thread(job);
	if (!failure)
		return job;
	destroy(job);
	return fail_null(error, "cannot start a thread: %s", strerror(failure));
}
