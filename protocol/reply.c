#include "protocol/reply.h"

#include <stdio.h>
#include <string.h>

#include "common/words.h"

size_t reply_format_greeting(char line[REPLY_MAX], const char *protocol, int width, int height)
{
	/* Clients match this to the letter: see "The greeting" in docs/protocol.md. */
	return (size_t)snprintf(
		line, REPLY_MAX,
		"connect LCDproc 0.5.9 protocol %s lcd wid %d hgt %d cellwid 5 cellhgt 8\n",
		protocol, width, height);
}

size_t reply_format_error(char line[REPLY_MAX], const char *reason)
{
	snprintf(line, REPLY_MAX - 1, "huh? %s", reason);
	size_t length = strlen(line);

	/* Python clients decode replies strictly, some as ASCII. */
	for (size_t i = 0; i < length; i++)
		if ((unsigned char)line[i] < ' ' || (unsigned char)line[i] > '~')
			line[i] = '?';
	/* VDR takes "key " anywhere for a key press. */
	for (char *key = strstr(line, "key "); key; key = strstr(key, "key "))
		key[3] = ':';
	line[length] = '\n';
	line[length + 1] = '\0';
	return length + 1;
}

enum reply_kind reply_classify(const char *line, const char **rest)
{
	static const char *const first_words[] = {
		[REPLY_SUCCESS] = "success",  [REPLY_ERROR] = "huh?",
		[REPLY_GREETING] = "connect", [REPLY_LISTEN] = "listen",
		[REPLY_IGNORE] = "ignore",    [REPLY_DATA] = "data",
		[REPLY_KEY] = "key",	      [REPLY_MENU_EVENT] = "menuevent",
	};
	size_t length = strcspn(line, " ");

	*rest = line[length] == ' ' ? line + length + 1 : line + length;
	for (int kind = 0; kind < COUNT(first_words); kind++)
		if (strlen(first_words[kind]) == length && !memcmp(first_words[kind], line, length))
			return (enum reply_kind)kind;
	return REPLY_OTHER;
}

static int number_after(const char *line, const char *label)
{
	const char *found = strstr(line, label);

	return found ? words_leading_int(found + strlen(label)) : 0;
}

bool reply_parse_greeting(const char *line, int *width, int *height)
{
	const char *rest;

	*width = number_after(line, " wid ");
	*height = number_after(line, " hgt ");
	return reply_classify(line, &rest) == REPLY_GREETING && *width > 0 && *height > 0;
}

void reply_clean_event(char *text)
{
	for (; *text; text++)
		if ((unsigned char)*text < ' ' || *text == 0x7f)
			*text = '?';
}
