/*
 * inih parses the lines, but is spared what its defaults get wrong and only Debian's build can
 * switch off: it takes indentation for a continuation, cuts at a ';' within quotes, and splits a
 * line of over 199 bytes. So it is handed each line without indentation, comment or value.
 */
#include "common/ini/document.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/ini/text_file.h"

/* The second is above all that the other limits of a screens file allow. */
enum { ENTRIES_MAX = 5000, VERBATIM_ENTRIES_MAX = 50000 };
#define BLANKS " \t\f\v\x1a" /* DOS ends a file with the last */

struct reader {
	struct document *document;
	char *rest;
	struct entry entry;  /* of this line, all but the names */
	const char *problem; /* with this line; it ends the reading */

	/* Of the last key, if this section has had one. */
	size_t key_indentation;
	bool has_key, ends_in_backslash;
};

static char unescape(char letter)
{
	static const char letters[] = "abfnrtv", meanings[] = "\a\b\f\n\r\t\v";
	const char *found = strchr(letters, letter);

	return (char)(found ? meanings[found - letters] : letter);
}

/* Returns the end of the value if it has none. */
static char *find_comment(char *value, bool *is_closed)
{
	bool quoted = false;

	for (; *value && (quoted || !strchr("#;", *value)); value++) {
		if (*value == '"')
			quoted = !quoted;
		else if (quoted && *value == '\\' && value[1])
			value++;
	}
	*is_closed = !quoted;
	return value;
}

/* In place. As in LCDd, quoted and bare parts join, and a backslash is special only in quotes. */
static void unquote(char *value)
{
	char *to = value;
	bool quoted = false;

	for (const char *from = value; *from; from++) {
		if (*from == '"')
			quoted = !quoted;
		else if (quoted && *from == '\\' && from[1])
			*to++ = unescape(*++from);
		else
			*to++ = *from;
	}
	*to = '\0';
}

static void take_value(struct reader *reader, char *value)
{
	struct entry *entry = &reader->entry;
	bool is_verbatim = reader->document->is_verbatim, is_closed = true;
	char *end = is_verbatim ? strchr(value, '\0') : find_comment(value, &is_closed);

	if (!is_closed)
		reader->problem = "the closing \" is missing";
	entry->comment = *end ? end + 1 : end;
	while (end > value && strchr(BLANKS, end[-1]))
		end--;
	*end = '\0';
	value += strspn(value, BLANKS);
	entry->value = value;
	entry->value_start = (size_t)(value - reader->document->text);
	entry->value_end = (size_t)(end - reader->document->text);
	if (!is_verbatim)
		unquote(value);
}

/* Lines copied from a web page have no-break spaces, in UTF-8 or in Latin-1. */
static void plain_spaces(char *line, const char *end)
{
	char before = '\0';

	for (bool quoted = false; line < end; line++) {
		bool is_space =
			!quoted && *line == '\xa0' && (before == '\xc2' || !(before & 0x80));

		if (is_space && before == '\xc2')
			line[-1] = ' ';
		if (is_space)
			*line = ' ';
		if (*line == '"')
			quoted = !quoted;
		if (quoted && *line == '\\' && line[1])
			line++;
		before = *line;
	}
}

/* In a verbatim value, such a space is the user's own. */
static const char *find_verbatim_value(const char *line)
{
	line += strcspn(line, "=:");
	for (line += *line ? 1 : 0; *line; line++) {
		if (strncmp(line, "\xc2\xa0", 2) == 0)
			line++;
		else if (!strchr(BLANKS "\xa0", *line))
			break;
	}
	return line;
}

static char *cut_line(struct reader *reader)
{
	char *line = reader->rest, *end = line + strcspn(line, "\r\n");

	if (end[0] == '\r' && end[1] == '\n')
		reader->rest = end + 2;
	else
		reader->rest = *end ? end + 1 : end;
	*end = '\0';
	reader->entry.line++;
	reader->entry.line_start = (size_t)(line - reader->document->text);
	plain_spaces(line, reader->document->is_verbatim ? find_verbatim_value(line) : end);
	return line + strspn(line, BLANKS);
}

/* NULL if there is a problem. */
static struct entry *append_entry(struct reader *reader)
{
	struct document *document = reader->document;
	struct entry *entries = document->entries;

	if (document->count == (document->is_verbatim ? VERBATIM_ENTRIES_MAX : ENTRIES_MAX)) {
		reader->problem = "too many keys";
		return NULL;
	}
	if (__builtin_popcount((unsigned)document->count) <= 1) /* the room doubles */
		entries =
			reallocarray(entries, (size_t)MAX(2 * document->count, 1), sizeof *entries);
	if (!entries) {
		reader->problem = "out of memory";
		return NULL;
	}
	document->entries = entries;
	entries[document->count] = reader->entry;
	return &entries[document->count++];
}

/* inih tells of a section only with its keys, and cuts a long name. It still checks the line. */
static void add_heading(struct reader *reader, char *line)
{
	char *word = line + 1 + strspn(line + 1, BLANKS), *end = strchr(line, ']');

	if (!end)
		return;
	if (!strchr("#;", end[1 + strspn(end + 1, BLANKS)]))
		reader->problem = reader->entry.looks_continued ? DOCUMENT_NOT_CONTINUED
								: "only a comment may follow the ]";
	*end = '\0';

	size_t length = strcspn(word, BLANKS);
	take_value(reader, word + length);

	struct entry *entry = append_entry(reader);
	if (!entry)
		return;
	entry->is_heading = true;
	snprintf(entry->section, sizeof entry->section, "%.*s", (int)length, word);
}

static bool ends_in_backslash(const char *value)
{
	return *value && strchr(value, '\0')[-1] == '\\';
}

static char *next_line(char *buffer, int size, void *context)
{
	struct reader *reader = context;

	if (!*reader->rest || reader->problem)
		return NULL;
	char *line = cut_line(reader), *stop = line + strcspn(line, *line == '[' ? "#;" : "=:#;");
	bool has_value = *stop == '=' || *stop == ':', is_empty = !*line || strchr("#;", *line);
	size_t indentation = (size_t)(line - reader->document->text) - reader->entry.line_start;

	reader->entry.looks_continued = reader->has_key && (indentation > reader->key_indentation ||
							    reader->ends_in_backslash);
	snprintf(buffer, (size_t)size, "%.*s%s\n", (int)MIN(stop - line, size - 3), line,
		 has_value ? "=" : "");
	if (has_value)
		take_value(reader, stop + 1);
	else if (*line == '[' && reader->document->is_verbatim)
		add_heading(reader, line);
	else if (*line != '[' && !is_empty && reader->entry.looks_continued)
		reader->problem = DOCUMENT_NOT_CONTINUED;
	if (!is_empty) {
		reader->has_key = has_value;
		reader->key_indentation = indentation;
		reader->ends_in_backslash = has_value && ends_in_backslash(reader->entry.value);
	}
	return reader->problem ? NULL : buffer;
}

static int add_entry(void *context, const char *section, const char *key,
		     const char *no_value UNUSED)
{
	struct reader *reader = context;

	section += strspn(section, BLANKS);
	if (!*section) {
		reader->problem = "a [section] must come before the first key";
		return 1;
	}

	struct entry *entry = append_entry(reader);
	if (!entry)
		return 1;
	snprintf(entry->section, sizeof entry->section, "%.*s", (int)strcspn(section, BLANKS),
		 section);
	snprintf(entry->key, sizeof entry->key, "%s", key);
	return 1;
}

static bool parse(struct document *document, struct error *error)
{
	const char *name = document->name;
	struct reader reader = { .document = document, .rest = document->text };
	int bad_line = ini_parse_stream(next_line, &reader, add_entry, &reader);
	if (bad_line)
		return fail(error,
			    "%s:%d: a line must be a [section], a key = value, or a comment that "
			    "begins with # or ;",
			    name, bad_line);
	if (reader.problem)
		return fail(error, "%s:%d: %s", name, reader.entry.line, reader.problem);
	return true;
}

bool document_read(struct document *document, FILE *stream, struct error *error)
{
	struct text_format ignored;

	document->text = text_file_read(stream, &ignored, error);
	if (!document->text)
		return fail(error, "cannot read %s: %s", document->name, error->text);
	return parse(document, error);
}

bool document_parse(struct document *document, const char *text, struct error *error)
{
	document->text = strdup(text);
	if (!document->text)
		return fail(error, "out of memory");
	return parse(document, error);
}

void document_finish(struct document *document)
{
	free(document->text);
	free(document->entries);
}

struct entry *document_find(const struct document *document, const struct entry *after,
			    const char *section, const char *key)
{
	for (ptrdiff_t i = after ? after - document->entries + 1 : 0; i < document->count; i++)
		if (!strcasecmp(document->entries[i].section, section) &&
		    !strcasecmp(document->entries[i].key, key))
			return &document->entries[i];
	return NULL;
}

bool document_has_section(const struct document *document, const char *section)
{
	for (int i = 0; i < document->count; i++)
		if (strcasecmp(document->entries[i].section, section) == 0)
			return true;
	return false;
}

bool document_is_screens_file(const struct document *document)
{
	static const char *const signs[][2] = {
		{ "screen", "row" }, { "screen", "when" },   { "screen", "each" },
		{ "value", "file" }, { "value", "command" }, { "value", "follow" },
		{ "glyph", "row" },  { "menu", "item" },     { "menu", "confirm" },
	};

	for (int i = 0; i < COUNT(signs); i++)
		if (document_find(document, NULL, signs[i][0], signs[i][1]))
			return true;
	return false;
}
