/* Fits a summary to the panel. */
#pragma once

#include "clients/lib/channel.h"
#include "clients/sysinfo/topics.h"

void layout_add_screen(struct connection *connection, const char *screen, const char *priority);
void layout_summary(struct connection *connection, const char *screen,
		    const struct summary *summary);
