#include "daemon/base/warnings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

struct warning {
	struct warning *next;
	enum log_level level;
	char text[600];
};

void warnings_add(struct warnings *warnings, enum log_level level, const char *format, ...)
{
	struct warning *warning = calloc(1, sizeof *warning);
	va_list arguments;

	if (!warning)
		return;
	warning->level = level;
	va_start(arguments, format);
	vsnprintf(warning->text, sizeof warning->text, format, arguments);
	va_end(arguments);
	if (warnings->last)
		warnings->last->next = warning;
	else
		warnings->first = warning;
	warnings->last = warning;
}

void warnings_add_at(const struct document *document, const struct entry *entry, const char *format,
		     ...)
{
	struct error warning;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(warning.text, sizeof warning.text, format, arguments);
	va_end(arguments);
	warnings_add(document->warnings, LEVEL_WARNING, "%s:%d: %s: %s", document->name,
		     entry->line, entry->key, warning.text);
}

void warnings_log(struct warnings *warnings)
{
	for (const struct warning *warning = warnings->first; warning; warning = warning->next)
		log_unlimited(warning->level, warning->text);
	warnings_discard(warnings);
}

void warnings_discard(struct warnings *warnings)
{
	while (warnings->first) {
		struct warning *next = warnings->first->next;

		free(warnings->first);
		warnings->first = next;
	}
	warnings->last = NULL;
}
