#include "daemon/server/messages/format_1.h"

#include <stdio.h>
#include <string.h>

#include "daemon/server/messages/message_layout.h"

static bool has_lines_of_show(const struct screen *screen, enum alignment alignment)
{
	const struct widget *line;
	char id[24];

	TAILQ_FOREACH(line, &screen->widgets, link) {
		struct paging paging = { .columns = screen->width,
					 .widths = &line->text.length,
					 .alignment = alignment };

		snprintf(id, sizeof id, "%d", line->values.y);
		if (strcmp(line->id, id) != 0 || line->values.x != 1 + paging_margin(&paging, 0))
			return false;
	}
	return true;
}

/* Only a full page has another after it, and only where pages take turns. */
static bool has_pages_of_show(const struct client *client, enum alignment alignment)
{
	const struct screen *screen;
	int number = 0;
	char id[24];

	TAILQ_FOREACH(screen, &client->screens, in_client) {
		bool is_full = screen->widget_index.count == screen->height;

		snprintf(id, sizeof id, PAGING_SCREEN_ID, ++number);
		if (strcmp(screen->id, id) != 0 || !has_lines_of_show(screen, alignment))
			return false;
		if (TAILQ_NEXT(screen, in_client) &&
		    !(is_full && priority_rotates(screen->priority)))
			return false;
	}
	return true;
}

struct message_form format_1_find_form(const struct client *client, const char *name)
{
	if (client->name && strcmp(client->name, name) == 0 && message_layout_count_lines(client))
		for (enum alignment alignment = ALIGN_LEFT; alignment <= ALIGN_RIGHT; alignment++)
			if (has_pages_of_show(client, alignment))
				return (struct message_form){ .is_lines = true, alignment };
	return (struct message_form){ 0 };
}
