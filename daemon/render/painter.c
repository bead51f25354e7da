#include "daemon/render/painter.h"

#include "daemon/scene/client_glyph.h"

void painter_cell(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		  struct cell cell)
{
	x += area->x;
	y += area->y;
	if (x >= area->left && x < area->right && y >= area->top && y < area->bottom)
		painter->canvas->cells[y][x] = cell;
}

void painter_character(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		       char32_t character)
{
	painter_cell(painter, area, x, y,
		     (struct cell){ .role = CELL_TEXT, .character = character });
}

void painter_text(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		  const struct text *text)
{
	int64_t start = area->x + x;

	for (int64_t i = MAX(area->left - start, 0); i < MIN(area->right - start, text->length);
	     i++) {
		const struct client_glyph *glyph =
			client_glyph_find(painter->client, text->characters[i]);

		if (glyph)
			painter_cell(
				painter, area, x + i, y,
				(struct cell){ CELL_CLIENT_GLYPH, glyph->stand_in, glyph->dots });
		else
			painter_character(painter, area, x + i, y, text->characters[i]);
	}
}

void painter_fill(struct painter *painter, const struct area *area, char32_t character)
{
	for (int64_t y = area->top; y < area->bottom; y++)
		for (int64_t x = area->left; x < area->right; x++)
			painter->canvas->cells[y][x] =
				(struct cell){ .role = CELL_TEXT, .character = character };
}

struct area painter_window(const struct area *area, int64_t x, int64_t y, int width, int height)
{
	struct area window = {
		.x = area->x + x, .y = area->y + y, .width = width, .height = height
	};

	window.left = MAX(area->left, window.x);
	window.top = MAX(area->top, window.y);
	window.right = MIN(area->right, window.x + width);
	window.bottom = MIN(area->bottom, window.y + height);
	if (!painter_can_see(&window))
		window.left = window.top = window.right = window.bottom = 0;
	return window;
}

bool painter_can_see(const struct area *area)
{
	return area->left < area->right && area->top < area->bottom;
}

int painter_follow(struct painter *painter, const struct motion *motion, int64_t began)
{
	if (motion_moves(motion))
		painter->next_tick = MIN(painter->next_tick,
					 began + motion_next_step(motion, painter->ticks - began));
	return motion_offset(motion, painter->ticks - began);
}
