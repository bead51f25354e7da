/* Screens that are rows of text, in plain LCDproc. */
#pragma once

#include "clients/lib/cells.h"
#include "clients/lib/channel.h"
#include "common/clock.h"

/* The protocol does not tell these, so a client assumes the usual ones. */
#define ROWS_TICK (125 * MILLISECOND)
enum { ROWS_TURN_TICKS = 32 };

/* A screen with no heartbeat, and a widget for each of so many rows. */
void rows_add_screen(struct channel *channel, const char *screen, const char *priority, int count);

/* Puts any text between two columns, where it scrolls if it is too long. y counts from 1. */
void rows_set(struct channel *channel, const char *screen, int y, int left, int right,
	      const char *text);

struct rows_window {
	int y, left, right;
	int speed; /* in ticks for each cell */
};

/* The same for any scroller that has a number for its id. */
void rows_set_window(struct channel *channel, const char *screen, int id, struct rows_window window,
		     const char *text);

/* Text that the server shows as it is, cut to so many cells. Free it. */
char *rows_clean(struct channel *channel, const char *text, int most);

/* The eighths of a second in which text of that width scrolls by once; 0 if it fits. */
int rows_scroll_time(const struct channel *channel, int width);
