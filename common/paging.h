/*
 * How the lines of a message are spread over a panel and over time. The command uses it to show a
 * message, and the daemon to fit a kept one to another panel. Times are in ticks, of 1/8 s.
 */
#pragma once

#include "common/macros.h"

/* A line that is too long rests for so many ticks, and then moves a cell in so many. */
enum { PAGING_REST = 8, PAGING_USUAL_SPEED = 2 };

enum { PAGING_FOR_EVER = -1 };
enum alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
extern const char *const paging_alignment_names[]; /* NULL-terminated */

/* The screen of page N has this id. */
#define PAGING_SCREEN_ID "page%d"

/* Set the first group, and call paging_plan(). */
struct paging {
	int columns, rows; /* of the panel */
	int line_count;
	const int *widths; /* of each line, in cells */
	enum alignment alignment;
	bool is_one_screen; /* for a priority in which screens do not take turns; it may be tall */
	int64_t lifetime;   /* or PAGING_FOR_EVER */

	int page_count, lines_per_page, speed;
	int64_t time_needed; /* to show every letter once */
	bool is_hurried;     /* the lifetime is too short for the usual pace */
};

void paging_plan(struct paging *paging);

/* The blanks before a line. Lines and pages count from 0. */
int paging_margin(const struct paging *paging, int line);

int paging_lines_on(const struct paging *paging, int page);

/* The turn of that page's screen; 0 for the daemon's usual one. */
int64_t paging_duration(const struct paging *paging, int page);

/* The time in which a line of that width goes round once, with its rest; 0 if it fits. */
int paging_round_time(int columns, int width, int speed);

/* Whether a screen with this id is a page. */
bool paging_is_screen_id(const char *id);
