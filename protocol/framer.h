/* Cuts a byte stream into lines. LF, CR and NUL each end one; empty lines are skipped. */
#pragma once

#include "common/macros.h"

/* Bytes yet to be consumed. The framer writes into them. */
struct span {
	char *bytes;
	size_t count;
};

enum telnet_state { TELNET_NONE, TELNET_COMMAND, TELNET_OPTION, TELNET_SUB, TELNET_SUB_COMMAND };

/* Starts out zeroed. */
struct framer {
	char *partial; /* the line so far, while its end has not come */
	size_t length;
	bool skipping; /* the rest of a line that was refused */
	enum telnet_state telnet;
	int subnegotiation_length;
	char refused_start[16];
};

enum frame {
	FRAME_NONE, /* the input is used up */
	FRAME_LINE,
	FRAME_TOO_LONG, /* reported once, as soon as the limit is passed */
	FRAME_NO_MEMORY,
};

/*
 * Consumes input up to the end of one line of at most limit bytes. *line is NUL-terminated, may be
 * written to, and lasts until the next call. For a line that is refused, it is the line's start.
 * Telnet negotiation before a line is dropped.
 */
enum frame framer_next(struct framer *framer, struct span *input, size_t limit, char **line);

/* Frees the last line, without waiting for the next call. */
void framer_release_line(struct framer *framer);

/* Gives up the unfinished line, and returns its start. The rest of it will be skipped. */
char *framer_skip_line(struct framer *framer);

void framer_finish(struct framer *framer);
