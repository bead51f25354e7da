#include "daemon/scene/render/test_pattern.h"

#include <stdio.h>

#include "common/clock.h"
#include "daemon/text/rom.h"

#define PAGE_TIME (1500 * MILLISECOND)
enum { RULER_PAGES = 2, LABEL_WIDTH = 3, CODES = 0x100 - ROM_FIRST_CODE };

/* "1>3456789012345|": the row's number, each column's last digit, and the right edge. */
static void draw_ruler(struct cell *row, int width, int y)
{
	for (int x = 0; x < width; x++)
		row[x].character = '0' + (char32_t)(x + 1) % 10;
	row[0].character = '1' + (char32_t)y;
	row[1].character = '>';
	row[width - 1].character = '|';
}

/* "E0 ", then so many codes from that one on. */
static void draw_codes(struct cell *row, int first, int count)
{
	char label[12];

	snprintf(label, sizeof label, "%02X ", (unsigned)first);
	for (int x = 0; x < LABEL_WIDTH; x++)
		row[x].character = (char32_t)label[x];
	for (int i = 0; i < count && first + i <= 0xff; i++)
		row[LABEL_WIDTH + i].character = CHARACTER_RAW + (char32_t)(first + i);
}

int64_t test_pattern_draw(struct canvas *canvas, int width, int height, int64_t elapsed)
{
	int per_row = (width - LABEL_WIDTH) / 4 * 4, per_page = per_row * height;
	int page = (int)(elapsed / PAGE_TIME % (RULER_PAGES + (CODES + per_page - 1) / per_page));

	canvas_init(canvas, width, height);
	for (int y = 0; y < height; y++) {
		int first = ROM_FIRST_CODE + (page - RULER_PAGES) * per_page + y * per_row;

		if (page < RULER_PAGES)
			draw_ruler(canvas->cells[y], width, y);
		else if (first <= 0xff)
			draw_codes(canvas->cells[y], first, per_row);
	}
	return (elapsed / PAGE_TIME + 1) * PAGE_TIME;
}
