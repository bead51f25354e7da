/* Tells the daemon what has changed in the pages, and nothing else. */
#pragma once

#include "clients/screens/layout.h"
#include "clients/screens/pages.h"

struct painter {
	struct connection *connection;
	struct pages *pages;
	struct screen_page *near[PAGES_NEAR_MAX]; /* as last painted */
	int near_count;
	const struct screen_config *keys_of; /* for LCDd: the screen whose keys we hold */
};

/* Queues the commands. Returns how often the clock on the near pages changes, or NEVER. */
int64_t painter_paint(struct painter *painter, time_t time);

/* Frees every page, and sends nothing: the connection is about to close. */
void painter_finish(struct painter *painter);
