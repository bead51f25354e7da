/* Finds the cheapest runs of cells to write in one row. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "daemon/text/canvas.h"

enum { CODE_UNKNOWN = -1, COLUMN_UNKNOWN = -1 };

/* In bytes on the line, of which a cell takes one. */
struct run_costs {
	int start;	    /* of a run that does not begin at the device's position */
	bool has_position;  /* text goes to the device's cursor, and moves it on */
	bool by_whole_rows; /* it takes nothing less */
};

struct run {
	int x, count;
};

/*
 * shown may hold CODE_UNKNOWN, and wanted too, for a cell that is unknown and may stay so. position
 * is the column at which text would go now, if that is in this row. Returns the number of runs.
 */
int runs_find(struct run runs[CANVAS_WIDTH_MAX], const int16_t *shown, const int16_t *wanted,
	      int width, int position, const struct run_costs *costs);
