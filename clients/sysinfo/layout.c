#include "clients/sysinfo/layout.h"

#include <string.h>

#include "clients/rows.h"

enum { WIDE = 16, DOTS_A_CELL = 5, TURN_TICKS = 32 };
enum { BIG_ROWS = 4, BIG_WIDTH = 17, BIG_DIGITS = 5, BIG_COLON = 10 };

static bool has_room_for_big_digits(const struct link *link)
{
	return link->height >= BIG_ROWS && link->width >= BIG_WIDTH;
}

void layout_add_screen(struct link *link, const char *screen, const char *priority)
{
	rows_add_screen(link, screen, priority, link->height);
	link_send(link, NULL, "widget_add %s bar hbar", screen);
	for (int i = 0; i < BIG_DIGITS && has_room_for_big_digits(link); i++)
		link_send(link, NULL, "widget_add %s digit%d num", screen, i);
}

static void put_big_digits(struct link *link, const char *screen, const char *digits)
{
	static const int columns[BIG_DIGITS] = { 0, 4, 8, 10, 14 };

	for (int i = 0; i < BIG_DIGITS; i++)
		link_send(link, NULL, "widget_set %s digit%d %d %d", screen, i,
			  1 + (link->width - BIG_WIDTH) / 2 + columns[i],
			  digits[i] == ':' ? BIG_COLON : digits[i] - '0');
}

/* Returns the time that the row takes to scroll by. */
static int put_row(struct link *link, const char *screen, int y, const char *text)
{
	rows_set(link, screen, y, 1, link->width, text);
	return rows_scroll_time(link, rows_width(text));
}

static int put_rows(struct link *link, const char *screen, const struct page *page)
{
	int gap = *page->value
			  ? MAX(link->width - rows_width(page->label) - rows_width(page->value), 1)
			  : 0,
	    y = 2;
	char heading[2 * PAGE_TEXT_MAX + LINK_WIDTH_MAX];

	snprintf(heading, sizeof heading, "%s%*s%s", page->label, gap, "", page->value);
	int scroll_time =
		put_row(link, screen, 1, link->width < WIDE && gap ? page->tiny : heading);
	if (page->percent >= 0)
		link_send(link, NULL, "widget_set %s bar 1 %d %d", screen, y++,
			  page->percent * link->width * DOTS_A_CELL / 100);
	for (int i = 0; i < PAGE_DETAILS && y <= link->height; i++) {
		int its_time = put_row(link, screen, y++, page->details[i]);

		scroll_time = MAX(scroll_time, its_time);
	}
	return scroll_time;
}

void layout_page(struct link *link, const char *screen, const struct page *page)
{
	int scroll_time = 0;

	if (link->height == 1)
		scroll_time =
			put_row(link, screen, 1, link->width < WIDE ? page->tiny : page->line);
	else if (*page->digits && has_room_for_big_digits(link))
		put_big_digits(link, screen, page->digits);
	else
		scroll_time = put_rows(link, screen, page);
	if (scroll_time > TURN_TICKS)
		link_send(link, NULL, "screen_set %s -duration %d", screen, scroll_time);
}
