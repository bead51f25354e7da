/*
 * Shows what comes on standard input, at a pace that no input can raise. Once it has started,
 * nothing that the daemon does stops it from reading, or makes it fail: it connects again.
 */
#pragma once

#include "clients/lib/channel.h"
#include "clients/lib/input.h"

struct feed_kind {
	const char *name; /* of the client, unless --name gives another */
	void *state;	  /* what the lines so far come to; it must last until the program ends */
	size_t state_size;
	void (*take_line)(void *state, const char *line);
	void (*add_screen)(struct channel *channel, const char *priority);

	/* It gets a copy of the state, and returns when to draw that again, or NEVER. */
	int64_t (*draw)(const void *state, struct channel *channel, const char *priority);
};

/* Until the input ends, and then for a while longer. Returns the exit status. */
int feed_run(const struct feed_kind *kind, const struct options *options);

#define FEED_OPTIONS (TAKES(FOR) | TAKES(PRIORITY) | TAKES(NAME) | TAKES(WAIT))
#define FEED_OPTIONS_HELP                                                                          \
	"  --for TIME       Stay for this long after the input ends. The default is 2s.\n"         \
	"  --name NAME      Give this client a name, which \"lcdmux status\" shows.\n"             \
	"  --wait           Keep reading, even if there is no daemon at the start.\n"
