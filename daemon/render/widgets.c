#include "daemon/render/widgets.h"

#include "daemon/render/bars.h"
#include "daemon/render/digits.h"
#include "daemon/scene/scrolling.h"

static void draw_title(struct painter *painter, const struct area *area,
		       const struct widget *widget)
{
	int margin = scrolling_title_margin(area->width), room = area->width - 2 * margin;
	struct motion motion = scrolling_motion(widget);
	struct area row = painter_window(area, 0, 0, area->width, 1);
	struct area gap =
		painter_window(&row, margin - 1, 0, MIN(widget->text.length, room) + 2, 1);
	struct area window = painter_window(&row, margin, 0, room, 1);

	if (painter_can_see(painter, &window)) {
		int offset = painter_follow(painter, &window, &motion, widget->scroll.began);

		painter_text(painter, &window, -offset, 0, &widget->text);
	}
	painter_fill(painter, &gap, ' ');
	painter_fill(painter, &row, CHARACTER_BLOCK);
}

static void draw_scroller(struct painter *painter, const struct area *area,
			  const struct widget *widget)
{
	const struct widget_values *values = &widget->values;
	int width = widget_box_width(widget),
	    height = values->direction == 'v' ? widget_box_height(widget) : 1;
	struct area window = painter_window(area, values->x - 1, values->y - 1, width, height);
	struct motion motion = scrolling_motion(widget);

	if (!painter_can_see(painter, &window))
		return;
	int64_t offset = painter_follow(painter, &window, &motion, widget->scroll.began);
	if (values->direction == 'v') {
		for (int64_t y = window.top - window.y; y < window.bottom - window.y; y++)
			painter_text(painter, &window, -(offset + y) * width, y, &widget->text);
		return;
	}
	painter_text(painter, &window, -offset, 0, &widget->text);
	if (motion.kind == MOTION_LOOP) {
		painter_text(painter, &window, motion.range - offset, 0, &widget->text);
		painter_fill(painter, &window, ' ');
	}
}

static void draw_frame(struct painter *painter, const struct area *area,
		       const struct widget *widget)
{
	const struct widget_values *values = &widget->values;
	struct area window = painter_window(area, values->x - 1, values->y - 1,
					    widget_box_width(widget), widget_box_height(widget));
	struct motion motion = scrolling_motion(widget);

	if (!painter_can_see(painter, &window))
		return;
	int offset = painter_follow(painter, &window, &motion, widget->scroll.began);
	if (values->direction == 'v')
		window.y -= offset;
	else
		window.x -= offset;
	widgets_draw(painter, &window, &widget->children);
}

static void draw_pbar(struct painter *painter, const struct area *area, const struct widget *widget)
{
	const struct widget_values *values = &widget->values;
	struct area window = painter_window(area, values->x - 1, values->y - 1, values->width, 1);
	int64_t cells = (int64_t)values->width - widget->text.length - widget->end_label.length;

	/* The bar is what matters: labels that leave it no room go. */
	if (cells < 1) {
		bars_draw_horizontal(painter, &window, 0, 0,
				     bars_share(values->width, values->amount));
		return;
	}
	painter_text(painter, &window, 0, 0, &widget->text);
	bars_draw_horizontal(painter, &window, widget->text.length, 0,
			     bars_share(cells, values->amount));
	painter_text(painter, &window, widget->text.length + cells, 0, &widget->end_label);
}

static void draw(struct painter *painter, const struct area *area, const struct widget *widget)
{
	int x = widget->values.x - 1, y = widget->values.y - 1, amount = widget->values.amount;

	switch (widget->type) {
	case WIDGET_STRING:
		painter_text(painter, area, x, y, &widget->text);
		break;
	case WIDGET_TITLE:
		draw_title(painter, area, widget);
		break;
	case WIDGET_HBAR:
		bars_draw_horizontal(painter, area, x, y, amount);
		break;
	case WIDGET_VBAR:
		bars_draw_vertical(painter, area, x, y, amount);
		break;
	case WIDGET_PBAR:
		draw_pbar(painter, area, widget);
		break;
	case WIDGET_ICON:
		painter_character(painter, area, x, y, (char32_t)amount);
		break;
	case WIDGET_NUM:
		digits_draw(painter, area, x, amount);
		break;
	case WIDGET_SCROLLER:
		draw_scroller(painter, area, widget);
		break;
	case WIDGET_FRAME:
		draw_frame(painter, area, widget);
		break;
	case WIDGET_TYPES:
		break;
	}
}

void widgets_draw(struct painter *painter, const struct area *area,
		  const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH_REVERSE(widget, widgets, widget_list, link) {
		bool corner_was_free = !painter_corner_is_painted(painter);

		if (!painter_can_see(painter, area))
			return;
		if (widget->values.x < 1 || widget->values.y < 1)
			continue;
		draw(painter, area, widget);
		/* A heart in its corner would make a digit read as another, and a bar as lower. */
		if (corner_was_free && (widget->type == WIDGET_NUM || widget->type == WIDGET_VBAR))
			painter->corner_is_reserved = painter_corner_is_painted(painter);
	}
}

int64_t widgets_right_edge(const struct widget *widget)
{
	const struct widget_values *values = &widget->values;
	int64_t cells = 1;

	if (values->x < 1 || values->y < 1 || widget->type == WIDGET_TITLE)
		return 0;
	if (widget->type == WIDGET_SCROLLER || widget->type == WIDGET_FRAME)
		return values->right;
	if (widget->type == WIDGET_STRING)
		cells = widget->text.trimmed_length;
	else if (widget->type == WIDGET_HBAR)
		cells = ((int64_t)values->amount + CELL_WIDTH - 1) / CELL_WIDTH;
	else if (widget->type == WIDGET_PBAR)
		cells = values->width;
	else if (widget->type == WIDGET_NUM)
		cells = DIGIT_WIDTH;
	return values->x + cells - 1;
}
