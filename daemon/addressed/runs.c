#include "daemon/addressed/runs.h"

#include <stddef.h>

/* Each gap between two changed cells is either written over or jumped, whatever the others do. */
int runs_find(struct run runs[CANVAS_WIDTH_MAX], const int16_t *shown, const int16_t *wanted,
	      int width, int position, const struct run_costs *costs)
{
	int count = 0;

	for (int x = 0; x < width; x++) {
		if (shown[x] == wanted[x])
			continue;
		if (costs->by_whole_rows) {
			runs[0] = (struct run){ 0, width };
			return 1;
		}

		struct run *last = count ? &runs[count - 1] : NULL;
		bool position_is_near =
			position != COLUMN_UNKNOWN && position <= x && x - position < costs->start;
		if (last && x - (last->x + last->count) <= costs->start)
			last->count = x + 1 - last->x;
		else if (!last && position_is_near)
			runs[count++] = (struct run){ position, x + 1 - position };
		else
			runs[count++] = (struct run){ x, 1 };
	}
	return count;
}
