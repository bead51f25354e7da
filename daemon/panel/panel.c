#include "daemon/panel/panel.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/base/log.h"

#define RETRY_FIRST (100 * MILLISECOND)
#define RETRY_LONGEST (1600 * MILLISECOND)
#define GOODBYE_LIMIT (700 * MILLISECOND)
enum { STACK_SIZE = 256 * 1024 };

const struct setting panel_settings[] = {
	{ SETTING(panel_options, backend, CHOICE), .choices = backend_names },
	{ SETTING(panel_options, repair, DURATION), .initial = "30s", .high = 86400000,
	  .reloadable = true },
	{ 0 },
};

struct panel {
	const struct backend_type *type;
	struct backend_options backend_options;
	pthread_t thread;
	bool started;
	int report_fd;

	/* The thread's own. */
	struct backend *backend;
	struct driver driver;
	struct canvas canvas;
	bool online, outage_logged;
	int64_t repaired_at, retry_at, retry_delay;

	/* Shared, under the lock. */
	pthread_mutex_t lock;
	pthread_cond_t wake;
	struct canvas mailbox;
	bool has_mail, stopping, watched;
	int64_t repair_interval, busy_since;
	struct panel_report report;
};

static void go_offline(struct panel *panel, const struct error *why)
{
	if (!panel->outage_logged)
		log_error("%s; clients are served meanwhile, and the panel is tried again",
			  why->text);
	panel->outage_logged = true;
	panel->online = false;
	panel->retry_delay = CLAMP(2 * panel->retry_delay, RETRY_FIRST, RETRY_LONGEST);
	panel->retry_at = clock_now() + panel->retry_delay;
	/* A device that was opened as root is kept: letting go of it would be for good. */
	if (panel->backend &&
	    (access(panel->backend->device, R_OK | W_OK) == 0 || errno != EACCES)) {
		backend_close(panel->backend);
		panel->backend = NULL;
	}
	pthread_mutex_lock(&panel->lock);
	panel->report.errors++;
	panel->report.last_error = *why;
	pthread_mutex_unlock(&panel->lock);
}

static bool open_backend(struct panel *panel, struct error *error)
{
	if (!panel->backend)
		panel->backend =
			panel->type->open(&panel->backend_options, &panel->driver.profile, error);
	return panel->backend;
}

static bool come_online(struct panel *panel, struct error *error)
{
	if (!open_backend(panel, error) || !driver_start(&panel->driver, panel->backend, error) ||
	    !driver_show(&panel->driver, &panel->canvas, error))
		return false;
	if (panel->outage_logged)
		log_notice("the panel is back");
	panel->online = true;
	panel->outage_logged = false;
	panel->retry_delay = 0;
	panel->repaired_at = clock_now();
	return true;
}

static bool work(struct panel *panel, bool has_new_canvas, bool is_due, struct error *error)
{
	if (!panel->online)
		return !is_due || come_online(panel, error);
	if (has_new_canvas && !driver_show(&panel->driver, &panel->canvas, error))
		return false;
	if (!is_due)
		return true;
	bool repaired = driver_repair(&panel->driver, error);
	panel->repaired_at = clock_now();
	return repaired;
}

static int64_t next_duty(const struct panel *panel)
{
	if (!panel->online)
		return panel->retry_at;
	return panel->repair_interval ? panel->repaired_at + panel->repair_interval : NEVER;
}

static void await_work(struct panel *panel)
{
	panel->busy_since = 0;
	while (!panel->has_mail && !panel->stopping && clock_now() < next_duty(panel)) {
		struct timespec deadline = clock_timespec(next_duty(panel));

		if (next_duty(panel) == NEVER)
			pthread_cond_wait(&panel->wake, &panel->lock);
		else
			pthread_cond_timedwait(&panel->wake, &panel->lock, &deadline);
	}
	panel->busy_since = clock_now();
}

static void publish(struct panel *panel)
{
	panel->report.driver = panel->driver.report;
	panel->report.online = panel->online;
	if (panel->backend)
		memcpy(panel->report.device, panel->backend->device, sizeof panel->report.device);
	if (panel->watched)
		eventfd_write(panel->report_fd, 1);
}

static void *run(void *context)
{
	struct panel *panel = context;
	struct error error;

	/* The usual 50 us of slack would double the time that a character takes. */
	prctl(PR_SET_TIMERSLACK, 1000UL, 0UL, 0UL, 0UL);
	pthread_mutex_lock(&panel->lock);
	for (bool last = false; !last;) {
		await_work(panel);
		bool has_new_canvas = panel->has_mail;
		last = panel->stopping;
		bool is_due = clock_now() >= next_duty(panel) && !(last && panel->online);
		panel->canvas = panel->mailbox;
		panel->has_mail = false;
		pthread_mutex_unlock(&panel->lock);

		if (!work(panel, has_new_canvas, is_due, &error))
			go_offline(panel, &error);

		pthread_mutex_lock(&panel->lock);
		publish(panel);
	}
	pthread_mutex_unlock(&panel->lock);
	return NULL;
}

struct panel *panel_create(const struct profile *profile, const struct panel_options *options,
			   const struct backend_options *backend_options, struct error *error)
{
	struct panel *panel = calloc(1, sizeof *panel);
	pthread_condattr_t monotonic;
	struct error why;

	if (!panel)
		return fail_null(error, "out of memory");
	panel->type = backend_types[options->backend];
	panel->backend_options = *backend_options;
	panel->repair_interval = options->repair * MILLISECOND;
	panel->report_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	pthread_mutex_init(&panel->lock, NULL);
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&panel->wake, &monotonic);
	pthread_condattr_destroy(&monotonic);
	driver_init(&panel->driver, profile);
	canvas_init(&panel->mailbox, profile->width, profile->height);
	if (panel->report_fd < 0) {
		error_set(error, "eventfd: %s", strerror(errno));
		panel_destroy(panel);
		return NULL;
	}
	if (!open_backend(panel, &why))
		go_offline(panel, &why);
	publish(panel);
	return panel;
}

bool panel_start(struct panel *panel, struct error *error)
{
	pthread_attr_t attributes;
	sigset_t all, ours;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	/* The thread inherits this mask, so that no signal cuts a transfer short. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &ours);
	int failure = pthread_create(&panel->thread, &attributes, run, panel);
	pthread_sigmask(SIG_SETMASK, &ours, NULL);
	pthread_attr_destroy(&attributes);
	panel->started = !failure;
	return !failure || fail(error, "cannot start the panel thread: %s", strerror(failure));
}

bool panel_stop(struct panel *panel)
{
	struct timespec deadline;

	if (!panel->started)
		return true;
	pthread_mutex_lock(&panel->lock);
	panel->stopping = true;
	pthread_cond_signal(&panel->wake);
	pthread_mutex_unlock(&panel->lock);
	clock_gettime(CLOCK_REALTIME, &deadline);
	deadline = clock_timespec(deadline.tv_sec * SECOND + deadline.tv_nsec + GOODBYE_LIMIT);
	panel->started = pthread_timedjoin_np(panel->thread, NULL, &deadline) != 0;
	return !panel->started;
}

void panel_destroy(struct panel *panel)
{
	/* A thread that is stuck in the kernel still uses all this, until the process ends. */
	if (!panel || panel->started)
		return;
	backend_close(panel->backend);
	if (panel->report_fd >= 0)
		close(panel->report_fd);
	pthread_cond_destroy(&panel->wake);
	pthread_mutex_destroy(&panel->lock);
	free(panel);
}

void panel_submit(struct panel *panel, const struct canvas *canvas)
{
	pthread_mutex_lock(&panel->lock);
	panel->mailbox = *canvas;
	panel->has_mail = true;
	pthread_mutex_unlock(&panel->lock);
	pthread_cond_signal(&panel->wake);
}

void panel_set_repair_interval(struct panel *panel, int milliseconds)
{
	pthread_mutex_lock(&panel->lock);
	panel->repair_interval = milliseconds * MILLISECOND;
	pthread_mutex_unlock(&panel->lock);
	pthread_cond_signal(&panel->wake);
}

void panel_report(struct panel *panel, struct panel_report *report)
{
	pthread_mutex_lock(&panel->lock);
	*report = panel->report;
	pthread_mutex_unlock(&panel->lock);
}

int panel_report_fd(const struct panel *panel)
{
	return panel->report_fd;
}

void panel_set_watched(struct panel *panel, bool watched)
{
	pthread_mutex_lock(&panel->lock);
	panel->watched = watched;
	pthread_mutex_unlock(&panel->lock);
}

int64_t panel_busy_for(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);
	int64_t since = panel->busy_since;
	pthread_mutex_unlock(&panel->lock);
	return since ? clock_now() - since : 0;
}
