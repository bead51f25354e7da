/* Follows standard input line by line, and redraws at a pace that no input can raise. */
#pragma once

#include "clients/link.h"

/* The rest of a longer line is dropped. */
enum { FOLLOW_LINE_MAX = 512 };

struct follower {
	void (*take_line)(void *context, const char *line);
	void (*draw)(void *context, struct link *link);
	void *context;
};

/* Until the input ends, and then for a while longer. Returns the exit status. */
int follow_input(struct link *link, int linger_milliseconds, const struct follower *follower);

enum { FOLLOW_LINGER_MS = 2000 };

#define FOLLOW_OPTIONS_HELP                                                                        \
	"  --for TIME       stay this long after the input ends (2s)\n"                            \
	"  --priority NAME  background, info, foreground (the default), alert or input\n"          \
	"  --name NAME      what the status calls this client\n"
