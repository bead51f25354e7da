/* The num widget: digits as tall as the area, or plain ones on a single row. */
#pragma once

#include "daemon/scene/render/painter.h"

enum { DIGIT_WIDTH = 3, DIGIT_COLON = 10 };

/* A value that is neither a digit nor the colon draws nothing. */
void digits_draw(struct painter *painter, const struct area *area, int64_t x, int value);
