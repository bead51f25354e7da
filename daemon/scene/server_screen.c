#include "daemon/scene/server_screen.h"

enum { ROW_BYTES = 512, SCROLL_SPEED = 3 };

/* rows is a list of entries. One that is too long scrolls at that speed. */
static void put_rows(struct scene *scene, const char *rows, bool centred, int speed)
{
	int count = 0;

	for (const char *byte = rows; *byte; byte++)
		if (*byte == '\n')
			count++;
	int top = centred ? 1 + MAX(scene->height - count, 0) / 2 : 1;
	for (int y = 1; y <= scene->height; y++) {
		char id[] = { (char)('0' + y), '\0' }, row[ROW_BYTES] = "";

		if (y >= top)
			setting_next_entry(&rows, row, sizeof row);
		int margin =
			centred ? MAX(scene->width - decode_width(&scene->decoder, row), 0) / 2 : 0;
		widget_put(scene->server_screen, id, WIDGET_SCROLLER,
			   (struct widget_values){ .x = 1 + margin,
						   .y = y,
						   .right = scene->width,
						   .bottom = y,
						   .direction = DIRECTION_RESTING_BOUNCE,
						   .speed = speed },
			   row, NULL);
	}
}

static void put_counts(struct scene *scene)
{
	int clients = scene->client_count, screens = scene->screen_count;
	char rows[ROW_BYTES];

	if (scene->height > 2 && scene->width >= 14)
		snprintf(rows, sizeof rows, "lcdmux\nClients: %d\nScreens: %d\n", clients, screens);
	else
		snprintf(rows, sizeof rows,
			 scene->width >= 16 ? "%sCli: %d  Scr: %d\n" : "%sC:%d S:%d\n",
			 scene->height > 1 ? "lcdmux\n" : "", clients, screens);
	put_rows(scene, rows, true, SCROLL_SPEED);
}

void server_screen_refresh(struct scene *scene)
{
	const struct scene_options *options = &scene->options;

	if (scene->arbiter.shown != scene->server_screen ||
	    scene->server_screen->priority == PRIORITY_INPUT)
		return;
	if (!scene->had_clients && *options->hello)
		put_rows(scene, options->hello, false, SCROLL_SPEED);
	else if (options->server_screen == SERVER_SCREEN_BLANK)
		screen_clear(scene->server_screen);
	else if (!scene->had_clients)
		put_rows(scene, "lcdmux\nready\n", true, SCROLL_SPEED);
	else
		put_counts(scene);
}

void server_screen_say_goodbye(struct scene *scene, bool is_lit)
{
	bool configured = *scene->options.goodbye;

	screen_clear(scene->server_screen);
	/* There is only one more frame, so nothing may scroll. */
	put_rows(scene, configured ? scene->options.goodbye : "Goodbye\n", !configured, 0);
	scene->options.backlight = is_lit ? MODE_ON : MODE_OFF;
	scene->options.backlight_timeout = 0;
	if (scene->options.exit_backlight != EXIT_BACKLIGHT_KEEP)
		scene->light.request.kind = LIGHT_AUTO;
	scene->options.heartbeat = MODE_OFF;
	scene->notice_ends = scene->now;
	arbiter_set_priority(scene->server_screen, PRIORITY_INPUT);
	arbiter_give_turn(scene->server_screen);
}
