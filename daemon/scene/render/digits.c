#include "daemon/scene/render/digits.h"

/*
 * Digits are built of eight pieces at most, so that any time of day fits the slots. The strokes
 * stop short of a digit's outer edges, as clients put digits side by side with no gap.
 */
static const struct piece {
	char name;
	char32_t fallback;
	struct bitmap dots;
} pieces[] = {
	{ '[', '|', { { 7, 7, 7, 7, 7, 7, 7, 7 } } },
	{ ']', '|', { { 28, 28, 28, 28, 28, 28, 28, 28 } } },
	{ '^', '-', { { 31, 31, 0, 0, 0, 0, 0, 0 } } },
	{ '_', '_', { { 0, 0, 0, 0, 0, 0, 31, 31 } } },
	{ '=', '=', { { 31, 31, 0, 0, 0, 0, 31, 31 } } },
	{ '`', '-', { { 7, 7, 0, 0, 0, 0, 0, 0 } } },
	{ ',', '_', { { 0, 0, 0, 0, 0, 0, 7, 7 } } },
	{ 'o', '.', { { 0, 0, 0, 14, 14, 0, 0, 0 } } },
};

/* Four columns for each of 0 to 9 and the colon. */
static const char *const two_rows[] = {
	"[^]  `] `=] `=] [_] [=  [=  `^] [=] [=] o",
	"[_]   ] [_  ,_]   ] ,_] [_]   ] [_] ,_] o",
};
static const char *const four_rows[] = {
	"[^]  `] `^] `^] [ ] [^  [^  `^] [^] [^]  ",
	"[ ]   ] ,_]  _] [_] [_  [_    ] [_] [_] o",
	"[ ]   ] [     ]   ]   ] [ ]   ] [ ]   ] o",
	"[_]   ] [_  ,_]   ] ,_] [_]   ] [_] ,_]  ",
};

static struct cell cell_of(char name)
{
	for (int i = 0; i < COUNT(pieces); i++)
		if (pieces[i].name == name)
			return (struct cell){ CELL_DIGIT, pieces[i].fallback, pieces[i].dots };
	return (struct cell){ .role = CELL_TEXT, .character = ' ' };
}

void digits_draw(struct painter *painter, const struct area *area, int64_t x, int value)
{
	if (value < 0 || value > DIGIT_COLON)
		return;
	if (area->height == 1) {
		painter_character(painter, area, x, 0,
				  value == DIGIT_COLON ? ':' : '0' + (char32_t)value);
		return;
	}
	const char *const *rows = area->height >= COUNT(four_rows) ? four_rows : two_rows;
	int height = rows == four_rows ? COUNT(four_rows) : COUNT(two_rows);
	for (int y = 0; y < height; y++)
		for (int column = 0; column < (value == DIGIT_COLON ? 1 : DIGIT_WIDTH); column++)
			painter_cell(painter, area, x + column, y,
				     cell_of(rows[y][value * (DIGIT_WIDTH + 1) + column]));
}
