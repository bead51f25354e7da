/* Keys typed at the terminal that shows the emulator. */
#pragma once

#include <termios.h>

#include "daemon/input/source.h"

struct keyboard {
	struct key_sink sink;
	struct event *event;
	struct termios saved;
};

/* On a zeroed struct. It does nothing unless we are a terminal's foreground job. */
void keyboard_init(struct keyboard *keyboard, struct event_base *base, struct key_sink sink);

/* Restores the terminal. */
void keyboard_finish(struct keyboard *keyboard);
