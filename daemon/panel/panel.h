/* The panel thread. It owns the bus, so that the event loop never waits for the panel. */
#pragma once

#include "daemon/hd44780/driver.h"

/* The part of the [panel] section that says how the module is driven. */
struct panel_options {
	enum backend_number backend;
	int repair;
};

extern const struct setting panel_settings[];

struct panel_report {
	struct driver_report driver;
	bool online;
	uint64_t errors;
	struct error last_error;
	char device[sizeof((struct backend *)0)->device];
};

struct panel;

/* Tries the device once, while we may still be root. One that is missing is no failure. */
struct panel *panel_create(const struct profile *profile, const struct panel_options *options,
			   const struct backend_options *backend_options, struct error *error);

bool panel_start(struct panel *panel, struct error *error);

/* Lets the last canvas reach the glass. False if the thread was not done within 0.7 s. */
bool panel_stop(struct panel *panel);

/* After panel_stop(). NULL is allowed. */
void panel_destroy(struct panel *panel);

/* Replaces any canvas that still waits. */
void panel_submit(struct panel *panel, const struct canvas *canvas);

void panel_set_repair_interval(struct panel *panel, int milliseconds);
void panel_report(struct panel *panel, struct panel_report *report);

/* An eventfd that becomes readable with each new report, but only while someone is watching. */
int panel_report_fd(const struct panel *panel);
void panel_set_watched(struct panel *panel, bool watched);

/* How long the thread has been at its present job; 0 if it is idle. */
int64_t panel_busy_for(struct panel *panel);
