/* Leaves out the escape sequences that programs write for a terminal (ECMA-48, section 5). */
#pragma once

#include "common/macros.h"

/* Where in a sequence the last byte was. A line starts in ESCAPE_NONE. */
enum escape_state {
	ESCAPE_NONE,
	ESCAPE_BEGUN,
	ESCAPE_INTERMEDIATE, /* as in ESC ( B */
	ESCAPE_CONTROL,	     /* after ESC [, as in colours */
	ESCAPE_STRING,	     /* after ESC ] and its like, as in links and window titles */
};

/* Takes the next byte, and says whether it is text. */
bool escape_is_text(enum escape_state *state, char byte);

/* In place. A sequence that is cut short ends with its line. */
void escape_remove(char *text);
