/* Bars, exact to the dot. They grow from x, y to the right and upward. */
#pragma once

#include "daemon/render/painter.h"

void bars_draw_horizontal(struct painter *painter, const struct area *area, int64_t x, int64_t y,
			  int64_t dots);
void bars_draw_vertical(struct painter *painter, const struct area *area, int64_t x, int64_t y,
			int64_t dots);

/* The dots in so many thousandths of a row of cells. */
int64_t bars_share(int64_t cells, int promille);
