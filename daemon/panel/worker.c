#include "daemon/panel/worker.h"

#include <errno.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/base/log.h"

#define RETRY_FIRST (100 * MILLISECOND)
#define RETRY_LONGEST (1600 * MILLISECOND)

/* So that a device that sends without end cannot keep the thread busy. */
#define KEY_READ_SPACING (10 * MILLISECOND)

static void go_offline(struct worker *worker)
{
	struct display *display = worker->display;

	if (!worker->outage_logged)
		log_error("%s; clients are served meanwhile, and the panel is tried again",
			  worker->last_error.text);
	worker->outage_logged = true;
	worker->online = false;
	worker->errors++;
	worker->retry_delay = CLAMP(2 * worker->retry_delay, RETRY_FIRST, RETRY_LONGEST);
	worker->retry_at = clock_now() + worker->retry_delay;
	if (worker->setup.keypad)
		keypad_hold(worker->setup.keypad, NULL, clock_now());
	if (!display)
		return;
	/* A device that was opened as root is kept, since we could never open it again. */
	if (access(display->info.path, R_OK | W_OK) < 0 && errno == EACCES)
		return;
	worker->counts = display->counts;
	display_close(display);
	worker->display = NULL;
}

static bool open_display(struct worker *worker)
{
	const struct panel_setup *setup = &worker->setup;

	if (worker->display)
		return true;
	worker->display = setup->open(setup->options, setup->profile, &worker->last_error);
	if (!worker->display)
		return false;
	worker->display->counts = worker->counts;
	worker->display->keypad = setup->keypad;
	return true;
}

void worker_init(struct worker *worker, const struct panel_setup *setup)
{
	worker->setup = *setup;
	canvas_init(&worker->canvas, setup->profile->width, setup->profile->height);
	if (!open_display(worker))
		go_offline(worker);
}

void worker_finish(struct worker *worker)
{
	display_close(worker->display);
}

static bool set_levels(struct worker *worker, const struct levels *before)
{
	struct display *display = worker->display;
	struct levels levels = worker->canvas.levels;

	if (before && memcmp(before, &levels, sizeof levels) == 0)
		return true;
	if (display->ops->set_levels &&
	    !display->ops->set_levels(display, &levels, before, &worker->last_error))
		return false;
	worker->levels = levels;
	return true;
}

static bool show(struct worker *worker, const struct levels *before)
{
	worker->has_new_canvas = false;
	if (!worker->display->ops->show(worker->display, &worker->canvas, &worker->last_error))
		return false;
	worker->frames++;
	return set_levels(worker, before);
}

static bool come_online(struct worker *worker)
{
	if (!open_display(worker))
		return false;
	if (!worker->display->ops->start(worker->display, &worker->last_error))
		return false;
	if (!show(worker, NULL))
		return false;
	if (worker->outage_logged)
		log_notice("the panel is back");
	worker->online = true;
	worker->outage_logged = false;
	worker->retry_delay = 0;
	worker->repaired_at = clock_now();
	return true;
}

static int64_t repair_due(const struct worker *worker)
{
	return worker->repair_interval ? worker->repaired_at + worker->repair_interval : NEVER;
}

static bool takes_keys(const struct worker *worker)
{
	return worker->online && worker->display->keypad && worker->display->ops->take_keys;
}

static int64_t key_poll_due(const struct worker *worker)
{
	if (!takes_keys(worker) || !worker->display->info.key_poll_interval)
		return NEVER;
	return worker->keys_taken_at + worker->display->info.key_poll_interval;
}

static bool is_resting_from_keys(const struct worker *worker)
{
	return clock_now() < worker->keys_taken_at + KEY_READ_SPACING;
}

int worker_key_fd(const struct worker *worker)
{
	if (!takes_keys(worker) || is_resting_from_keys(worker))
		return -1;
	return worker->display->info.key_fd;
}

int64_t worker_deadline(const struct worker *worker)
{
	if (!worker->online)
		return worker->retry_at;
	int64_t deadline = MIN(repair_due(worker), key_poll_due(worker));
	if (!takes_keys(worker) || worker->display->info.key_poll_interval)
		return deadline;
	if (is_resting_from_keys(worker))
		deadline = MIN(deadline, worker->keys_taken_at + KEY_READ_SPACING);
	return MIN(deadline, worker->setup.keypad->repeat_at);
}

static bool take_keys(struct worker *worker, bool key_fd_is_readable)
{
	struct display *display = worker->display;

	if (!takes_keys(worker))
		return true;
	if (key_fd_is_readable || clock_now() >= key_poll_due(worker)) {
		if (!display->ops->take_keys(display, &worker->last_error))
			return false;
		worker->keys_taken_at = clock_now();
	}
	/* A polled key repeats only at a poll, which shows that it is still down. */
	if (!display->info.key_poll_interval)
		keypad_repeat(display->keypad, clock_now());
	return true;
}

static bool repair(struct worker *worker)
{
	bool repaired = worker->display->ops->repair(worker->display, &worker->last_error);

	worker->repaired_at = clock_now();
	return repaired;
}

bool worker_run(struct worker *worker, bool key_fd_is_readable)
{
	bool shows = worker->has_new_canvas, repairs = clock_now() >= repair_due(worker);

	if (!worker->online) {
		if (clock_now() < worker->retry_at)
			return false;
		if (!come_online(worker))
			go_offline(worker);
		return true;
	}
	bool works = !shows || show(worker, &worker->levels);
	if (works)
		works = take_keys(worker, key_fd_is_readable);
	if (works && repairs)
		works = repair(worker);
	if (!works)
		go_offline(worker);
	return shows || repairs || !works;
}

void worker_report(const struct worker *worker, struct panel_report *report)
{
	const struct display *display = worker->display;

	report->online = worker->online;
	report->frames = worker->frames;
	report->errors = worker->errors;
	report->last_error = worker->last_error;
	report->counts = display ? display->counts : worker->counts;
	if (display)
		memcpy(report->device, display->info.path, sizeof report->device);
	if (!display || !worker->online)
		return;
	display->ops->report(display, &report->glass, &report->internals);
	report->glass.backlight = worker->levels.lit;
	report->outputs = worker->levels.outputs;
}
