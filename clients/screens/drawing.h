/* A page as it is to be seen: a list of marks, each of which is one widget to the daemon. */
#pragma once

#include "clients/lib/channel.h"
#include "daemon/text/font.h"

enum { DRAWING_COLON = 10, DRAWING_DIGIT_WIDTH = 3 };

/* The file's glyphs are these characters, which Unicode leaves to private use. */
enum { DRAWING_FIRST_GLYPH = 0xf0000 };

struct mark {
	/* A later kind lies over an earlier one. */
	enum mark_kind {
		MARK_ROW,
		MARK_WINDOW, /* of {scroll} */
		MARK_BAR,
		MARK_COLUMN,
		MARK_COVER, /* the ground of big digits */
		MARK_DIGIT,
	} kind;
	int x, y; /* from 1 */
	int width;
	int amount; /* the dots, the digit, or a text's speed */
	char *text; /* printable UTF-8, which scrolls if it is wider than the mark; or NULL */
};

/* It starts out zeroed. */
struct drawing {
	struct mark *marks; /* from the back to the front */
	int count;
};

/* It copies the text. */
void drawing_add(struct drawing *drawing, struct mark mark);
void drawing_clear(struct drawing *drawing);

/* The ticks in which each text scrolls by once; 0 if all fit. */
int drawing_scroll_time(const struct drawing *drawing);

/*
 * One row as it first stands, in characters alone: a big digit is a plain one, and the end of a bar
 * is one of bar_ends, which has those for one to four dots.
 */
void drawing_flatten_row(const struct drawing *drawing, int y, const char32_t *bar_ends,
			 char32_t row[COLUMNS_MAX]);

/*
 * Leaves one text for each row, which is as wide as the panel. That asks the least of the daemon.
 */
void drawing_make_plain(struct drawing *drawing);
