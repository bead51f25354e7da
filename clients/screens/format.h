/* What follows the colon in a field, as in {v:+6.1}, {v:bytes} or {v:%H:%M}, and what it gives. */
#pragma once

#include "clients/screens/values.h"

#define FORMAT_UNKNOWN "--"

/* text is NULL if there is no colon. */
bool format_parse(struct config *config, const char *text, struct format *format,
		  struct error *error);

/* Gives printable text. */
void format_value(struct scope scope, struct reference reference, const struct format *asked,
		  char *text, size_t size);

/* As strftime() in the local time zone, with "" for what does not fit. */
void format_time(char *text, size_t size, const char *pattern, time_t time);
