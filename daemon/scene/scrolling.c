#include "daemon/scene/scrolling.h"

#include "common/paging.h"
#include "daemon/scene/scene.h"

enum { TITLE_MARGIN = 3, TITLE_WIDTH_MIN = 8, TITLE_PAUSE = 8, TITLE_SPEED_MAX = 10 };

/* Enough to skip through a few tracks. After that, the text must reach its end once. */
enum { RESTARTS_MAX = 3 };

int scrolling_title_margin(int width)
{
	return width >= TITLE_WIDTH_MIN ? TITLE_MARGIN : 0;
}

static struct motion title_motion(const struct widget *title)
{
	const struct scene *scene = title->screen->client->scene;
	int width = title->frame ? widget_box_width(title->frame) : scene->width;
	int room = MAX(width - 2 * scrolling_title_margin(width), 0);
	int pace = scene->options.title_speed;

	return (struct motion){ .kind = MOTION_BOUNCE,
				.range = title->text.length - room,
				.speed = pace ? MAX(TITLE_SPEED_MAX - pace, 1) : 0,
				.window = room,
				.pause = TITLE_PAUSE };
}

struct motion scrolling_motion(const struct widget *widget)
{
	const struct widget_values *values = &widget->values;
	int width = widget_box_width(widget), height = widget_box_height(widget);
	int length = widget->text.length;
	bool vertical = values->direction == 'v';
	struct motion motion = { .kind = MOTION_BOUNCE,
				 .speed = values->speed,
				 .window = vertical ? height : width };

	if (widget->type == WIDGET_TITLE)
		return title_motion(widget);
	if (width < 1 || motion.window < 1)
		return motion;
	if (values->direction == DIRECTION_RESTING_MARQUEE ||
	    values->direction == DIRECTION_RESTING_BOUNCE)
		motion.pause = PAGING_REST / MAX(values->speed, 1);
	if (widget->type == WIDGET_FRAME) {
		motion.kind = MOTION_REWIND;
		motion.range = (vertical ? values->height : values->width) - motion.window;
	} else if (vertical) {
		motion.range = (length - 1) / width + 1 - height;
	} else if (values->direction == 'h' || values->direction == DIRECTION_RESTING_BOUNCE) {
		motion.range = length - width;
	} else if (length > width) {
		/* As in LCDd, half a window of blanks separates the end from the start. */
		motion.kind = MOTION_LOOP;
		motion.range = length + width / 2;
	}
	return motion;
}

static int next_letter(const char32_t *text, int length, int at)
{
	while (at < length && !character_is_letter(text[at]))
		at++;
	return at;
}

/* Only letters count, so a clock, a counter or a spinner may change. */
static bool has_same_words(const struct text *old, const char32_t *text, int length)
{
	int in_old = next_letter(old->characters, old->length, 0);
	int in_new = next_letter(text, length, 0);

	while (in_old < old->length && in_new < length) {
		if (old->characters[in_old] != text[in_new])
			return false;
		in_old = next_letter(old->characters, old->length, in_old + 1);
		in_new = next_letter(text, length, in_new + 1);
	}
	return in_old == old->length && in_new == length;
}

struct scroll_state scrolling_start(const struct screen *screen)
{
	int64_t tick = scene_tick(screen->client->scene);

	return (struct scroll_state){ .began = (screen->clock + tick - 1) / tick };
}

struct scroll_state scrolling_after_change(const struct widget *widget,
					   const struct widget_values *values, const char32_t *text,
					   int length)
{
	const struct screen *screen = widget->screen;
	struct motion motion = scrolling_motion(widget);
	struct scroll_state state = widget->scroll;

	if (!motion_moves(&motion))
		return scrolling_start(screen);
	int64_t elapsed = MAX(screen->clock / scene_tick(screen->client->scene) - state.began, 0);
	if (elapsed > motion_end(&motion))
		state.restarts = 0;

	bool is_new = values->direction != widget->values.direction ||
		      values->speed != widget->values.speed ||
		      !has_same_words(&widget->text, text, length);
	if (is_new && state.restarts < RESTARTS_MAX) {
		/* Changes in one burst of commands, before it has moved, count as one. */
		int64_t began = scrolling_start(screen).began;

		if (began != state.began)
			state.restarts++;
		state.began = began;
		return state;
	}
	/* Count from the present round, or a change of length would make the text jump. */
	state.began += elapsed - elapsed % motion_period(&motion);
	return state;
}
