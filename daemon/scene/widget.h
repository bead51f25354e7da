/* A widget: one thing that a client has put on a screen. */
#pragma once

#include <sys/queue.h>

#include "daemon/base/index.h"
#include "daemon/scene/motion.h"
#include "daemon/text/decode.h"
#include "daemon/text/letter_set.h"

enum widget_type {
	WIDGET_STRING,
	WIDGET_TITLE,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_PBAR,
	WIDGET_ICON,
	WIDGET_NUM,
	WIDGET_SCROLLER,
	WIDGET_FRAME,
	WIDGET_TYPES,
};

extern const char *const widget_type_names[WIDGET_TYPES + 1];

/* Besides the protocol's 'h', 'v' and 'm': an 'm' and an 'h' that rest before they move. */
enum { DIRECTION_RESTING_MARQUEE = 'p', DIRECTION_RESTING_BOUNCE = 'r' };

/* Cells count from 1; a widget at 0 is not drawn. It has no padding, so memcmp() compares two. */
struct widget_values {
	int x, y;
	int right, bottom; /* scroller, frame */
	int width, height; /* a frame's content; a pbar's width */
	int amount;	   /* dots, promille, a digit, or an icon's character */
	int direction;	   /* a letter */
	int speed;
};

struct text {
	char32_t *characters;
	int length, room;
	int trimmed_length; /* without the blanks at its end */
	struct letter_set letters;
};

struct scroll_state {
	int64_t began; /* the tick of the screen's clock at which the motion began */
	int restarts;  /* since it last reached its end */
};

TAILQ_HEAD(widget_list, widget);

struct widget {
	const char *id;
	enum widget_type type;
	struct screen *screen;
	struct widget *frame; /* or NULL */
	TAILQ_ENTRY(widget) link;
	struct widget_list children;
	struct widget_values values;
	struct text text, end_label;
	struct scroll_state scroll;
};

/* frame may be NULL. The id must be new to the screen. */
struct widget *widget_create(struct screen *screen, const char *id, enum widget_type type,
			     struct widget *frame, struct error *error);

/* With all that is in it. */
void widget_destroy(struct widget *widget);

/* text and end_label are a client's bytes, or NULL for none. On failure nothing changes. */
bool widget_set(struct widget *widget, const struct widget_values *values, const char *text,
		const char *end_label, struct error *error);

/* The same, with text that is decoded already. */
bool widget_set_decoded(struct widget *widget, const struct widget_values *values,
			const struct decoded *text, const struct decoded *end_label,
			struct error *error);

/* For the daemon's own screens: creates the widget if need be, and sets it if memory allows. */
void widget_put(struct screen *screen, const char *id, enum widget_type type,
		struct widget_values values, const char *text, const char *end_label);

/* A scroller's or a frame's size on the screen; below 1 if it has none. */
static inline int widget_box_width(const struct widget *widget)
{
	return widget->values.x > 0 ? widget->values.right - widget->values.x + 1 : 0;
}

static inline int widget_box_height(const struct widget *widget)
{
	return widget->values.y > 0 ? widget->values.bottom - widget->values.y + 1 : 0;
}
