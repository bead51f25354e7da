#include "clients/screens/config_file.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "clients/lib/allocate.h"
#include "clients/lib/options.h"
#include "clients/screens/config_keys.h"
#include "clients/screens/quotes.h"
#include "common/ini/document.h"
#include "common/paging.h"
#include "common/printable.h"
#include "common/words.h"

static const char *const section_names[] = { "value", "glyph", "screen", "menu", NULL };

/* Where in the file we are. */
struct reader {
	struct config *config;
	const struct document *document;
	const struct entry *entry; /* which a mistake is in */
	enum section section;
	int line_of[CONFIG_KEYS]; /* in this section; 0 for a key that it has not had */
};

/* Returns its place among the keys, or -1. */
static int find_key(const struct reader *reader, struct error *error)
{
	const char *word = reader->entry->key, *names[CONFIG_KEYS + 1] = { 0 };
	const struct config_key *elsewhere = NULL;
	int count = 0, ignored;

	for (int i = 0; i < CONFIG_KEYS; i++) {
		const struct config_key *key = &config_keys[i];
		bool has_name = strcasecmp(key->name, word) == 0;

		if (key->section == reader->section && has_name)
			return i;
		if (key->section == reader->section)
			names[count++] = key->name;
		else if (has_name && !elsewhere)
			elsewhere = key;
	}
	config_keys_choose(word, names, &ignored, error);
	if (elsewhere)
		error_set(error, "%s belongs in a [%s] section", elsewhere->name,
			  section_names[elsewhere->section]);
	else if (reader->entry->looks_continued)
		error_set(error, DOCUMENT_NOT_CONTINUED);
	else
		error_set(error, "the key %s", error->text);
	return -1;
}

/* The document is ours, so its values may be cut into words. */
static bool read_entry(struct reader *reader, struct error *error)
{
	char *text = (char *)reader->entry->value;
	int place = find_key(reader, error);

	if (place < 0)
		return false;

	const struct config_key *key = &config_keys[place];
	if (reader->line_of[place] && !key->repeats)
		return fail(error, "%s is set already, on line %d", key->name,
			    reader->line_of[place]);
	reader->line_of[place] = reader->config->line = reader->entry->line;
	if (!key->set(reader->config, key->has_command ? text : quotes_remove(text, QUOTED_TEXT),
		      error))
		return fail(error, "%s: %s", key->name, error->text);
	return true;
}

/* Values and glyphs have the same form in a row, and so share their names. */
static bool check_name(const struct config *config, const char *name, struct error *error)
{
	int value = config_find_value(config, name), glyph = config_find_glyph(config, name);

	for (const unsigned char *byte = (const unsigned char *)name; *byte; byte++)
		if (*byte < 0x80 && !isalnum(*byte) && !strchr("_-", *byte))
			return fail(error, "this name can have only letters, digits, _ and -");
	if (value != NO_VALUE)
		return fail(error, "there is a value \"%s\" already, on line %d", name,
			    config->values[value].line);
	if (glyph != NO_GLYPH)
		return fail(error, "there is a glyph \"%s\" already, on line %d", name,
			    config->glyphs[glyph].line);
	return true;
}

static bool begin_value(struct config *config, const struct entry *heading, struct error *error)
{
	if (!check_name(config, heading->value, error))
		return false;
	if (config->value_count == CONFIG_VALUES_MAX)
		return fail(error, "a file can have at most %d values", CONFIG_VALUES_MAX);
	*ALLOCATE_APPEND(config->values, config->value_count) = (struct value_config){
		.name = heading->value,
		.line = heading->line,
		.every = CONFIG_USUAL_EVERY,
		.timeout = CONFIG_USUAL_TIMEOUT,
		.expires = NEVER,
		.scale = 1,
	};
	return true;
}

static bool begin_glyph(struct config *config, const struct entry *heading, struct error *error)
{
	if (!check_name(config, heading->value, error))
		return false;
	if (config->glyph_count == CONFIG_GLYPHS_MAX)
		return fail(error, "a file can have at most %d glyphs", CONFIG_GLYPHS_MAX);
	*ALLOCATE_APPEND(config->glyphs, config->glyph_count) =
		(struct glyph_config){ .name = heading->value, .line = heading->line };
	return true;
}

static bool begin_screen(struct config *config, const struct entry *heading, struct error *error)
{
	for (int i = 0; i < config->screen_count; i++)
		if (strcasecmp(config->screens[i].name, heading->value) == 0)
			return fail(error, "there is a screen \"%s\" already, on line %d",
				    heading->value, config->screens[i].line);
	if (config->screen_count == CONFIG_SCREENS_MAX)
		return fail(error, "a file can have at most %d screens", CONFIG_SCREENS_MAX);
	*ALLOCATE_APPEND(config->screens, config->screen_count) = (struct screen_config){
		.name = heading->value,
		.line = heading->line,
		.each.value = NO_VALUE,
		.priority = PRIORITY_INFO,
		.speed = PAGING_USUAL_SPEED,
	};
	return true;
}

static bool begin_section(struct reader *reader, const struct entry *heading, struct error *error)
{
	memset(reader->line_of, 0, sizeof reader->line_of);
	if (reader->section == SECTION_MENU)
		return !*heading->value || fail(error, "[menu] takes no name; give it a title");
	if (!*heading->value || strlen(heading->value) > CONFIG_NAME_MAX)
		return fail(error, "it needs a name of up to %d bytes, as in [%s water]",
			    CONFIG_NAME_MAX, section_names[reader->section]);
	if (reader->section == SECTION_VALUE)
		return begin_value(reader->config, heading, error);
	if (reader->section == SECTION_GLYPH)
		return begin_glyph(reader->config, heading, error);
	return begin_screen(reader->config, heading, error);
}

static bool has_key(const struct reader *reader, const char *name)
{
	for (int i = 0; i < CONFIG_KEYS; i++)
		if (reader->line_of[i] && strcmp(config_keys[i].name, name) == 0)
			return true;
	return false;
}

static bool check_value(const struct reader *reader, struct error *error)
{
	const struct config *config = reader->config;
	int followed = 0;

	if (config->values[config->value_count - 1].source == SOURCE_NONE)
		return fail(error, "a value needs one of file, command and follow");
	if (!has_key(reader, "follow"))
		return true;
	if (has_key(reader, "every"))
		return fail(error, "follow keeps its command running, so it takes no \"every\"");
	for (int i = 0; i < config->value_count; i++)
		followed += config->values[i].source == SOURCE_FOLLOW;
	if (followed > CONFIG_FOLLOWED_MAX)
		return fail(error, "a file can follow at most %d commands", CONFIG_FOLLOWED_MAX);
	return true;
}

static bool end_section(const struct reader *reader, struct error *error)
{
	struct config *config = reader->config;

	if (reader->section == SECTION_VALUE)
		return check_value(reader, error);
	if (reader->section != SECTION_MENU && !has_key(reader, "row"))
		return fail(error, "a %s needs a row", section_names[reader->section]);
	if (reader->section == SECTION_SCREEN) {
		const struct value_list *deciders =
			&config->screens[config->screen_count - 1].deciders;

		for (int i = 0; i < deciders->count; i++)
			config->values[deciders->values[i]].decides_pages = true;
	}
	return true;
}

/* "each" changes what the rows' names mean, so it is read before them. */
static bool read_section(struct reader *reader, const struct entry *heading, struct error *error)
{
	const struct entry *end = reader->document->entries + reader->document->count;

	if (!begin_section(reader, heading, error))
		return false;
	for (int pass = 0; pass < 2; pass++) {
		for (reader->entry = heading + 1; reader->entry < end && !reader->entry->is_heading;
		     reader->entry++) {
			bool is_early = strcasecmp(reader->entry->key, "each") == 0;

			if (is_early == (pass == 0) && !read_entry(reader, error))
				return false;
		}
	}
	reader->entry = heading;
	return end_section(reader, error);
}

/* Values and glyphs come first, so that a screen may stand above those that it uses. */
static bool read_sections(struct reader *reader, struct error *error)
{
	for (int pass = 0; pass < 2; pass++) {
		for (int i = 0; i < reader->document->count; i++) {
			const struct entry *heading = &reader->document->entries[i];
			int section;

			if (!heading->is_heading)
				continue;
			reader->entry = heading;
			if (!config_keys_choose(heading->section, section_names, &section, error))
				return heading->looks_continued
					       ? fail(error, DOCUMENT_NOT_CONTINUED)
					       : fail(error, "the section %s", error->text);
			reader->section = (enum section)section;
			if ((section < SECTION_SCREEN) == (pass == 0) &&
			    !read_section(reader, heading, error))
				return false;
		}
	}
	return true;
}

static void warn_unless_utf8(struct config *config, const struct document *document)
{
	for (int i = 0; i < document->count; i++) {
		const struct entry *entry = &document->entries[i];

		if (!printable_is_utf8(entry->value, strlen(entry->value))) {
			config->line = entry->line;
			config_warn(config, "this is not UTF-8, and is taken as ISO-8859-1");
			return;
		}
	}
}

static bool read_document(struct config *config, const struct document *document,
			  struct error *error)
{
	struct reader reader = { .config = config, .document = document };

	warn_unless_utf8(config, document);
	if (!read_sections(&reader, error))
		return fail(error, "%s:%d: %s", document->name, reader.entry->line, error->text);
	if (!config->screen_count && !config->action_count)
		return fail(error, "%s: there is nothing to show; add a [screen NAME] with a row",
			    document->name);
	return true;
}

static bool is_for_the_daemon(const struct document *document)
{
	static const char *const sections[] = { "server", "panel",   "screens", "limits",
						"web",	  "i2c",     "gpio",	"parport",
						"serial", "hd44780", NULL };

	if (document_is_screens_file(document) || document_find(document, NULL, "screens", "row"))
		return false;
	for (int i = 0; i < document->count; i++)
		if (words_find(sections, document->entries[i].section) >= 0)
			return true;
	return false;
}

struct config *config_file_read(FILE *stream, const char *name, struct error *error)
{
	struct document document = { .name = name, .is_verbatim = true };
	struct config *config = config_create();
	bool is_read =
		document_read(&document, stream, error) && read_document(config, &document, error);

	if (!is_read && is_for_the_daemon(&document))
		error_set(error,
			  "%s has the daemon's settings, and is not a screens file; give it to "
			  "\"lcdmuxd -c\"",
			  name);
	config->text = document.text;
	document.text = NULL;
	document_finish(&document);
	if (is_read)
		return config;
	config_destroy(config);
	return NULL;
}

struct config *config_file_load(const char *path, struct error *error)
{
	FILE *stream = fopen(path, "re");

	if (!stream)
		return fail_null(error, "cannot read %s: %s", path, strerror(errno));

	struct config *config = config_file_read(stream, path, error);
	fclose(stream);
	for (int i = 0; config && i < config->warning_count; i++)
		tell_user("%s:%d: %s", path, config->warnings[i].line, config->warnings[i].text);
	return config;
}
