#include "daemon/backend/lcdd/translation.h"

#include <assert.h>
#include <stdarg.h>
#include <stdlib.h>
#include <strings.h>

struct entry *translation_next(const struct translation *translation, const struct entry *after,
			       const char *key)
{
	struct entry *entry =
		document_find(translation->document, after, translation->section, key);

	if (entry)
		entry->used = true;
	return entry;
}

const struct entry *translation_peek(const struct translation *translation, const char *key)
{
	return document_find(translation->document, NULL, translation->section, key);
}

struct entry *translation_take(struct translation *translation, const char *key)
{
	struct entry *first = translation_next(translation, NULL, key);

	if (!first)
		return NULL;
	for (const struct entry *again = translation_next(translation, first, key); again;
	     again = translation_next(translation, again, key))
		if (strcasecmp(again->value, first->value) != 0)
			warnings_add_at(translation->document, again,
					"this line is ignored, because the first of a repeated key "
					"counts (line %d)",
					first->line);
	return first;
}

bool translation_bool(struct translation *translation, const char *key, bool fallback)
{
	const struct entry *entry = translation_take(translation, key);

	if (entry && setting_parse_bool(entry->value) >= 0)
		return setting_parse_bool(entry->value);
	if (entry)
		warnings_add_at(translation->document, entry,
				"\"%.40s\" is ignored; it must be yes or no", entry->value);
	return fallback;
}

int translation_number(struct translation *translation, const char *key, int low, int high,
		       int fallback)
{
	const struct entry *entry = translation_take(translation, key);
	char *end;

	if (!entry)
		return fallback;
	long long number = strtoll(entry->value, &end, 0); /* which saturates */
	if (end == entry->value || *end) {
		warnings_add_at(translation->document, entry,
				"\"%.40s\" is ignored; it must be a whole number from %d to %d",
				entry->value, low, high);
		return fallback;
	}
	int nearest = (int)CLAMP(number, low, high);
	if (nearest != number)
		warnings_add_at(translation->document, entry,
				"%.40s is taken as %d, because it must be from %d to %d",
				entry->value, nearest, low, high);
	return nearest;
}

void translation_warn_if(struct translation *translation, const char *key, bool value,
			 const char *why)
{
	const struct entry *entry = translation_peek(translation, key);

	if (entry && setting_parse_bool(entry->value) == value)
		warnings_add_at(translation->document, translation_take(translation, key), "%s",
				why);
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
	if (!translation->set(translation->settings, name, value, &error))
		translation_fail(translation, entry, "%s", error.text);
}

void translation_try(struct translation *translation, const struct entry *entry, const char *name,
		     const char *value)
{
	struct error error;

	if (!translation->set(translation->settings, name, value, &error))
		warnings_add_at(translation->document, entry, "this line is ignored: %s",
				error.text);
}

void translation_copy(struct translation *translation, const char *key, const char *name,
		      const char *fallback)
{
	const struct entry *entry = translation_take(translation, key);

	if (fallback)
		translation_set(translation, NULL, name, "%s", fallback);
	if (entry)
		translation_try(translation, entry, name, entry->value);
}

void translation_copy_list(struct translation *translation, const char *key, const char *name)
{
	for (const struct entry *entry = translation_next(translation, NULL, key); entry;
	     entry = translation_next(translation, entry, key))
		translation_try(translation, entry, name, entry->value);
}

void translation_end_section(struct translation *translation, const char *const *known)
{
	assert(translation->ended_count < TRANSLATED_SECTIONS_MAX);
	translation->ended[translation->ended_count++] =
		(struct ended_section){ translation->section, known };
}
