/* The panel thread. It owns the display, so that the event loop never waits for a device. */
#pragma once

#include "daemon/panel/display.h"
#include "daemon/panel/wear.h"

/* The part of the [panel] section that says how the panel is driven. */
struct panel_options {
	int backend; /* its place in the table of backends */
	int repair;  /* in milliseconds; 0 for never */
};

struct panel_report {
	const char *model;
	struct glass glass;
	struct internals internals;
	struct display_counts counts;
	struct wear wear;
	uint64_t frames, errors;
	int64_t ready_at; /* as in struct device_info */
	bool online, is_slow;
	enum answer answer;
	struct error last_error;
	char device[DEVICE_PATH_MAX];
};

/* All that it points to must outlive the panel. */
struct panel_setup {
	display_measurer *ask_size; /* NULL for a device that cannot tell */
	display_opener *open;
	const void *options;
	const struct profile *profile;
	struct keypad *keypad; /* NULL unless the display's keys are wanted */
	int repair;
};

struct panel;

/* Tries the device once, while we may still be root. One that is missing is no failure. */
struct panel *panel_create(const struct panel_setup *setup, struct error *error);

bool panel_start(struct panel *panel, struct error *error);

/* Lets the last canvas reach the glass. False if the thread was not done in time. */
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

/* An eventfd that becomes readable when the panel goes online or offline, or its answer changes. */
int panel_health_fd(const struct panel *panel);

/* How long the thread has been at its present job; 0 if it is idle. */
int64_t panel_busy_for(struct panel *panel);
