#include "daemon/server/messages/message_layout.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/scene/account.h"
#include "daemon/scene/scene.h"

/* The message, taken apart. */
struct lines {
	int count;
	int *widths;
	struct decoded *texts;
	enum alignment alignment;
	enum priority priority;
	char *name; /* of its screens, or NULL */
};

static bool is_line(const struct widget *widget, int y)
{
	const struct widget_values *values = &widget->values;

	if (widget->type != WIDGET_SCROLLER || values->y != y || values->x < 1)
		return false;
	return values->right == widget->screen->width &&
	       (values->direction == 'm' || values->direction == DIRECTION_RESTING_MARQUEE);
}

static bool is_page(const struct screen *screen)
{
	if (screen->expires != NEVER)
		return false;
	if (screen->priority != TAILQ_FIRST(&screen->client->screens)->priority)
		return false;
	return screen->heartbeat == MODE_OFF && screen->cursor == CURSOR_OFF &&
	       screen->backlight.mode == MODE_OPEN && screen->backlight.effect == EFFECT_NONE;
}

int message_layout_count_lines(const struct client *client)
{
	const struct screen *screen;
	const struct widget *widget;
	int count = 0;

	TAILQ_FOREACH(screen, &client->screens, in_client) {
		int y = 0;

		if (!is_page(screen))
			return 0;
		TAILQ_FOREACH(widget, &screen->widgets, link)
			if (!is_line(widget, ++y))
				return 0;
		count += y;
	}
	return count;
}

static bool copy_line(struct lines *lines, int index, const struct widget *line)
{
	struct decoded *text = &lines->texts[index];

	text->characters = calloc((size_t)line->text.length + 1, sizeof(char32_t));
	if (!text->characters)
		return false;
	text->length = lines->widths[index] = line->text.length;
	for (int i = 0; i < text->length; i++)
		text->characters[i] = line->text.characters[i];
	return true;
}

static bool take_lines(struct lines *lines, const struct client *client)
{
	const struct screen *screen = TAILQ_FIRST(&client->screens);
	const struct widget *widget;
	int index = 0;

	lines->priority = screen->priority;
	lines->name = screen->name ? strdup(screen->name) : NULL;
	lines->widths = calloc((size_t)lines->count, sizeof *lines->widths);
	lines->texts = calloc((size_t)lines->count, sizeof *lines->texts);
	if ((screen->name && !lines->name) || !lines->widths || !lines->texts)
		return false;
	TAILQ_FOREACH(screen, &client->screens, in_client)
		TAILQ_FOREACH(widget, &screen->widgets, link)
			if (!copy_line(lines, index++, widget))
				return false;
	return true;
}

static void release_lines(struct lines *lines)
{
	for (int i = 0; lines->texts && i < lines->count; i++)
		free(lines->texts[i].characters);
	free(lines->texts);
	free(lines->widths);
	free(lines->name);
}

static bool add_page(struct client *client, const struct lines *lines, const struct paging *paging,
		     int page, struct error *error)
{
	static const struct decoded no_label;
	char id[24];

	snprintf(id, sizeof id, PAGING_SCREEN_ID, page + 1);

	struct screen *screen = screen_create(client, id, error);
	if (!screen ||
	    (lines->name && !account_set_string(client, &screen->name, lines->name, error)))
		return false;
	arbiter_set_priority(screen, lines->priority);
	screen->heartbeat = MODE_OFF;
	screen->height = MAX(screen->height, paging_lines_on(paging, page));
	screen->duration = (int)MIN(paging_duration(paging, page), SCREEN_TICKS_MAX);
	for (int y = 1; y <= paging_lines_on(paging, page); y++) {
		int line = page * paging->lines_per_page + y - 1;
		struct widget_values values = { .x = 1 + paging_margin(paging, line),
						.y = y,
						.right = screen->width,
						.bottom = y,
						.direction = DIRECTION_RESTING_MARQUEE,
						.speed = paging->speed };

		snprintf(id, sizeof id, "%d", y);

		struct widget *widget = widget_create(screen, id, WIDGET_SCROLLER, NULL, error);
		if (!widget ||
		    !widget_set_decoded(widget, &values, &lines->texts[line], &no_label, error))
			return false;
	}
	return true;
}

static bool replace_pages(struct client *client, const struct lines *lines, int64_t expires,
			  struct error *error)
{
	const struct scene *scene = client->scene;
	struct paging paging = {
		.columns = scene->width,
		.rows = scene->height,
		.line_count = lines->count,
		.widths = lines->widths,
		.alignment = lines->alignment,
		.is_one_screen = !priority_rotates(lines->priority),
		.lifetime = expires == NEVER ? PAGING_FOR_EVER
					     : MAX(expires - scene->now, 0) / scene_tick(scene),
	};

	paging_plan(&paging);
	while (!TAILQ_EMPTY(&client->screens))
		screen_destroy(TAILQ_FIRST(&client->screens));
	for (int page = 0; page < paging.page_count; page++)
		if (!add_page(client, lines, &paging, page, error))
			return false;
	return true;
}

bool message_layout_fit(struct client *client, struct message_form form, int64_t expires,
			struct error *error)
{
	struct lines lines = { .count = form.is_lines ? message_layout_count_lines(client) : 0,
			       .alignment = form.alignment };

	if (!lines.count)
		return true;

	bool is_fitted = take_lines(&lines, client) ? replace_pages(client, &lines, expires, error)
						    : fail(error, "out of memory");
	release_lines(&lines);
	return is_fitted;
}
