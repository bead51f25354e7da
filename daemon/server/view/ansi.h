/* The glass drawn for a terminal: dot by dot where it fits, and else as text. */
#pragma once

#include <event2/buffer.h>

#include "daemon/panel/glass.h"

struct ansi_terminal {
	int columns, lines;
	bool truecolor;
	bool text_only;
};

/* Whole lines, with no movement of the cursor. blink_on fills the cell that blinks. */
void ansi_draw(struct evbuffer *out, const struct glass *glass,
	       const struct ansi_terminal *terminal, bool blink_on);
