/* Fills a row's fields, and shares its spare room among gaps, bars and graphs. */
#pragma once

#include "clients/connection.h"
#include "clients/screens/values.h"

enum { LAYOUT_TEXT_MAX = 1024 };

/* A bar, or one column of a graph. x counts from 1. */
struct stroke {
	int16_t x, dots;
};

enum stroke_kind { STROKE_BAR, STROKE_COLUMN, STROKE_KINDS };

struct laid_row {
	char text[LAYOUT_TEXT_MAX + 1]; /* printable UTF-8, with blanks where the strokes are */
	int width;			/* of that, in cells; more than the panel's if it scrolls */
	int stroke_count[STROKE_KINDS];
	struct stroke strokes[STROKE_KINDS][COLUMNS_MAX];
};

struct layout_request {
	struct scope scope;
	int width;
	time_t time;
	bool hides_time;      /* blanks stand for it, so that it cannot grow stale */
	bool strokes_as_text; /* block characters stand for them, for a terminal */
};

void layout_row(const struct layout_request *layout, const struct row_config *row,
		struct laid_row *laid);
