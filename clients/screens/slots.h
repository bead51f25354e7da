/*
 * Which page is on which of our screens at the daemon, and which of those are about to show.
 *
 * The daemon shows the screens of a priority in the order in which they came, and a new one can
 * join only at the end. So a screen is a slot, and the pages are dealt out to the slots in the
 * file's order, beginning with the one that shows. With fewer slots than pages, that deal moves on
 * at each turn, and each page still comes by.
 *
 * Only info and foreground screens take turns at the daemon. The other priorities have two slots,
 * of which one is offered at a time.
 */
#pragma once

#include "clients/screens/drawing.h"
#include "clients/screens/pages.h"
#include "clients/screens/schedule.h"

struct slot {
	char id[24];
	struct page page;
	bool is_spoiled; /* the next update replaces it */

	/* What the daemon has been sent. It is the painter's own. */
	struct sent {
		bool exists, is_offered, is_plain;
		const struct screen_config *screen; /* whose name, light and keys it has, or NULL */
		const char *backlight;
		char *keys;
		int duration; /* in ticks; 0 for the usual one */
		struct drawing drawing;
		uint64_t commands; /* the connection's count after the last of this slot's */
	} sent;
};

/* The slots of one priority, in the daemon's order. */
struct ring {
	struct slot *slots;
	int count;
	int current;   /* it showed last, or is to show first */
	bool can_show; /* now, or once a condition changes */
	bool rotates;
};

struct slots {
	const struct pages *pages;
	struct ring rings[PRIORITIES];
	int room;	 /* the most slots that the daemon is asked for */
	int last_number; /* in an id */

	/* For the painter to take off the daemon. Those that may be showing go last. */
	struct ring gone, gone_last;

	char shown[64];	       /* the id of the screen that shows, or "" */
	int64_t turn_ends;     /* where we turn the pages ourselves, or else NEVER */
	bool are_outdated;     /* the room has changed, or a page was turned */
	uint64_t page_updates; /* that they have followed */
};

void slots_init(struct slots *slots, const struct pages *pages);
void slots_finish(struct slots *slots);

/* Frees what a slot has been sent. */
void slots_forget_sent(struct slot *slot);

/* Adds and removes slots, and deals out the pages. */
void slots_update(struct slots *slots);

/* The old file must still be there. */
void slots_switch_file(struct slots *slots, const struct config *config);

/* NULL if it is none of ours. */
const struct slot *slots_find(const struct slots *slots, const char *id);

void slots_note_shown(struct slots *slots, const char *id);

/* Turns the pages that the daemon does not. Returns when to call it next. */
int64_t slots_turn(struct slots *slots, int64_t now);

/* The slot that shows or is to show, the next one, and the one before. Only these have widgets. */
bool slots_is_near(const struct ring *ring, int index);
bool slots_is_offered(const struct ring *ring, int index);

/* Asks for the values of the page that shows, of the next, and of any that is to return. */
void slots_ask_for_values(const struct slots *slots, struct schedule *schedule);
