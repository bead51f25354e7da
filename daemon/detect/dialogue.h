/* Talks to the person who runs --detect, on standard error. */
#pragma once

#include "common/error.h"

/* Whether there is somebody to ask. */
bool dialogue_is_possible(void);

/* One or more lines. Control characters, as in a device's name, are made harmless. */
void dialogue_say(const char *format, ...) PRINTF(1);

/* An empty answer gives the usual one. At the end of the input, the answer is no. */
bool dialogue_ask_yes(const char *question, bool usual);

/* An empty answer, or the end of the input, gives the usual one. */
void dialogue_ask(const char *question, const char *usual, char *answer, size_t size);
