/* An ini file as a list of entries, whichever of our formats it has. */
#pragma once

#include <stdio.h>

#include "common/error.h"

#define DOCUMENT_NOT_CONTINUED "lines cannot be continued; join this one to the line above"

struct entry {
	char section[50], key[50];
	const char *value;   /* unquoted */
	const char *comment; /* what follows # or ; on its line */
	int line;
	size_t line_start, value_start, value_end; /* in the text as it was read, with any quotes */
	bool is_heading;			   /* as in [section value], with no key */
	bool looks_continued; /* it is indented more than the key above, or follows a backslash */
	bool used;	      /* for the reader to tick off */
};

struct document {
	const char *name;	   /* for messages */
	struct warnings *warnings; /* for the daemon's readers */

	/*
	 * As in a screens file. A value runs to the end of its line, with its quotes and comment
	 * signs, and each heading is an entry too.
	 */
	bool is_verbatim;

	char *text;
	struct entry *entries;
	int count;
};

/* Once name is set. Call document_finish() whether or not these succeed. */
bool document_read(struct document *document, FILE *stream, struct error *error);
bool document_parse(struct document *document, const char *text, struct error *error);
void document_finish(struct document *document);

/* The first entry, after one or else of all, with this section and key in any letter case. */
struct entry *document_find(const struct document *document, const struct entry *after,
			    const char *section, const char *key);

bool document_has_section(const struct document *document, const char *section);

/* Whether it has what only a screens file has. It may have been read only in part. */
bool document_is_screens_file(const struct document *document);
