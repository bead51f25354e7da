/* The live panel on standard output: drawn in place at a terminal, and frame by frame elsewhere. */
#pragma once

#include "daemon/server/view/monitor.h"

struct terminal;

struct terminal *terminal_create(struct event_base *base, struct monitor *monitor, bool text_only,
				 struct error *error);

/* Draws the last picture and restores the terminal. NULL is allowed. */
void terminal_destroy(struct terminal *terminal);
