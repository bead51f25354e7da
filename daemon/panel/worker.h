/*
 * What the panel thread does with a display, apart from waiting.
 *
 * It is either offline or online. Offline, it tries to open and start the display, at growing
 * intervals. Online, it shows each new canvas, sets the levels that have changed, takes keys and
 * repairs. Any failure takes it offline, and it keeps the canvas for the display's return.
 */
#pragma once

#include <poll.h>

#include "daemon/panel/panel.h"

struct worker {
	struct panel_setup setup;
	struct profile profile;	 /* the setup's, with any size that the device has told */
	struct display *display; /* NULL while it is not open */
	struct canvas canvas;
	bool has_new_canvas;
	struct levels levels; /* as last set */
	int64_t levels_due;   /* for a change that waits to spare an EEPROM; else NEVER */
	struct wear wear;
	bool online, outage_logged, wear_logged, silence_logged;
	int64_t written_at; /* when the last frame or repair that wrote something began */
	int64_t repair_interval, repaired_at;
	bool has_shown_since_repair;
	int64_t retry_at, retry_delay;
	struct display_counts counts; /* as of the display's closing */
	uint64_t frames, errors;
	struct error last_error;
};

/* It opens the display, but does not start it. */
void worker_init(struct worker *worker, const struct panel_setup *setup);
void worker_finish(struct worker *worker);

/* When worker_run() next has something to do by itself, or NEVER. */
int64_t worker_deadline(const struct worker *worker);

/* What is worth waiting for on the device: its keys, or only its removal. */
struct pollfd worker_poll_fd(const struct worker *worker);

/*
 * Does what is due, given what poll() said of the device.
 * Returns whether the report may have changed.
 */
bool worker_run(struct worker *worker, int device_events);

/* Shows the last canvas with its levels. It waits until the device can take them. */
void worker_run_last(struct worker *worker);

/* Updates a report. The glass stays as it was while the display is offline. */
void worker_report(const struct worker *worker, struct panel_report *report);
