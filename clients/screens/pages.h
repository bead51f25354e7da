/*
 * Which pages there are, and which of them show or are about to. A page is as many rows of a screen
 * as the panel has, for one line of its "each". To the daemon, each page is a screen.
 */
#pragma once

#include <sys/queue.h>

#include "clients/screens/schedule.h"

/* The daemon's usual limit is 256 screens, and the menu's answer takes one. */
enum { PAGES_MAX = 250, PAGES_ID_SIZE = 24 };
#define PAGES_TOO_MANY "there are more than %d pages, and some are left out"

struct screen_page {
	TAILQ_ENTRY(screen_page) link;
	const struct screen_config *screen;
	int line, first_row, row_count;
	char id[PAGES_ID_SIZE];
	int duration; /* in ticks, as the painter has worked it out; 0 for the usual one */
	bool is_wanted;
	struct painted_page *painted; /* the painter's own */
};

TAILQ_HEAD(page_list, screen_page);

/* The pages of one priority, in the order in which the daemon shows them. */
struct page_class {
	struct page_list pages;
	struct screen_page *current; /* it showed last, or is to show first */
};

enum { PAGES_NEAR_MAX = 6 };

struct pages {
	struct values *values;
	int height;
	int last_number; /* in an id */
	struct page_class classes[PRIORITIES];
	struct page_list gone; /* for the painter to take off the daemon, and to free */
	struct screen_page *shown;
	int64_t turn_ends; /* where we turn the pages ourselves, or else NEVER */
	bool are_too_many;
	bool have_changed, have_turned; /* for the painter to clear */
};

void pages_init(struct pages *pages, struct values *values, int height);

/* Moves the pages that are not wanted to those that have gone. Only an update wants any. */
void pages_remove_unwanted(struct pages *pages);

/* Adds and removes pages, as "when" and "each" now have it. */
void pages_update(struct pages *pages);

struct screen_page *pages_find(const struct pages *pages, const char *id);

/* id is "" while none of ours shows. */
void pages_note_shown(struct pages *pages, const char *id);

/*
 * The daemon lets only info and foreground screens take turns. Of the other classes it is offered
 * one page at a time. This turns those, and returns when to call it next.
 */
int64_t pages_turn(struct pages *pages, int64_t now);
bool pages_is_offered(const struct pages *pages, const struct screen_page *page);

/* The page that shows or is to show, the next one, and the one before. Returns how many. */
int pages_list_near(const struct pages *pages, struct screen_page *near[PAGES_NEAR_MAX]);

/* Begins a round, and asks for the values of the page that shows and of the next. */
void pages_ask_for_values(const struct pages *pages, struct schedule *schedule);

struct scope pages_scope(const struct pages *pages, const struct screen_page *page);

/* Calls the schedule for each value in these rows. */
void pages_for_each_value(const struct row_config *rows, int count, struct schedule *schedule,
			  void (*call)(struct schedule *schedule, int value));
