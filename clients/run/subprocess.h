/* The program as our child. To whoever started us, we behave as it does. */
#pragma once

#include <signal.h>

#include "common/macros.h"

struct subprocess {
	pid_t pid;
	int signal_fd; /* readable when subprocess_take_signals() has work */
	sigset_t first_mask;
	bool has_ended;
	bool was_signalled;
	int status; /* as from wait() */
};

/* The first thing to do: a daemon that has gone must not end us with SIGPIPE. */
void subprocess_init(struct subprocess *child);

/* Before any thread is started, as all signals are then blocked. words is NULL-terminated. */
void subprocess_start(struct subprocess *child, char *const *words);

/* Passes signals on, stops when it stops, and notes its end. */
void subprocess_take_signals(struct subprocess *child);

/* After its end, signals act on us again. */
void subprocess_release_signals(const struct subprocess *child);

/* With its exit status, or by the signal that ended it. */
_Noreturn void subprocess_end_alike(const struct subprocess *child);
