#include "common/words.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int words_find(const char *const *list, const char *word)
{
	for (int i = 0; list[i]; i++)
		if (strcasecmp(list[i], word) == 0)
			return i;
	return -1;
}

void words_append(char *buffer, size_t size, const char *format, ...)
{
	size_t used = strlen(buffer);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(buffer + used, size - used, format, arguments);
	va_end(arguments);
}

void words_append_item(char *buffer, size_t size, const char *item)
{
	words_append(buffer, size, "%s%s", *buffer ? ", " : "", item);
}

char *words_trim_end(char *text, const char *bytes)
{
	for (char *end = strchr(text, '\0'); end > text && strchr(bytes, end[-1]);)
		*--end = '\0';
	return text;
}

const char *words_base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

int words_leading_int(const char *word)
{
	int64_t magnitude = 0;

	while (*word == ' ')
		word++;
	bool negative = *word == '-';
	if (negative || *word == '+')
		word++;
	for (; *word >= '0' && *word <= '9'; word++)
		magnitude = MIN(magnitude * 10 + (*word - '0'), INT_MAX);
	return (int)(negative ? -magnitude : magnitude);
}

bool words_number(const char *word, int base, int64_t low, int64_t high, int64_t *number)
{
	char *end;

	errno = 0;
	*number = strtoll(word, &end, base);
	return end != word && !*end && !errno && *number >= low && *number <= high;
}

bool words_duration(const char *word, int *milliseconds)
{
	static const char *const units[] = { "", "ms", "s", "m", "min", "h", "d", NULL };
	static const double scales[] = { 1e3, 1, 1e3, 60e3, 60e3, 3600e3, 86400e3 };
	char *end;

	if (!isdigit((unsigned char)*word) && *word != '.')
		return false;
	double amount = strtod(word, &end);
	int unit = words_find(units, end + strspn(end, " "));
	if (end == word || unit < 0 || amount * scales[unit] >= INT_MAX)
		return false;
	*milliseconds = (int)(amount * scales[unit] + 0.5);
	return true;
}

bool words_percent(const char *word, int *thousandths)
{
	size_t length = strspn(word, "0123456789.");
	const char *suffix = word + length + strspn(word + length, " ");
	char *end;
	double percent = strtod(word, &end);

	if (!length || end != word + length || percent > 100)
		return false;
	if (*suffix && strcmp(suffix, "%") != 0)
		return false;
	*thousandths = (int)(percent * 10 + 0.5);
	return true;
}

bool words_size(const char *word, int *width, int *height)
{
	char *end;
	long columns = strtol(word, &end, 10), rows = 0;

	if (strspn(word, "0123456789") == strlen("1602") && !*end) {
		rows = columns % 100;
		columns /= 100;
	} else {
		end += strspn(end, " ");
		if (*end == 'x' || *end == 'X')
			rows = strtol(end + 1, &end, 10);
	}
	*width = (int)CLAMP(columns, 0, INT16_MAX);
	*height = (int)CLAMP(rows, 0, INT16_MAX);
	return !*end;
}

bool words_leading_decimal(const char *text, double *number, const char **rest)
{
	char *end;

	text += strspn(text, " \t");

	double parsed = strtod(text, &end);
	/* strtod() also takes "0x1f", "inf" and "nan". */
	if (end == text || end > text + strspn(text, "+-.0123456789eE") || !isfinite(parsed))
		return false;
	*number = parsed;
	*rest = end;
	return true;
}

bool words_decimal(const char *word, double *number)
{
	const char *rest;

	return words_leading_decimal(word, number, &rest) && !*rest;
}
