#include "daemon/detect/proposal.h"

#include <assert.h>
#include <stdlib.h>

#include "common/ini/document.h"
#include "common/words.h"

enum { NAME_SIZE = 64, LINE_SIZE = 1100 };

void proposal_decide(struct proposal *proposal, const char *name)
{
	int count = 0;

	while (proposal->decided[count])
		count++;
	assert(count < PROPOSAL_DECIDED_MAX);
	proposal->decided[count] = name;
}

static bool is_decided(const struct proposal *proposal, const struct settings_cursor *at)
{
	char name[NAME_SIZE];

	snprintf(name, sizeof name, "%s.%s", at->section, at->setting->key);
	return words_find(proposal->decided, name) >= 0;
}

static bool is_given(const struct settings *settings, const struct settings_cursor *at)
{
	return settings->is_given[at->count - 1];
}

/* Returns the value as a file has it. It lies in line. */
static const char *written(const struct settings *settings, const struct settings_cursor *at,
			   char line[LINE_SIZE])
{
	FILE *stream = fmemopen(line, LINE_SIZE - 1, "w");

	memset(line, 0, LINE_SIZE);
	if (stream) {
		setting_write(at->setting, (const char *)settings + at->offset, stream);
		fclose(stream);
	}
	line[strcspn(line, "\n")] = '\0';
	return *line ? line + strlen(at->setting->key) + strlen(" = ") : line;
}

static bool read_text(const struct proposal *proposal, struct settings *settings,
		      struct error *error)
{
	struct document document = { .name = "the settings that were found" };
	bool is_read = document_parse(&document, proposal->text, error);

	settings_init(settings);
	for (int i = 0; is_read && i < document.count; i++) {
		const struct entry *entry = &document.entries[i];
		char name[sizeof entry->section + sizeof entry->key];

		snprintf(name, sizeof name, "%s.%s", entry->section, entry->key);
		is_read = settings_set(settings, name, entry->value, error);
	}
	document_finish(&document);
	return is_read;
}

/* What the user had set for another display would make the file invalid. */
static void decide_conflicts(struct proposal *proposal, const struct settings *users,
			     const struct settings *found)
{
	struct profile_options with_model = { .model = users->profile.model, .slowdown = 1 };
	struct profile profile;
	struct error ignored;

	memcpy(with_model.size, found->profile.size, sizeof with_model.size);
	if (!profile_init(&profile, &with_model, &ignored))
		proposal_decide(proposal, "panel.model");
	if (chip_has_i2c(users->profile.controller))
		proposal_decide(proposal, "panel.controller");
}

bool proposal_complete(struct proposal *proposal, const struct settings *settings,
		       struct error *error)
{
	static struct settings found;
	char line[LINE_SIZE];

	if (!read_text(proposal, &found, error))
		return false;
	decide_conflicts(proposal, settings, &found);

	struct editing editing = { .text = strdup(proposal->text) };
	bool is_good = editing.text ? true : fail(error, "out of memory");
	for (struct settings_cursor at = { 0 }; is_good && settings_next(&at);) {
		bool is_of_panel = strcmp(at.section, "panel") == 0 ||
				   strcmp(at.section, settings_backend_name(&found)) == 0;

		if (is_of_panel && is_given(settings, &at) && !is_given(&found, &at) &&
		    !is_decided(proposal, &at))
			is_good = editing_set(&editing, at.section, at.setting->key,
					      written(settings, &at, line), error);
	}
	if (is_good)
		snprintf(proposal->text, sizeof proposal->text, "%s", editing.text);
	free(editing.text);
	return is_good;
}

bool proposal_apply(const struct proposal *proposal, struct editing *file,
		    const struct settings *its_settings, struct error *error)
{
	static struct settings found;
	bool is_good = read_text(proposal, &found, error);

	for (struct settings_cursor at = { 0 }; is_good && settings_next(&at);) {
		char line[LINE_SIZE], old_line[LINE_SIZE];
		const char *value = written(&found, &at, line);
		bool is_same = strcmp(value, written(its_settings, &at, old_line)) == 0;

		if (is_given(&found, &at) && !(is_same && is_given(its_settings, &at)))
			is_good = editing_set(file, at.section, at.setting->key, value, error);
		else if (is_decided(proposal, &at) && !is_same)
			is_good = editing_unset(file, at.section, at.setting->key, error);
	}
	return is_good;
}
