#include "clients/screens/marks.h"

#include <string.h>

#include "clients/lib/rows.h"

static const char *const types[] = {
	[MARK_ROW] = "scroller", [MARK_WINDOW] = "scroller", [MARK_BAR] = "hbar",
	[MARK_COLUMN] = "vbar",	 [MARK_COVER] = "scroller",  [MARK_DIGIT] = "num",
};

static bool is_same(const struct mark *a, const struct mark *b)
{
	if (a->x != b->x || a->y != b->y || a->width != b->width || a->amount != b->amount)
		return false;
	return !a->text || strcmp(a->text, b->text) == 0;
}

static void set_widget(struct channel *channel, const char *screen, int id, const struct mark *mark)
{
	if (mark->text)
		rows_set_window(channel, screen, id,
				(struct rows_window){ mark->y, mark->x, mark->x + mark->width - 1,
						      mark->amount },
				mark->text);
	else if (mark->kind == MARK_DIGIT)
		channel_send(channel, NULL, "widget_set %s %d %d %d", screen, id, mark->x,
			     mark->amount);
	else
		channel_send(channel, NULL, "widget_set %s %d %d %d %d", screen, id, mark->x,
			     mark->y, mark->amount);
}

/* A widget lies over those that were added before it, so from a change of kind on, all are new. */
void marks_send(struct channel *channel, const char *screen, struct drawing *sent,
		struct drawing wanted)
{
	int kept = 0;

	while (kept < MIN(sent->count, wanted.count) &&
	       sent->marks[kept].kind == wanted.marks[kept].kind)
		kept++;
	for (int i = kept; i < sent->count; i++)
		channel_send(channel, NULL, "widget_del %s %d", screen, i + 1);
	for (int i = 0; i < wanted.count; i++) {
		const struct mark *mark = &wanted.marks[i];

		if (i >= kept)
			channel_send(channel, NULL, "widget_add %s %d %s", screen, i + 1,
				     types[mark->kind]);
		if (i >= kept || !is_same(mark, &sent->marks[i]))
			set_widget(channel, screen, i + 1, mark);
	}
	drawing_clear(sent);
	*sent = wanted;
}
