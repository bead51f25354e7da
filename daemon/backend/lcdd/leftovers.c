#include "daemon/backend/lcdd/leftovers.h"

#include <fnmatch.h>
#include <string.h>
#include <strings.h>

#include "common/ini/spelling.h"
#include "common/words.h"

/* What people call a signal, and what LCDd calls it. */
static const char *const signal_names[][2] = {
	{ "RS", "RS" },	  { "RW", "RW" },  { "EN", "EN" }, { "E", "EN" },   { "Enable", "EN" },
	{ "EN2", "EN2" }, { "E2", "EN2" }, { "BL", "BL" }, { "LED", "BL" }, { "D4", "D4" },
	{ "D5", "D5" },	  { "D6", "D6" },  { "D7", "D7" }, { "DB4", "D4" }, { "DB5", "D5" },
	{ "DB6", "D6" },  { "DB7", "D7" },
};

/* The signal that a key such as EN, lcd_rs or D4_pin names, or NULL. */
static const char *signal_in(const char *key)
{
	while (*key) {
		size_t length = strcspn(key, "_- ");

		for (int i = 0; i < COUNT(signal_names); i++)
			if (strlen(signal_names[i][0]) == length &&
			    strncasecmp(signal_names[i][0], key, length) == 0)
				return signal_names[i][1];
		key += length;
		key += strspn(key, "_- ");
	}
	return NULL;
}

const struct entry *leftovers_find_misnamed_pin(const struct translation *translation,
						const char *key)
{
	const struct document *document = translation->document;
	const char *wanted = signal_in(key);

	for (int i = 0; wanted && i < document->count; i++) {
		const struct entry *entry = &document->entries[i];
		const char *signal = signal_in(entry->key);

		if (strcasecmp(entry->section, translation->section) == 0 && signal &&
		    strcmp(signal, wanted) == 0)
			return entry;
	}
	return NULL;
}

static bool is_known(const struct ended_section *section, const char *key)
{
	for (const char *const *pattern = section->known; *pattern; pattern++)
		if (fnmatch(*pattern, key, FNM_CASEFOLD) == 0)
			return true;
	return false;
}

/* Writes "" if nothing comes to mind. */
static void guess(const struct translation *translation, const struct ended_section *section,
		  const char *key, char *advice, size_t size)
{
	struct spelling spelling = { .word = key };
	const char *signal = signal_in(key);
	char pin[32] = "";

	*advice = '\0';
	for (int i = 0; i < translation->ended_count; i++) {
		if (is_known(&translation->ended[i], key)) {
			snprintf(advice, size, "; it belongs in [%s]", translation->ended[i].name);
			return;
		}
	}
	for (const char *const *known = section->known; *known; known++)
		if (!strchr(*known, '*'))
			spelling_consider(&spelling, *known);
	if (signal && translation->pin_prefix)
		snprintf(pin, sizeof pin, "%s%s", translation->pin_prefix, signal);
	if (is_known(section, pin))
		spelling.nearest = pin;
	if (spelling.nearest)
		snprintf(advice, size, "; did you mean \"%s\"?", spelling.nearest);
}

static const struct ended_section *section_of(const struct translation *translation,
					      const struct entry *entry)
{
	for (int i = 0; i < translation->ended_count; i++)
		if (strcasecmp(translation->ended[i].name, entry->section) == 0)
			return &translation->ended[i];
	return NULL;
}

void leftovers_report(const struct translation *translation)
{
	const struct document *document = translation->document;
	char harmless[450] = "", advice[100];

	for (int i = 0; i < document->count; i++) {
		const struct entry *entry = &document->entries[i];
		const struct ended_section *section = section_of(translation, entry);

		if (entry->used || !section)
			continue;
		if (is_known(section, entry->key)) {
			words_append_item(harmless, sizeof harmless, entry->key);
			continue;
		}
		guess(translation, section, entry->key, advice, sizeof advice);
		warnings_add_at(document, entry, "this is an unknown key, and it is ignored%s",
				advice);
	}
	if (*harmless)
		warnings_add(document->warnings, LEVEL_NOTICE,
			     "%s: these keys are not needed for this panel: %s", document->name,
			     harmless);
}
