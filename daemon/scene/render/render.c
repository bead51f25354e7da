#include "daemon/scene/render/render.h"

#include "common/clock.h"
#include "daemon/scene/render/widgets.h"

enum { PANNING_SPEED = 2, PANNING_PAUSE = 4 };

/* Patterns in time, a bit for each tick of sixteen. */
enum { BLINK_DARK = 0xc000, FLASH_DARK = 0x8080, HEART_OPEN = 0x0505, PATTERN_TICKS = 16 };

/* The pattern's bit for this tick. It notes when that will next change. */
static bool follow_pattern(struct painter *painter, unsigned pattern)
{
	bool state = pattern >> painter->ticks % PATTERN_TICKS & 1;
	int64_t change = painter->ticks + 1;

	while ((pattern >> change % PATTERN_TICKS & 1) == state)
		change++;
	painter->next_tick = MIN(painter->next_tick, change);
	return state;
}

/* How far right the content reaches. A screen that is only declared wide has no need to pan. */
static int64_t content_width(const struct screen *screen)
{
	const struct widget *widget;
	int64_t width = 0;

	TAILQ_FOREACH(widget, &screen->widgets, link)
		width = MAX(width, widgets_right_edge(widget));
	return MIN(width, screen->width);
}

static struct area screen_area(struct painter *painter, const struct screen *screen)
{
	const struct canvas *canvas = painter->canvas;
	struct area area = { .width = canvas->width,
			     .height = canvas->height,
			     .right = canvas->width,
			     .bottom = canvas->height };
	struct motion paging = screen_paging(screen);

	if (screen_scrolled_row(screen) >= 0)
		area.y = -screen_scrolled_row(screen);
	else
		area.y = -painter_follow(painter, &area, &paging, screen->paging_began);
	if (screen->width > canvas->width) {
		struct motion panning = { MOTION_BOUNCE,
					  (int)(content_width(screen) - canvas->width),
					  PANNING_SPEED, canvas->width, PANNING_PAUSE };

		area.x = -painter_follow(painter, &area, &panning, 0);
	}
	return area;
}

static void place_cursor(struct canvas *canvas, const struct screen *screen,
			 const struct area *area)
{
	int64_t x = area->x + screen->cursor_x - 1, y = area->y + screen->cursor_y - 1;

	if (screen->cursor == CURSOR_OFF || x < 0 || x >= canvas->width || y < 0 ||
	    y >= canvas->height)
		return;
	canvas->cursor = screen->cursor;
	canvas->cursor_x = (int)x;
	canvas->cursor_y = (int)y;
}

static void draw_heartbeat(struct painter *painter, const struct scene *scene,
			   const struct screen *screen)
{
	enum mode mode = scene->options.heartbeat;

	if (mode == MODE_OPEN)
		mode = screen->heartbeat;
	if (mode == MODE_OFF || painter->corner_is_reserved)
		return;

	char32_t heart = follow_pattern(painter, HEART_OPEN) ? U'♡' : U'♥';
	painter->canvas->cells[0][scene->width - 1] =
		(struct cell){ .role = CELL_HEARTBEAT, .character = heart };
}

/* At the bottom right, where LCDd has it. */
static void draw_notice(struct canvas *canvas, const char *notice)
{
	int x = canvas->width - (int)strlen(notice);

	for (; *notice; notice++, x++)
		canvas->cells[canvas->height - 1][x] =
			(struct cell){ .role = CELL_TEXT, .character = (char32_t)*notice };
}

/* The server's choice wins over the client's, and that over the screen's. */
static struct backlight chosen_backlight(const struct scene *scene)
{
	const struct screen *screen = scene->arbiter.shown;
	struct backlight of_client = screen->client->backlight;
	enum mode of_server = light_mode(&scene->light, scene->options.backlight);

	if (of_server != MODE_OPEN)
		return (struct backlight){ of_server, EFFECT_NONE };
	if (of_client.mode != MODE_OPEN || of_client.effect != EFFECT_NONE)
		return of_client;
	return screen->backlight;
}

static bool backlight_wanted(struct painter *painter, const struct scene *scene)
{
	struct backlight light = chosen_backlight(scene);
	bool is_on = light.mode != MODE_OFF;

	if (light.effect == EFFECT_NONE || !levels_may_blink(&scene->light.support))
		return is_on;
	unsigned pattern = light.effect == EFFECT_BLINK ? BLINK_DARK : FLASH_DARK;
	return follow_pattern(painter, pattern) ? !is_on : is_on;
}

static int64_t backlight_idles_at(const struct scene *scene, const struct screen *screen)
{
	if (!scene->options.backlight_timeout || screen->priority == PRIORITY_ALERT)
		return NEVER;
	if (scene->light.request.kind == LIGHT_ON)
		return NEVER;
	return scene->last_activity + scene->options.backlight_timeout * MILLISECOND;
}

bool render_is_lit(const struct scene *scene)
{
	return scene->now < backlight_idles_at(scene, scene->arbiter.shown) &&
	       chosen_backlight(scene).mode != MODE_OFF;
}

int64_t render_scene(const struct scene *scene, struct canvas *canvas)
{
	const struct screen *screen = scene->arbiter.shown;
	int64_t tick = scene_tick(scene), clock = screen->clock,
		idles_at = backlight_idles_at(scene, screen);
	struct painter painter = { .canvas = canvas,
				   .client = screen->client,
				   .ticks = clock / tick,
				   .next_tick = NEVER };

	canvas_init(canvas, scene->width, scene->height);
	struct area area = screen_area(&painter, screen);
	widgets_draw(&painter, &area, &screen->widgets);
	draw_heartbeat(&painter, scene, screen);
	place_cursor(canvas, screen, &area);
	bool is_on = scene->now < idles_at && backlight_wanted(&painter, scene);
	canvas->screen = screen->serial;
	canvas->levels = light_levels(&scene->light, is_on);
	canvas->levels.outputs = scene->outputs;

	int64_t next = scene->now < idles_at ? idles_at : NEVER;
	if (scene->now < scene->notice_ends) {
		draw_notice(canvas, scene->notice);
		next = MIN(next, scene->notice_ends);
	}
	if (painter.next_tick < (NEVER - scene->now) / tick)
		next = MIN(next, scene->now + painter.next_tick * tick - clock);
	return next;
}
