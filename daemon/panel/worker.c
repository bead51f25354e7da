#include "daemon/panel/worker.h"

#include <errno.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/base/log.h"

/* The delay doubles: a glitch is over quickly, and a missing device should cost little. */
#define RETRY_FIRST (100 * MILLISECOND)
#define RETRY_LONGEST (1600 * MILLISECOND)

static bool has_hung_up(const struct display *display)
{
	return poll(&(struct pollfd){ .fd = display->info.fd }, 1, 0) == 1;
}

static void go_offline(struct worker *worker)
{
	struct display *display = worker->display;

	if (!worker->outage_logged)
		log_error("%s. The daemon keeps trying the panel, and serves its clients meanwhile",
			  worker->last_error.text);
	worker->outage_logged = true;
	worker->online = false;
	worker->errors++;
	worker->retry_delay = CLAMP(2 * worker->retry_delay, RETRY_FIRST, RETRY_LONGEST);
	worker->retry_at = clock_now() + worker->retry_delay;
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

	int64_t began = clock_now();
	if (setup->ask_size && worker->profile.has_default_size &&
	    !setup->ask_size(setup->options, &worker->profile, &worker->last_error))
		return false;

	int64_t asking_time = clock_now() - began;
	worker->display = setup->open(setup->options, &worker->profile, &worker->last_error);
	if (!worker->display)
		return false;
	worker->display->counts = worker->counts;
	/* It began to boot when its port was opened for that question. */
	worker->display->info.ready_at -= asking_time;
	return true;
}

void worker_init(struct worker *worker, const struct panel_setup *setup)
{
	worker->setup = *setup;
	worker->profile = *setup->profile;
	worker->wear.support = setup->profile->level_support;
	canvas_init(&worker->canvas, setup->profile->width, setup->profile->height);
	if (!open_display(worker))
		go_offline(worker);
}

void worker_finish(struct worker *worker)
{
	display_close(worker->display);
}

static bool send_levels(struct worker *worker, const struct levels *levels, unsigned which)
{
	struct display *display = worker->display;

	worker->levels = *levels;
	which = wear_count(&worker->wear, levels, which, clock_now());
	if (!which || !display->ops->set_levels)
		return true;
	return display->ops->set_levels(display, levels, which, &worker->last_error);
}

static bool change_levels(struct worker *worker, const struct levels *levels)
{
	return send_levels(worker, levels, levels_differences(&worker->levels, levels));
}

static bool change_levels_within_ration(struct worker *worker)
{
	struct levels levels = worker->canvas.levels;
	int64_t allowed_at = wear_allowed_at(&worker->wear, &levels);

	worker->levels_due = NEVER;
	if (clock_now() < allowed_at) {
		if (!worker->wear_logged)
			log_warning("the light changes too often for a device that writes each "
				    "change to its EEPROM; changes are now delayed");
		worker->wear_logged = true;
		worker->levels_due = allowed_at;
		wear_hold_back(&worker->wear, &levels);
	}
	return change_levels(worker, &levels);
}

/* When the device can take another frame or repair. */
static int64_t next_write_at(const struct worker *worker)
{
	return worker->written_at + worker->display->info.frame_interval;
}

static bool show(struct worker *worker)
{
	struct display *display = worker->display;
	uint64_t writes = display->counts.writes;

	clock_wait_until(next_write_at(worker));

	int64_t began = clock_now();
	/* The scene learns of a size that the device has told only from the next report. */
	canvas_resize(&worker->canvas, worker->profile.width, worker->profile.height);
	worker->has_new_canvas = false;
	worker->has_shown_since_repair = true;
	if (!display->ops->show(display, &worker->canvas, &worker->last_error))
		return false;
	worker->frames++;
	if (display->counts.writes != writes)
		worker->written_at = began;
	return true;
}

static void log_answer(struct worker *worker)
{
	const struct display *display = worker->display;

	if (display->answer == ANSWER_NO && !worker->silence_logged)
		log_warning("%s: the panel does not answer %s. The daemon still drives it, because "
			    "its R/W pin may be grounded",
			    display->info.path, display->info.silence_advice);
	if (display->answer == ANSWER_NO)
		worker->silence_logged = true;
}

static bool take_keys(struct worker *worker)
{
	struct display *display = worker->display;

	if (!display->ops->take_keys(display, &worker->last_error))
		return false;
	keypad_note_read(display->keypad, clock_now());
	return true;
}

/* After this first reading, a device may also be read in the middle of a frame. */
static bool begin_keys(struct worker *worker)
{
	struct display *display = worker->display;

	if (!display->ops->take_keys || !worker->setup.keypad)
		return true;
	display->keypad = worker->setup.keypad;
	keypad_begin(display->keypad, &display->info.key_polling, clock_now());
	return take_keys(worker);
}

/* No ration holds these levels back, as the device may have lost those that it had. */
static bool start_display(struct worker *worker)
{
	struct display *display = worker->display;

	display->keypad = NULL;
	worker->written_at = clock_now();
	if (!display->ops->start(display, &worker->last_error))
		return false;
	worker->wear.known = 0; /* it may be another device than before */
	worker->levels_due = NEVER;
	if (!send_levels(worker, &worker->canvas.levels, LEVELS_ALL))
		return false;
	if (!begin_keys(worker))
		return false;
	return show(worker);
}

static void try_to_come_online(struct worker *worker)
{
	if (!open_display(worker)) {
		go_offline(worker);
		return;
	}
	if (clock_now() < worker->display->info.ready_at) {
		worker->retry_at = worker->display->info.ready_at;
		return;
	}
	if (!start_display(worker)) {
		go_offline(worker);
		return;
	}
	if (worker->outage_logged)
		log_notice("the panel is back");
	log_answer(worker);
	worker->online = true;
	worker->outage_logged = false;
	worker->retry_delay = 0;
	worker->repaired_at = clock_now();
}

/* These five say when each job of a display that is online is due, or NEVER. */

static int64_t frame_due(const struct worker *worker)
{
	return worker->has_new_canvas ? next_write_at(worker) : NEVER;
}

/* For what a repair and a keep-alive have in common: both can wait. */
static int64_t upkeep_due(const struct worker *worker, int64_t last, int64_t interval)
{
	const struct keypad *keypad = worker->display->keypad;

	if (!interval)
		return NEVER;

	int64_t due = MAX(last + interval, next_write_at(worker));
	return keypad ? keypad_allows_repair_at(keypad, due) : due;
}

static int64_t repair_due(const struct worker *worker)
{
	/* Where frames are rationed, repairs and frames take turns. */
	if (worker->has_new_canvas && !worker->has_shown_since_repair)
		return NEVER;
	return upkeep_due(worker, worker->repaired_at, worker->repair_interval);
}

static int64_t keep_alive_due(const struct worker *worker)
{
	return upkeep_due(worker, worker->written_at, worker->display->info.keep_alive_interval);
}

static int64_t keys_due(const struct worker *worker)
{
	return worker->display->keypad ? keypad_deadline(worker->display->keypad) : NEVER;
}

int64_t worker_deadline(const struct worker *worker)
{
	if (!worker->online)
		return worker->retry_at;

	int64_t deadline = MIN(frame_due(worker), worker->levels_due);
	deadline = MIN(deadline, repair_due(worker));
	deadline = MIN(deadline, keep_alive_due(worker));
	return MIN(deadline, keys_due(worker));
}

struct pollfd worker_poll_fd(const struct worker *worker)
{
	const struct display *display = worker->display;
	struct pollfd device = { .fd = -1 };

	if (!worker->online)
		return device;
	device.fd = display->info.fd;
	if (display->keypad && !display->info.key_polling.is_needed)
		device.events = POLLIN;
	return device;
}

/* The levels come first, so that the text covers what a lost byte of theirs leaves behind. */
static bool repair(struct worker *worker)
{
	struct levels levels = worker->levels;

	worker->written_at = clock_now();
	worker->has_shown_since_repair = false;
	if (!send_levels(worker, &levels, LEVELS_ALL))
		return false;
	if (!worker->display->ops->repair(worker->display, &worker->last_error))
		return false;
	worker->repaired_at = clock_now();
	log_answer(worker);
	return true;
}

static bool keep_alive(struct worker *worker)
{
	worker->written_at = clock_now();
	return worker->display->ops->keep_alive(worker->display, &worker->last_error);
}

/* Does one of the jobs that write to the device, if any is due. */
static bool write_what_is_due(struct worker *worker, bool *has_news)
{
	int64_t now = clock_now();

	*has_news = true;
	if (now >= repair_due(worker))
		return repair(worker);
	if (now >= frame_due(worker))
		return show(worker) && change_levels_within_ration(worker);
	if (now >= worker->levels_due)
		return change_levels_within_ration(worker);
	if (now >= keep_alive_due(worker))
		return keep_alive(worker);
	*has_news = false;
	return true;
}

static bool run_online(struct worker *worker, int device_events, bool *has_news)
{
	if (device_events & (POLLHUP | POLLERR))
		return fail(&worker->last_error, "%s: the device has gone",
			    worker->display->info.path);
	if (!write_what_is_due(worker, has_news))
		return false;
	if (device_events & POLLIN || clock_now() >= keys_due(worker))
		return take_keys(worker);
	return true;
}

bool worker_run(struct worker *worker, int device_events)
{
	bool has_news;

	if (!worker->online) {
		if (clock_now() < worker->retry_at)
			return false;
		try_to_come_online(worker);
		return true;
	}
	if (run_online(worker, device_events, &has_news))
		return has_news;
	go_offline(worker);
	return true;
}

void worker_run_last(struct worker *worker)
{
	if (worker->online) {
		if (!show(worker) || !change_levels(worker, &worker->canvas.levels))
			go_offline(worker);
	} else if (worker->display) {
		clock_wait_until(worker->display->info.ready_at);
		try_to_come_online(worker);
	}
}

void worker_report(const struct worker *worker, struct panel_report *report)
{
	const struct display *display = worker->display;

	if (report->glass.width != worker->profile.width ||
	    report->glass.height != worker->profile.height)
		glass_init(&report->glass, &worker->profile);
	report->online = worker->online;
	report->answer = worker->online ? display->answer : ANSWER_UNKNOWN;
	report->frames = worker->frames;
	report->errors = worker->errors;
	report->wear = worker->wear;
	report->last_error = worker->last_error;
	report->counts = display ? display->counts : worker->counts;
	if (display) {
		memcpy(report->device, display->info.path, sizeof report->device);
		report->is_slow = display->info.is_slow;
		report->ready_at = display->info.ready_at;
	}
	if (!worker->online)
		return;
	display->ops->report(display, &report->glass, &report->internals);
	report->glass.levels = worker->levels;
}
