#include "clients/screens/drawing.h"

#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/cells.h"
#include "common/paging.h"

void drawing_add(struct drawing *drawing, struct mark mark)
{
	struct mark *place = ALLOCATE_APPEND(drawing->marks, drawing->count);

	for (; place > drawing->marks && place[-1].kind > mark.kind; place--)
		*place = place[-1];
	*place = mark;
	place->text = mark.text ? allocate_text(mark.text) : NULL;
}

void drawing_clear(struct drawing *drawing)
{
	for (int i = 0; i < drawing->count; i++)
		free(drawing->marks[i].text);
	free(drawing->marks);
	*drawing = (struct drawing){ 0 };
}

int drawing_scroll_time(const struct drawing *drawing)
{
	int longest = 0;

	for (int i = 0; i < drawing->count && drawing->marks[i].text; i++) {
		const struct mark *mark = &drawing->marks[i];
		int time = paging_round_time(mark->width, cells_width(mark->text),
					     MAX(mark->amount, 1));

		longest = MAX(longest, time);
	}
	return longest;
}

static void flatten_text(const struct mark *mark, char32_t *cells)
{
	struct cells next;
	int x = 0;

	for (const char *text = mark->text; x < mark->width && (text = cells_next(text, &next));)
		for (int i = 0; i < next.count && x < mark->width; i++)
			cells[x++] = next.characters[i];
}

static void flatten(const struct mark *mark, const char32_t *bar_ends, char32_t *cells)
{
	if (mark->text) {
		flatten_text(mark, cells);
	} else if (mark->kind == MARK_COLUMN) {
		*cells = U" ▁▂▃▄▅▆▇█"[mark->amount];
	} else if (mark->kind == MARK_DIGIT) {
		cells[mark->width / 2] = U"0123456789:"[mark->amount];
	} else {
		for (int dots = mark->amount; dots > 0; dots -= CELL_WIDTH)
			*cells++ = dots >= CELL_WIDTH ? CHARACTER_BLOCK : bar_ends[dots - 1];
	}
}

void drawing_flatten_row(const struct drawing *drawing, int y, const char32_t *bar_ends,
			 char32_t row[COLUMNS_MAX])
{
	for (int x = 0; x < COLUMNS_MAX; x++)
		row[x] = ' ';
	for (int i = 0; i < drawing->count; i++)
		if (drawing->marks[i].y == y)
			flatten(&drawing->marks[i], bar_ends, row + drawing->marks[i].x - 1);
}

void drawing_make_plain(struct drawing *drawing)
{
	struct drawing plain = { 0 };

	for (int i = 0; i < drawing->count && drawing->marks[i].kind == MARK_ROW; i++) {
		struct mark mark = drawing->marks[i];
		char32_t row[COLUMNS_MAX];
		char text[8 * COLUMNS_MAX + 1] = "";

		drawing_flatten_row(drawing, mark.y, U"▏▎▍▌", row);
		for (int x = 0; x < mark.width; x++)
			character_to_utf8(row[x], strchr(text, '\0'));
		mark.text = text;
		drawing_add(&plain, mark);
	}
	drawing_clear(drawing);
	*drawing = plain;
}
