#include "daemon/scene/server_keys.h"

#include "common/clock.h"
#include "daemon/scene/scene.h"

#define NOTICE_TIME SECOND /* long enough to read one word */

const struct setting server_key_settings[] = {
	{ SETTING(server_keys, toggle_rotation, TEXT), .initial = "Enter", .reloadable = true },
	{ SETTING(server_keys, previous_screen, TEXT), .initial = "Left", .reloadable = true },
	{ SETTING(server_keys, next_screen, TEXT), .initial = "Right", .reloadable = true },
	{ SETTING(server_keys, scroll_up, TEXT), .initial = "Up", .reloadable = true },
	{ SETTING(server_keys, scroll_down, TEXT), .initial = "Down", .reloadable = true },
	{ 0 },
};

/* The screen stays where it is put, for the rest of a turn that begins anew. */
static void scroll(struct scene *scene, int rows)
{
	struct screen *screen = scene->arbiter.shown;
	struct motion paging = screen_paging(screen);
	int row = screen_scrolled_row(screen);

	if (paging.range <= 0)
		return;
	if (row < 0)
		row = motion_offset(&paging,
				    screen->clock / scene_tick(scene) - screen->paging_began);
	screen->scrolled_to = CLAMP(row + rows, 0, paging.range);
	arbiter_give_turn(screen);
	dirty_mark_screen(screen);
}

static void toggle_rotation(struct scene *scene)
{
	/* As in LCDd, the key also starts a rotation that the settings leave off. */
	scene->arbiter.paused = scene->options.rotate && !scene->arbiter.paused;
	scene->options.rotate = true;
	scene->notice = scene->arbiter.paused ? "| Hold" : "| Rotate";
	scene->notice_ends = scene->now + NOTICE_TIME;
	arbiter_give_turn(scene->arbiter.shown);
	dirty_mark_screen(scene->arbiter.shown);
}

void server_keys_press(struct scene *scene, const struct server_keys *keys, const char *key)
{
	if (strcmp(key, keys->toggle_rotation) == 0)
		toggle_rotation(scene);
	else if (strcmp(key, keys->previous_screen) == 0)
		arbiter_step(scene, true);
	else if (strcmp(key, keys->next_screen) == 0)
		arbiter_step(scene, false);
	else if (strcmp(key, keys->scroll_up) == 0)
		scroll(scene, -1);
	else if (strcmp(key, keys->scroll_down) == 0)
		scroll(scene, 1);
	dirty_mark_turns(scene);
}
