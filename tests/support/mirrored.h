/* The part of "lcdmux run" that sends pictures, as peer 1 of a simulation. */
#pragma once

#include "clients/run/mirror.h"
#include "tests/support/simulation.h"

struct mirrored {
	struct simulation *simulation;
	struct channel channel;
	int daemon_fd;
	struct panel_facts facts;
	struct mirror mirror;
	char sent[16384]; /* the commands for the last picture */
};

/* In all of these, a failure aborts. A command that the daemon refuses is one. */
void mirrored_init(struct mirrored *mirrored, struct simulation *simulation);
void mirrored_finish(struct mirrored *mirrored);
void mirrored_show(struct mirrored *mirrored, const struct virtual_lcd_picture *picture);
