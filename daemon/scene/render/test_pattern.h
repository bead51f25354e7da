/* Pages for checking the wiring and telling the ROMs apart: rulers, then every ROM code. */
#pragma once

#include "daemon/text/canvas.h"

/* Draws the page for that time since the start, and returns the time of the next. */
int64_t test_pattern_draw(struct canvas *canvas, int width, int height, int64_t elapsed);
