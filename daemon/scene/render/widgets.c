#include "daemon/scene/render/widgets.h"

#include "daemon/scene/render/digits.h"
#include "daemon/scene/scrolling.h"

/* The nearer of full and empty; but a bar that is all end must not vanish for want of a slot. */
static char32_t bar_fallback(int64_t dots, int per_cell, char32_t sliver)
{
	if (dots % per_cell * 2 >= per_cell)
		return CHARACTER_BLOCK;
	return dots < per_cell ? sliver : ' ';
}

/* A bar grows from x, y to the right, or upward. */
static void draw_hbar(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		      int64_t dots)
{
	if (dots <= 0)
		return;
	int full = (int)(dots / CELL_WIDTH), rest = (int)(dots % CELL_WIDTH);
	struct area body = painter_window(area, x, y, full, 1);
	struct cell end = { .role = CELL_HBAR, .character = bar_fallback(dots, CELL_WIDTH, '|') };

	painter_fill(painter, &body, CHARACTER_BLOCK);
	memset(end.dots.rows, CELL_ROW_LIT & ~(CELL_ROW_LIT >> rest), CELL_HEIGHT);
	if (rest)
		painter_cell(painter, area, x + full, y, end);
}

static void draw_vbar(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		      int64_t dots)
{
	if (dots <= 0)
		return;
	int full = (int)(dots / CELL_HEIGHT), rest = (int)(dots % CELL_HEIGHT);
	struct area body = painter_window(area, x, y - full + 1, 1, full);
	struct cell end = { .role = CELL_VBAR, .character = bar_fallback(dots, CELL_HEIGHT, '_') };

	painter_fill(painter, &body, CHARACTER_BLOCK);
	memset(end.dots.rows + CELL_HEIGHT - rest, CELL_ROW_LIT, (size_t)rest);
	if (rest)
		painter_cell(painter, area, x, y - full, end);
}

/* The dots in so many thousandths of a row of cells. */
static int64_t dots_of_share(int64_t cells, int promille)
{
	return (cells * CELL_WIDTH * CLAMP(promille, 0, 1000) + 500) / 1000;
}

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
		draw_hbar(painter, &window, 0, 0, dots_of_share(values->width, values->amount));
		return;
	}
	painter_text(painter, &window, 0, 0, &widget->text);
	draw_hbar(painter, &window, widget->text.length, 0, dots_of_share(cells, values->amount));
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
		draw_hbar(painter, area, x, y, amount);
		break;
	case WIDGET_VBAR:
		draw_vbar(painter, area, x, y, amount);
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
