/* The words of a command line, and their quoting. */
#pragma once

#include <stdio.h>

#include "common/error.h"

enum { TOKENS_MAX = 256 };

struct tokens {
	int count;
	char *word[TOKENS_MAX + 1]; /* NULL after the last */
};

/* Splits and unescapes line in place; the words point into it. */
bool tokens_split(char *line, struct tokens *tokens, struct error *error);

/* Writes text so that it splits back into exactly one word, whatever it holds. */
void tokens_write_quoted(FILE *stream, const char *text);
