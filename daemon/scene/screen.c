#include "daemon/scene/screen.h"

#include "common/clock.h"
#include "daemon/scene/account.h"
#include "daemon/scene/keys.h"
#include "daemon/scene/scene.h"
#include "daemon/scene/scrolling.h"

static void count_screen(const struct client *client, int change)
{
	if (client->builtin)
		return;
	client->scene->screen_count += change;
	dirty_mark_screen(client->scene->server_screen);
}

struct screen *screen_create(struct client *client, const char *id, struct error *error)
{
	struct scene *scene = client->scene;

	if (index_find(&client->screen_index, id))
		return fail_null(error, "Screen already exists");
	if (!client->builtin && client->screen_index.count >= scene->limits.screens)
		return fail_null(error, "Over the limit of %d screens a client (limits.screens)",
				 scene->limits.screens);
	struct screen *screen =
		account_add_named(client, &client->screen_index, sizeof *screen, id, error);
	if (!screen)
		return NULL;
	screen->client = client;
	screen->serial = ++scene->last_serial;
	screen->width = scene->width;
	screen->height = scene->height;
	screen->priority = client->builtin ? PRIORITY_HIDDEN : PRIORITY_INFO;
	screen->expires = NEVER;
	screen->scrolled_to = -1;
	screen->cursor_x = screen->cursor_y = 1;
	TAILQ_INIT(&screen->widgets);
	TAILQ_INSERT_TAIL(&client->screens, screen, in_client);
	arbiter_add(screen);
	count_screen(client, 1);
	return screen;
}

void screen_clear(struct screen *screen)
{
	while (!TAILQ_EMPTY(&screen->widgets))
		widget_destroy(TAILQ_FIRST(&screen->widgets));
}

void screen_destroy(struct screen *screen)
{
	struct client *client = screen->client;

	arbiter_remove(screen);
	screen_clear(screen);
	keys_release_all_for_screen(screen);
	TAILQ_REMOVE(&client->screens, screen, in_client);
	account_free(client, screen->name);
	account_remove_named(client, &client->screen_index, screen);
	count_screen(client, -1);
}

void screen_set_height(struct screen *screen, int height)
{
	if (screen->height <= screen->client->scene->height) {
		screen->paging_began = scrolling_start(screen).began;
		screen->scrolled_to = -1;
	}
	screen->height = height;
}

struct motion screen_paging(const struct screen *screen)
{
	const struct scene *scene = screen->client->scene;
	int64_t ticks_per_row = arbiter_turn_length(screen) / scene_tick(scene) / screen->height;

	return (struct motion){
		.kind = MOTION_REWIND,
		.range = screen->height - scene->height,
		.speed = (int)CLAMP(ticks_per_row, 1, INT32_MAX),
		.window = scene->height,
	};
}

int screen_scrolled_row(const struct screen *screen)
{
	int last_row = MAX(screen->height - screen->client->scene->height, 0);

	return MIN(screen->scrolled_to, last_row);
}
