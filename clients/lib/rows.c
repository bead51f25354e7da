#include "clients/lib/rows.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "clients/lib/allocate.h"
#include "common/paging.h"

void rows_add_screen(struct channel *channel, const char *screen, const char *priority, int count)
{
	channel_send(channel, NULL, "screen_add %s", screen);
	channel_send(channel, NULL, "screen_set %s -priority %s", screen, priority);
	channel_send(channel, NULL, "screen_set %s -heartbeat off", screen);
	for (int y = 1; y <= count; y++)
		channel_send(channel, NULL, "widget_add %s %d scroller", screen, y);
}

static bool is_ascii(const char *text)
{
	for (; *text; text++)
		if (*text & 0x80)
			return false;
	return true;
}

/* LCDd reads Latin-1, with a block at 0xFF. Each other character gets the daemon's stand-in. */
static char *to_latin1(const char *text)
{
	char *latin1 = allocate((size_t)cells_width(text) + 1, 1), *end = latin1;
	struct cells cells;

	while ((text = cells_next(text, &cells))) {
		for (int i = 0; i < cells.count; i++) {
			char32_t character = cells.characters[i];

			while (character >= 0xff)
				character = character_fallback(character);
			*end++ = (char)character;
		}
	}
	return latin1;
}

char *rows_clean(struct channel *channel, const char *text, int most)
{
	size_t size = 2 * strlen(text) + 1;
	char *clean = allocate(size, 1);

	cells_copy_printable(clean, size, text);
	clean[cells_bytes_for(clean, most)] = '\0';
	if (is_ascii(clean) || channel_ask_utf8(channel))
		return clean;

	char *latin1 = to_latin1(clean);
	free(clean);
	return latin1;
}

void rows_set_window(struct channel *channel, const char *screen, int id, struct rows_window window,
		     const char *text)
{
	int width = window.right - window.left + 1;
	char *clean = rows_clean(channel, text, channel->cuts_rows ? width : INT_MAX);

	/* With "m+" it rests before each round. LCDd takes that for "m". */
	channel_send(channel, clean, "widget_set %s %d %d %d %d %d m+ %d", screen, id, window.left,
		     window.y, window.right, window.y, window.speed);
	free(clean);
}

void rows_set(struct channel *channel, const char *screen, int y, int left, int right,
	      const char *text)
{
	rows_set_window(channel, screen, y,
			(struct rows_window){ y, left, right, PAGING_USUAL_SPEED }, text);
}

int rows_scroll_time(const struct channel *channel, int width)
{
	return paging_round_time(channel->width, width, PAGING_USUAL_SPEED);
}
