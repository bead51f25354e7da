/* An ini file as a list of entries, in either of our two formats. */
#pragma once

#include <stdio.h>

#include "common/error.h"
#include "daemon/base/warnings.h"

struct entry {
	char section[50], key[50];
	const char *value; /* unquoted */
	int line;
	bool used; /* for the reader to tick off */
};

struct document {
	const char *name; /* for messages */
	struct warnings *warnings;
	char *text;
	struct entry *entries;
	int count;
};

/* Once name and warnings are set. Call document_finish() whether or not it succeeds. */
bool document_read(struct document *document, FILE *stream, struct error *error);
void document_finish(struct document *document);

/* The first entry, after one or else of all, with this section and key in any letter case. */
struct entry *document_find(const struct document *document, const struct entry *after,
			    const char *section, const char *key);

bool document_has_section(const struct document *document, const char *section);

/* Adds "FILE:LINE: KEY: ..." as a warning. */
void document_warn(const struct document *document, const struct entry *entry, const char *format,
		   ...) PRINTF(3);
