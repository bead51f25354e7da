/* Fits a summary to the panel. */
#pragma once

#include "clients/lib/channel.h"
#include "clients/sysinfo/topics.h"

void summary_layout_add_screen(struct channel *channel, const char *screen, const char *priority);
void summary_layout_put(struct channel *channel, const char *screen, const struct summary *summary);
