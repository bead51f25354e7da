/* The lines that a server sends. */
#pragma once

#include "common/macros.h"

/* MMDVMHost copies an error, unchecked, into a buffer that holds little more than this. */
enum { REPLY_MAX = 99 };

enum reply_kind {
	REPLY_SUCCESS,
	REPLY_ERROR,
	REPLY_GREETING,
	REPLY_LISTEN,
	REPLY_IGNORE,
	REPLY_DATA, /* "data N", then N bytes: the control socket only */
	REPLY_KEY,
	REPLY_MENU_EVENT,
	REPLY_OTHER,
};

/* These two write one line with its LF, and return its length. */
size_t reply_format_greeting(char line[REPLY_MAX], const char *protocol, int width, int height);
size_t reply_format_error(char line[REPLY_MAX], const char *reason);

/* What a line is; *rest is what follows its first word. */
enum reply_kind reply_classify(const char *line, const char **rest);

bool reply_parse_greeting(const char *line, int *width, int *height);

/*
 * Replaces ASCII's control characters with '?', so that an event stays on its line. Other bytes
 * are the client's own, in an encoding that only it knows, and it must get them back.
 */
void reply_clean_event(char *text);
