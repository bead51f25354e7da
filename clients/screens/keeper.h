/*
 * A process that runs one shell command, and answers for all that the command starts. It adopts
 * their orphans, so that none gets away by a process group or a session of its own.
 *
 * It is held by a leash, which is a socket. It sends the shell's wait status there, as an int. When
 * the other end is shut, even by our death, it ends all that it keeps. It exits when that is gone.
 */
#pragma once

#include "common/macros.h"

/* The shell's statuses for a command that it cannot run, and that it cannot find. */
enum { SHELL_CANNOT_RUN = 126, SHELL_NOT_FOUND = 127 };

enum keeper_end { KEEPER_OUTPUT, KEEPER_ERRORS, KEEPER_LEASH, KEEPER_ENDS };

struct keeper_request {
	const char *command;
	char *const *environment;
	bool may_linger; /* what the shell leaves behind goes on until the leash is shut */
	int ends[KEEPER_ENDS];
};

/* Returns 0, or the number of an error. The caller closes its copies of the ends. */
int keeper_start(const struct keeper_request *request);
