/* Turns the marks of a drawing into the widgets of a screen. */
#pragma once

#include "clients/screens/drawing.h"

/* Queues the commands that make the screen's drawing into the new one, which it takes over. */
void marks_send(struct channel *channel, const char *screen, struct drawing *sent,
		struct drawing wanted);
