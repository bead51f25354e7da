#include "daemon/render/bars.h"

/* The nearer of full and empty; but a bar that is all end must not vanish for want of a slot. */
static char32_t fallback(int64_t dots, int per_cell, char32_t sliver)
{
	if (dots % per_cell * 2 >= per_cell)
		return CHARACTER_BLOCK;
	return dots < per_cell ? sliver : ' ';
}

void bars_draw_horizontal(struct painter *painter, const struct area *area, int64_t x, int64_t y,
			  int64_t dots)
{
	if (dots <= 0)
		return;
	int full = (int)(dots / CELL_WIDTH), rest = (int)(dots % CELL_WIDTH);
	struct area body = painter_window(area, x, y, full, 1);
	struct cell end = { .role = CELL_HBAR, .character = fallback(dots, CELL_WIDTH, '|') };

	painter_fill(painter, &body, CHARACTER_BLOCK);
	memset(end.dots.rows, CELL_ROW_LIT & ~(CELL_ROW_LIT >> rest), CELL_HEIGHT);
	if (rest)
		painter_cell(painter, area, x + full, y, end);
}

void bars_draw_vertical(struct painter *painter, const struct area *area, int64_t x, int64_t y,
			int64_t dots)
{
	if (dots <= 0)
		return;
	int full = (int)(dots / CELL_HEIGHT), rest = (int)(dots % CELL_HEIGHT);
	struct area body = painter_window(area, x, y - full + 1, 1, full);
	struct cell end = { .role = CELL_VBAR, .character = fallback(dots, CELL_HEIGHT, '_') };

	painter_fill(painter, &body, CHARACTER_BLOCK);
	memset(end.dots.rows + CELL_HEIGHT - rest, CELL_ROW_LIT, (size_t)rest);
	if (rest)
		painter_cell(painter, area, x, y - full, end);
}

int64_t bars_share(int64_t cells, int promille)
{
	return (cells * CELL_WIDTH * CLAMP(promille, 0, 1000) + 500) / 1000;
}
