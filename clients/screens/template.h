/* Reads the small language of a screens file: rows with fields, names of values, and conditions. */
#pragma once

#include "clients/screens/config.h"

/* Each of these notes in the config which values are used, and adds the built-in ones. */
bool template_parse_reference(struct config *config, const char *text, struct reference *reference,
			      struct error *error);

/* It writes to text, and the condition points into it. */
bool template_parse_condition(struct config *config, char *text, struct condition *condition,
			      struct error *error);

/* each_value is the value that names a line on this screen. Finish the row even after a failure. */
bool template_parse_row(struct config *config, const char *text, int each_value,
			struct row_config *row, struct error *error);
void template_finish_row(struct row_config *row);

/* As strftime() in the local time zone, with "" for what does not fit. */
void template_format_time(char *text, size_t size, const char *format, time_t time);
