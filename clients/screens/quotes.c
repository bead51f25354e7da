#include "clients/screens/quotes.h"

#include <string.h>

#include "common/macros.h"

/*
 * A row is for reading, so its quotes stay where they may be meant to show: in 'one', and in "one"
 * and "two". They go if they keep a blank at an end.
 */
static bool may_be_meant_to_show(const char *first, const char *last)
{
	if (*first != '"')
		return true;
	return strchr(first + 1, '"') != last && first[1] != ' ' && last[-1] != ' ';
}

char *quotes_remove(char *text, enum quoted what)
{
	size_t length = strlen(text);

	if (length < 2 || !strchr("\"'", *text) || text[length - 1] != *text)
		return text;
	if (what == QUOTED_TEXT && may_be_meant_to_show(text, text + length - 1))
		return text;
	text[length - 1] = '\0';
	return text + 1;
}
