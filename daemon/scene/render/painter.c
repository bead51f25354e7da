#include "daemon/scene/render/painter.h"

#include "daemon/scene/client_glyph.h"

/* The cells of a canvas row that may still be painted, from one column up to another, as bits. */
static uint64_t free_cells(const struct painter *painter, const struct area *area, int64_t row,
			   int64_t from, int64_t to)
{
	from = MAX(from, area->left);
	to = MIN(to, area->right);
	if (row < area->top || row >= area->bottom || from >= to)
		return 0;
	return ((UINT64_C(1) << to) - (UINT64_C(1) << from)) & ~painter->painted[row];
}

/* Removes the leftmost cell from a set of cells, and returns its column. */
static int take_column(uint64_t *cells)
{
	int column = __builtin_ctzll(*cells);

	*cells &= ~(UINT64_C(1) << column);
	return column;
}

static void paint(struct painter *painter, int64_t column, int64_t row, struct cell cell)
{
	painter->canvas->cells[row][column] = cell;
	painter->painted[row] |= UINT64_C(1) << column;
}

void painter_cell(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		  struct cell cell)
{
	int64_t column = area->x + x, row = area->y + y;

	if (free_cells(painter, area, row, column, column + 1))
		paint(painter, column, row, cell);
}

void painter_character(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		       char32_t character)
{
	painter_cell(painter, area, x, y,
		     (struct cell){ .role = CELL_TEXT, .character = character });
}

static struct cell cell_for(const struct painter *painter, char32_t character)
{
	const struct client_glyph *glyph = client_glyph_find(painter->client, character);

	if (glyph)
		return (struct cell){ CELL_CLIENT_GLYPH, glyph->fallback, glyph->dots };
	return (struct cell){ .role = CELL_TEXT, .character = character };
}

/* The front-most moving text of a row gets its strip. A marquee is painted in two pieces. */
static void fill_strip(struct painter *painter, const struct area *area, int64_t start, int64_t row,
		       const struct text *text)
{
	struct strip *strip = &painter->canvas->strips[row];
	int64_t from = MAX(start, area->left - STRIP_MARGIN);
	int64_t to = MIN(start + text->length, area->right + STRIP_MARGIN);

	if (painter->strip_texts[row] && painter->strip_texts[row] != text)
		return;
	if (!letter_set_count(&text->letters))
		return;
	painter->strip_texts[row] = text;
	strip->left = (int)area->left;
	strip->right = (int)area->right;
	strip->letters = text->letters;
	for (int64_t column = from; column < to; column++)
		if (letter_set_can_hold(text->characters[column - start]))
			strip->text[column + STRIP_MARGIN] =
				(char16_t)text->characters[column - start];
}

void painter_text(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		  const struct text *text)
{
	int64_t start = area->x + x, row = area->y + y;
	uint64_t cells = free_cells(painter, area, row, start, start + text->length);

	if (cells && area->moves)
		fill_strip(painter, area, start, row, text);
	while (cells) {
		int column = take_column(&cells);

		paint(painter, column, row, cell_for(painter, text->characters[column - start]));
	}
}

void painter_fill(struct painter *painter, const struct area *area, char32_t character)
{
	struct cell cell = { .role = CELL_TEXT, .character = character };

	for (int64_t row = area->top; row < area->bottom; row++) {
		uint64_t cells = free_cells(painter, area, row, area->left, area->right);

		while (cells)
			paint(painter, take_column(&cells), row, cell);
	}
}

struct area painter_window(const struct area *area, int64_t x, int64_t y, int width, int height)
{
	struct area window = { .x = area->x + x,
			       .y = area->y + y,
			       .width = width,
			       .height = height,
			       .moves = area->moves };

	window.left = MAX(area->left, window.x);
	window.top = MAX(area->top, window.y);
	window.right = MIN(area->right, window.x + width);
	window.bottom = MIN(area->bottom, window.y + height);
	if (window.left >= window.right || window.top >= window.bottom)
		window.left = window.top = window.right = window.bottom = 0;
	return window;
}

bool painter_can_see(const struct painter *painter, const struct area *area)
{
	for (int64_t row = area->top; row < area->bottom; row++)
		if (free_cells(painter, area, row, area->left, area->right))
			return true;
	return false;
}

bool painter_corner_is_painted(const struct painter *painter)
{
	return painter->painted[0] >> (painter->canvas->width - 1) & 1;
}

int painter_follow(struct painter *painter, struct area *area, const struct motion *motion,
		   int64_t began)
{
	if (!motion_moves(motion))
		return 0;
	area->moves = true;
	painter->next_tick =
		MIN(painter->next_tick, began + motion_next_step(motion, painter->ticks - began));
	return motion_offset(motion, painter->ticks - began);
}
