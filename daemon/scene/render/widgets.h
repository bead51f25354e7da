/* How each type of widget looks. */
#pragma once

#include "daemon/scene/render/painter.h"

/* Later widgets draw over earlier ones. */
void widgets_draw(struct painter *painter, const struct area *area,
		  const struct widget_list *widgets);

/* The last column that a widget draws in, from 1. */
int64_t widgets_right_edge(const struct widget *widget);
