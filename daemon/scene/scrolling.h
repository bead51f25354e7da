/* How titles, scrollers and frames move, and when a change starts them over. */
#pragma once

#include "daemon/scene/widget.h"

/* A title is two blocks and a blank on either side of its text, where there is room for that. */
int scrolling_title_margin(int width);

/* A widget of another type has a motion that does not move. */
struct motion scrolling_motion(const struct widget *widget);

/* At its start, as of the screen's next tick. */
struct scroll_state scrolling_start(const struct screen *screen);

/* Where the widget goes on from, once it has these values and this text. */
struct scroll_state scrolling_after_change(const struct widget *widget,
					   const struct widget_values *values, const char32_t *text,
					   int length);
