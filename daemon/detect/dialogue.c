#include "daemon/detect/dialogue.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/printable.h"
#include "daemon/base/setting.h"

bool dialogue_is_possible(void)
{
	return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

void dialogue_say(const char *format, ...)
{
	char text[1024], *rest = text;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);
	while (rest) {
		char *line = strsep(&rest, "\n");

		printable_clean(line);
		fprintf(stderr, "%s\n", line);
	}
}

/* False at the end of the input. */
static bool read_answer(const char *question, const char *hint, char *answer, size_t size)
{
	char line[256];

	fprintf(stderr, "%s [%s] ", question, hint);
	if (!fgets(line, sizeof line, stdin)) {
		fputc('\n', stderr);
		return false;
	}

	const char *start = line + strspn(line, " \t");
	int length = (int)strlen(start);
	while (length && strchr(" \t\r\n", start[length - 1]))
		length--;
	snprintf(answer, size, "%.*s", length, start);
	return true;
}

bool dialogue_ask_yes(const char *question, bool usual)
{
	char answer[16];

	while (read_answer(question, usual ? "Y/n" : "y/N", answer, sizeof answer)) {
		if (!*answer)
			return usual;
		if (setting_parse_bool(answer) >= 0)
			return setting_parse_bool(answer);
		dialogue_say("Please answer y or n.");
	}
	return false;
}

void dialogue_ask(const char *question, const char *usual, char *answer, size_t size)
{
	if (!read_answer(question, usual, answer, size) || !*answer)
		snprintf(answer, size, "%s", usual);
}
