#include "daemon/panel/worker.h"

#include <errno.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/base/log.h"

#define RETRY_FIRST (100 * MILLISECOND)
#define RETRY_LONGEST (1600 * MILLISECOND)

/* So that a device that sends without end cannot keep the thread busy. */
#define KEY_READ_SPACING (10 * MILLISECOND)

static bool has_hung_up(const struct display *display)
{
	return poll(&(struct pollfd){ .fd = display->info.fd }, 1, 0) == 1;
}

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
	if (!has_hung_up(display) && access(display->info.path, R_OK | W_OK) < 0 && errno == EACCES)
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

static bool wears_eeprom(const struct worker *worker, const struct levels *levels)
{
	if (!worker->setup.profile->level_support.writes_eeprom)
		return false;
	return !worker->levels_are_set || wear_is_caused(&worker->levels, levels);
}

/* A change that must wait is taken out of the levels. The outputs never wait. */
static void ration_levels(struct worker *worker, struct levels *levels)
{
	int64_t allowed_at = wear_allowed_at(&worker->wear, levels);

	if (clock_now() >= allowed_at) {
		wear_count(&worker->wear, clock_now());
		return;
	}
	if (!worker->wear_logged)
		log_warning("the light changes too often for a device that writes each change to "
			    "its EEPROM; changes are now delayed");
	worker->wear_logged = true;
	worker->levels_due = allowed_at;
	/* After a restart too, as the device has kept what it was last told. */
	worker->levels_are_set = true;
	*levels = worker->levels;
	levels->outputs = worker->canvas.levels.outputs;
}

static bool set_levels(struct worker *worker)
{
	struct display *display = worker->display;
	struct levels levels = worker->canvas.levels;

	worker->levels_due = NEVER;
	if (wears_eeprom(worker, &levels))
		ration_levels(worker, &levels);

	const struct levels *before = worker->levels_are_set ? &worker->levels : NULL;
	if (before && memcmp(before, &levels, sizeof levels) == 0)
		return true;
	if (display->ops->set_levels &&
	    !display->ops->set_levels(display, &levels, before, &worker->last_error))
		return false;
	worker->levels = levels;
	worker->levels_are_set = true;
	return true;
}

static bool show(struct worker *worker)
{
	worker->has_new_canvas = false;
	if (!worker->display->ops->show(worker->display, &worker->canvas, &worker->last_error))
		return false;
	worker->frames++;
	return set_levels(worker);
}

static void log_answer(struct worker *worker)
{
	const struct display *display = worker->display;

	if (display->answer == ANSWER_NO && !worker->silence_logged)
		log_warning("%s: the panel does not answer %s. It is driven all the same, as its "
			    "R/W may be grounded",
			    display->info.path, display->info.silence_advice);
	if (display->answer == ANSWER_NO)
		worker->silence_logged = true;
}

static bool come_online(struct worker *worker)
{
	if (!open_display(worker))
		return false;
	if (!worker->display->ops->start(worker->display, &worker->last_error))
		return false;
	worker->levels_are_set = false;
	if (!show(worker))
		return false;
	if (worker->outage_logged)
		log_notice("the panel is back");
	log_answer(worker);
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
	return worker->setup.keypad->read_at + worker->display->info.key_poll_interval;
}

static bool is_resting_from_keys(const struct worker *worker)
{
	return clock_now() < worker->setup.keypad->read_at + KEY_READ_SPACING;
}

static bool waits_for_keys(const struct worker *worker)
{
	return takes_keys(worker) && !worker->display->info.key_poll_interval;
}

struct pollfd worker_poll_fd(const struct worker *worker)
{
	struct pollfd device = { .fd = worker->online ? worker->display->info.fd : -1 };

	if (waits_for_keys(worker) && !is_resting_from_keys(worker))
		device.events = POLLIN;
	return device;
}

int64_t worker_deadline(const struct worker *worker)
{
	if (!worker->online)
		return worker->retry_at;
	int64_t deadline = MIN(repair_due(worker), key_poll_due(worker));
	deadline = MIN(deadline, worker->levels_due);
	if (!waits_for_keys(worker))
		return deadline;
	if (is_resting_from_keys(worker))
		deadline = MIN(deadline, worker->setup.keypad->read_at + KEY_READ_SPACING);
	return MIN(deadline, worker->setup.keypad->repeat_at);
}

/* A display may have read keys while it was sending, so it is asked after that too. */
static bool take_keys(struct worker *worker, bool may_have_keys)
{
	struct display *display = worker->display;

	if (!takes_keys(worker))
		return true;
	if (waits_for_keys(worker) ? may_have_keys : clock_now() >= key_poll_due(worker)) {
		if (!display->ops->take_keys(display, &worker->last_error))
			return false;
		display->keypad->read_at = clock_now();
	}
	/* A polled key repeats only at a poll, which shows that it is still down. */
	if (waits_for_keys(worker))
		keypad_repeat(display->keypad, clock_now());
	return true;
}

static bool repair(struct worker *worker)
{
	bool repaired = worker->display->ops->repair(worker->display, &worker->last_error);

	worker->repaired_at = clock_now();
	if (repaired)
		log_answer(worker);
	return repaired;
}

static bool run_online(struct worker *worker, int device_events, bool *has_news)
{
	bool repairs = clock_now() >= repair_due(worker);

	*has_news = worker->has_new_canvas || repairs || clock_now() >= worker->levels_due;
	if (device_events & (POLLHUP | POLLERR))
		return fail(&worker->last_error, "%s: the device has gone",
			    worker->display->info.path);
	if (worker->has_new_canvas && !show(worker))
		return false;
	if (clock_now() >= worker->levels_due && !set_levels(worker))
		return false;
	if (repairs && !repair(worker))
		return false;
	return take_keys(worker, *has_news || device_events & POLLIN);
}

bool worker_run(struct worker *worker, int device_events)
{
	bool has_news;

	if (!worker->online) {
		if (clock_now() < worker->retry_at)
			return false;
		if (!come_online(worker))
			go_offline(worker);
		return true;
	}
	if (run_online(worker, device_events, &has_news))
		return has_news;
	go_offline(worker);
	return true;
}

void worker_report(const struct worker *worker, struct panel_report *report)
{
	const struct display *display = worker->display;

	report->online = worker->online;
	report->answer = worker->online ? display->answer : ANSWER_UNKNOWN;
	report->frames = worker->frames;
	report->errors = worker->errors;
	report->last_error = worker->last_error;
	report->counts = display ? display->counts : worker->counts;
	if (display) {
		memcpy(report->device, display->info.path, sizeof report->device);
		report->is_slow = display->info.is_slow;
	}
	if (!worker->online)
		return;
	display->ops->report(display, &report->glass, &report->internals);
	report->glass.levels = worker->levels;
}
