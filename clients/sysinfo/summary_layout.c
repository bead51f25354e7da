#include "clients/sysinfo/summary_layout.h"

#include <string.h>

#include "clients/lib/rows.h"
#include "daemon/text/font.h"

enum { WIDE = 16 };
enum { BIG_ROWS = 4, BIG_WIDTH = 17, BIG_DIGITS = 5, BIG_COLON = 10 };

static bool has_room_for_big_digits(const struct channel *channel)
{
	return channel->height >= BIG_ROWS && channel->width >= BIG_WIDTH;
}

void summary_layout_add_screen(struct channel *channel, const char *screen, const char *priority)
{
	rows_add_screen(channel, screen, priority, channel->height);
	channel_send(channel, NULL, "widget_add %s bar hbar", screen);
	for (int i = 0; i < BIG_DIGITS && has_room_for_big_digits(channel); i++)
		channel_send(channel, NULL, "widget_add %s digit%d num", screen, i);
}

static void put_big_digits(struct channel *channel, const char *screen, const char *digits)
{
	static const int columns[BIG_DIGITS] = { 0, 4, 8, 10, 14 };

	for (int i = 0; i < BIG_DIGITS; i++)
		channel_send(channel, NULL, "widget_set %s digit%d %d %d", screen, i,
			     1 + (channel->width - BIG_WIDTH) / 2 + columns[i],
			     digits[i] == ':' ? BIG_COLON : digits[i] - '0');
}

/* Returns the time that the row takes to scroll by. */
static int put_row(struct channel *channel, const char *screen, int y, const char *text)
{
	rows_set(channel, screen, y, 1, channel->width, text);
	return rows_scroll_time(channel, cells_width(text));
}

static int put_rows(struct channel *channel, const char *screen, const struct summary *summary)
{
	int spare = channel->width - cells_width(summary->label) - cells_width(summary->value);
	int gap = *summary->value ? MAX(spare, 1) : 0;
	int y = 2;
	char heading[2 * SUMMARY_TEXT_MAX + COLUMNS_MAX];

	snprintf(heading, sizeof heading, "%s%*s%s", summary->label, gap, "", summary->value);
	int scroll_time =
		put_row(channel, screen, 1, channel->width < WIDE && gap ? summary->tiny : heading);
	if (summary->percent >= 0)
		channel_send(channel, NULL, "widget_set %s bar 1 %d %d", screen, y++,
			     summary->percent * channel->width * CELL_WIDTH / 100);
	for (int i = 0; i < SUMMARY_DETAILS && y <= channel->height; i++) {
		int its_time = put_row(channel, screen, y++, summary->details[i]);

		scroll_time = MAX(scroll_time, its_time);
	}
	return scroll_time;
}

void summary_layout_put(struct channel *channel, const char *screen, const struct summary *summary)
{
	const char *tiny = *summary->tiny_extra ? summary->tiny_extra : summary->tiny;
	int scroll_time = 0;

	if (channel->height == 1)
		scroll_time =
			put_row(channel, screen, 1, channel->width < WIDE ? tiny : summary->line);
	else if (*summary->digits && has_room_for_big_digits(channel))
		put_big_digits(channel, screen, summary->digits);
	else
		scroll_time = put_rows(channel, screen, summary);
	if (scroll_time > ROWS_TURN_TICKS)
		channel_send(channel, NULL, "screen_set %s -duration %d", screen, scroll_time);
}
