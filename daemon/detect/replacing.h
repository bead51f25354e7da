/* Replaces a file in one step, so that a crash or a full disk leaves the old one whole. */
#pragma once

#include "common/ini/text_file.h"

/*
 * A link is followed, and the file keeps its mode and its owner. old_text, unless it is NULL, is
 * kept in a file beside it.
 */
bool replacing_write(const char *path, const char *text, const char *old_text,
		     struct text_format format, struct error *error);
