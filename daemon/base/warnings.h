/* Log lines about the settings, held back until it is known that the settings are accepted. */
#pragma once

#include "common/ini/document.h"
#include "daemon/base/log.h"

/* Starts out zeroed. */
struct warnings {
	struct warning *first, *last;
};

void warnings_add(struct warnings *warnings, enum log_level level, const char *format, ...)
	PRINTF(3);

/* Adds "FILE:LINE: KEY: ..." to the document's warnings. */
void warnings_add_at(const struct document *document, const struct entry *entry, const char *format,
		     ...) PRINTF(3);

/* Both leave it empty. */
void warnings_log(struct warnings *warnings);
void warnings_discard(struct warnings *warnings);
