#include "protocol/tokens.h"

static bool is_blank(char byte)
{
	return byte == ' ' || byte == '\t';
}

static char unescape(char byte)
{
	switch (byte) {
	case 'n':
		return '\n';
	case 'r':
		return '\r';
	case 't':
		return '\t';
	default:
		return byte;
	}
}

/* As in LCDd, a quote may open anywhere in a word, and closing it ends the word. */
static char *take_word(char *from, struct error *error)
{
	char *to = from, closing = '\0';

	for (; *from; from++) {
		if (*from == '\\') {
			from++;
			if (!*from)
				return fail_null(error, "The line ends in a backslash");
			*to++ = unescape(*from);
		} else if (*from == closing || (!closing && is_blank(*from))) {
			*to = '\0';
			return from + 1;
		} else if (!closing && (*from == '"' || *from == '{')) {
			closing = *from == '{' ? '}' : '"';
		} else {
			*to++ = *from;
		}
	}
	if (closing)
		return fail_null(error, "The closing %c is missing", closing);
	*to = '\0';
	return from;
}

bool tokens_split(char *line, struct tokens *tokens, struct error *error)
{
	for (tokens->count = 0;;) {
		while (is_blank(*line))
			line++;
		if (!*line)
			break;
		if (tokens->count == TOKENS_MAX)
			return fail(error, "Over the limit of %d words a command", TOKENS_MAX);
		tokens->word[tokens->count++] = line;
		line = take_word(line, error);
		if (!line)
			return false;
	}
	tokens->word[tokens->count] = NULL;
	return true;
}

void tokens_write_quoted(FILE *stream, const char *text)
{
	fputc('"', stream);
	for (; *text; text++) {
		if (*text == '\n' || *text == '\r') {
			fputs(*text == '\n' ? "\\n" : "\\r", stream);
			continue;
		}
		if (*text == '"' || *text == '\\')
			fputc('\\', stream);
		fputc(*text, stream);
	}
	fputc('"', stream);
}
