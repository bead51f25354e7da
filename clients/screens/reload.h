/* Tells when the file is to be read again: at SIGHUP and, for --watch, when it has been saved. */
#pragma once

#include <limits.h>

#include "clients/lib/loop.h"

/* Set the first group, and leave the rest zeroed. */
struct reload {
	const char *path;
	void (*callback)(void *context);
	void *context;

	struct event *on_signal, *on_change, *on_calm;
	char target[PATH_MAX]; /* the path, with its symbolic links followed */
};

/* This comes before the file is first read, so that an early signal or change only waits. */
void reload_init(struct reload *reload, struct loop *loop, bool watches);
void reload_finish(struct reload *reload);
