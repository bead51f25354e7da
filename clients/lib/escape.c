#include "clients/lib/escape.h"

#include <string.h>

enum { ESC = 0x1b, BEL = 0x07 };

static enum escape_state after_escape(char byte)
{
	if (byte == '[')
		return ESCAPE_CONTROL;
	if (byte && strchr("]PX^_", byte))
		return ESCAPE_STRING;
	return byte >= ' ' && byte <= '/' ? ESCAPE_INTERMEDIATE : ESCAPE_NONE;
}

bool escape_is_text(enum escape_state *state, char byte)
{
	/* This also ends a string, whose terminator is the sequence ESC \. */
	if (byte == ESC) {
		*state = ESCAPE_BEGUN;
		return false;
	}
	if (*state == ESCAPE_STRING) {
		if (byte == BEL)
			*state = ESCAPE_NONE;
		return false;
	}
	/* No other sequence has a byte beyond ASCII, so one that meets it was cut short. */
	if (*state == ESCAPE_NONE || byte & 0x80) {
		*state = ESCAPE_NONE;
		return true;
	}
	if (*state == ESCAPE_BEGUN)
		*state = after_escape(byte);
	else if (byte >= (*state == ESCAPE_CONTROL ? '@' : '0'))
		*state = ESCAPE_NONE;
	return false;
}

void escape_remove(char *text)
{
	enum escape_state state = ESCAPE_NONE;
	char *to = text;

	for (; *text; text++) {
		if (*text == '\n')
			state = ESCAPE_NONE;
		if (escape_is_text(&state, *text))
			*to++ = *text;
	}
	*to = '\0';
}
