#include "daemon/config/translation.h"

#include <fnmatch.h>
#include <stdarg.h>
#include <strings.h>

#include "daemon/config/spelling.h"
#include "protocol/words.h"

struct entry *translation_next(const struct translation *translation, const struct entry *after,
			       const char *key)
{
	struct entry *entry =
		document_find(translation->document, after, translation->section, key);

	if (entry)
		entry->used = true;
	return entry;
}

struct entry *translation_take(struct translation *translation, const char *key)
{
	struct entry *first = translation_next(translation, NULL, key);

	for (const struct entry *again = first;
	     again && (again = translation_next(translation, again, key));)
		if (strcasecmp(again->value, first->value) != 0)
			document_warn(translation->document, again,
				      "ignored, since the first of a repeated key counts (line %d)",
				      first->line);
	return first;
}

bool translation_truth(struct translation *translation, const char *key, bool fallback)
{
	const struct entry *entry = translation_take(translation, key);

	if (entry && setting_truth(entry->value) >= 0)
		return setting_truth(entry->value);
	if (entry)
		document_warn(translation->document, entry,
			      "\"%.40s\" is ignored; allowed: yes, no", entry->value);
	return fallback;
}

int translation_number(struct translation *translation, const char *key, int low, int high,
		       int fallback)
{
	const struct entry *entry = translation_take(translation, key);
	int64_t number;

	if (entry && words_number(entry->value, 0, low, high, &number))
		return (int)number;
	if (entry)
		document_warn(translation->document, entry,
			      "\"%.40s\" is ignored; allowed: a whole number from %d to %d",
			      entry->value, low, high);
	return fallback;
}

void translation_fail(struct translation *translation, const struct entry *entry,
		      const char *format, ...)
{
	struct error *error = &translation->error;
	va_list arguments;

	if (translation->failed)
		return;
	translation->failed = true;
	va_start(arguments, format);
	vsnprintf(error->text, sizeof error->text, format, arguments);
	va_end(arguments);
	if (entry)
		error_set(error, "%s:%d: %s: %s", translation->document->name, entry->line,
			  entry->key, error->text);
	else
		error_set(error, "%s: %s", translation->document->name, error->text);
}

void translation_set(struct translation *translation, const struct entry *entry, const char *name,
		     const char *format, ...)
{
	struct error error;
	char value[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(value, sizeof value, format, arguments);
	va_end(arguments);
	if (!settings_set(translation->settings, name, value, &error))
		translation_fail(translation, entry, "%s", error.text);
}

void translation_try(struct translation *translation, const struct entry *entry, const char *name,
		     const char *value)
{
	struct error error;

	if (!settings_set(translation->settings, name, value, &error))
		document_warn(translation->document, entry, "ignored: %s", error.text);
}

static bool is_known(const char *const *known, struct spelling *spelling)
{
	for (; *known; known++) {
		if (fnmatch(*known, spelling->word, FNM_CASEFOLD) == 0)
			return true;
		if (!strchr(*known, '*'))
			spelling_consider(spelling, *known);
	}
	return false;
}

void translation_end_section(struct translation *translation, const char *const *known)
{
	const struct document *document = translation->document;
	char leftovers[400] = "";
	struct error notice;

	for (int i = 0; i < document->count && !translation->failed; i++) {
		const struct entry *entry = &document->entries[i];
		struct spelling spelling = { .word = entry->key };

		if (entry->used || strcasecmp(entry->section, translation->section) != 0)
			continue;
		if (is_known(known, &spelling))
			words_append(leftovers, sizeof leftovers, "%s%s", *leftovers ? ", " : "",
				     entry->key);
		else if (spelling.nearest)
			document_warn(document, entry, "unknown key, ignored; did you mean \"%s\"?",
				      spelling.nearest);
		else
			document_warn(document, entry, "unknown key, ignored");
	}
	if (!*leftovers)
		return;
	error_set(&notice, "%s: [%s]: not needed here: %s", document->name, translation->section,
		  leftovers);
	log_unlimited(LEVEL_NOTICE, notice.text);
}
