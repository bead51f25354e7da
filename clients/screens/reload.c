#include "clients/screens/reload.h"

#include <errno.h>
#include <signal.h>
#include <stdalign.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "clients/lib/options.h"
#include "common/words.h"

/* An editor saves in several steps, which follow one another within this time. */
#define CALM_TIME (100 * MILLISECOND)

/* The signal comes through a descriptor, so that it never breaks off a wait for the daemon. */
static void on_signal(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct reload *reload = context;
	struct signalfd_siginfo ignored;

	if (read(fd, &ignored, sizeof ignored) > 0)
		reload->callback(reload->context);
}

/* The folder is watched, as an editor may put another file in this one's place. */
static bool watch_folder_of(int fd, const char *path)
{
	char folder[PATH_MAX + 2];

	snprintf(folder, sizeof folder, "%.*s.", (int)(words_base_name(path) - path), path);
	return inotify_add_watch(fd, folder, IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE) >= 0;
}

/* If the path is a symbolic link, that can change too, and then leads to another folder. */
static bool watch(struct reload *reload, int fd)
{
	if (realpath(reload->path, reload->target))
		watch_folder_of(fd, reload->target);
	return watch_folder_of(fd, reload->path);
}

static bool is_about_file(const struct reload *reload, const struct inotify_event *event)
{
	if (!event->len)
		return event->mask & IN_Q_OVERFLOW;
	return strcmp(event->name, words_base_name(reload->path)) == 0 ||
	       strcmp(event->name, words_base_name(reload->target)) == 0;
}

static void on_change(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct reload *reload = context;
	struct timeval calm = clock_timeval(CALM_TIME);
	alignas(struct inotify_event) char events[4096];
	ssize_t size = read(fd, events, sizeof events);

	for (ssize_t at = 0; at < size;) {
		const struct inotify_event *event = (const void *)(events + at);

		if (is_about_file(reload, event))
			event_add(reload->on_calm, &calm);
		at += (ssize_t)(sizeof *event + event->len);
	}
}

static void on_calm(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct reload *reload = context;

	watch(reload, event_get_fd(reload->on_change));
	reload->callback(reload->context);
}

void reload_init(struct reload *reload, struct loop *loop, bool watches)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	reload->on_signal = loop_watch(loop, signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC),
				       EV_READ, on_signal, reload);
	if (!watches)
		return;

	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (fd < 0 || !watch(reload, fd))
		quit(EXIT_FAILURE, "cannot watch %s: %s", reload->path, strerror(errno));
	reload->on_change = loop_watch(loop, fd, EV_READ, on_change, reload);
	reload->on_calm = evtimer_new(loop->base, on_calm, reload);
	if (!reload->on_calm)
		quit(EXIT_FAILURE, "out of memory");
}

void reload_finish(struct reload *reload)
{
	event_free(reload->on_signal);
	if (!reload->on_change)
		return;
	event_free(reload->on_change);
	event_free(reload->on_calm);
}
