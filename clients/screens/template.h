/* Reads a row of a screens file: its text, and its fields in braces. */
#pragma once

#include "clients/screens/config.h"

/* each_value is the value that names a line on this screen. */
bool template_parse_row(struct config *config, const char *text, int each_value,
			struct row_config *row, struct error *error);
