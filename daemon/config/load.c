#include "daemon/config/load.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "common/ini/text_file.h"
#include "common/printable.h"
#include "common/words.h"
#include "daemon/backend/backend.h"
#include "daemon/base/endpoint.h"
#include "daemon/config/doubts.h"
#include "daemon/config/lcdd/lcdd.h"

/* In "colour = #ff8000", the # is no comment. */
static const char *value_of(const struct entry *entry, const struct setting *setting,
			    char digits[SETTING_COLOUR_DIGITS + 1])
{
	if (setting->type != SETTING_COLOUR || *entry->value ||
	    strcspn(entry->comment, " \t#;") != SETTING_COLOUR_DIGITS)
		return entry->value;
	snprintf(digits, SETTING_COLOUR_DIGITS + 1, "%s", entry->comment);
	return digits;
}

static bool apply_entry(const struct document *document, const struct entry *entry,
			struct settings *settings, struct error *error)
{
	const struct entry *again = document_find(document, entry, entry->section, entry->key);
	struct settings_cursor at;
	char name[sizeof entry->section + sizeof entry->key], digits[SETTING_COLOUR_DIGITS + 1];

	snprintf(name, sizeof name, "%s.%s", entry->section, entry->key);
	if (!settings_find(&at, entry->section, entry->key, error) ||
	    !settings_set(settings, name, value_of(entry, at.setting, digits), error))
		return fail(error, "%s:%d: %s", document->name, entry->line, error->text);
	if (again && at.setting->type != SETTING_LIST)
		warnings_add_at(document, entry,
				"this key is set again on line %d, and that line counts",
				again->line);
	return true;
}

/* -d with our own format: LCDd's names where they have a meaning, and our backends'. */
static bool apply_driver(const char *driver, struct settings *settings, struct error *error)
{
	bool text = strcasecmp(driver, "text") == 0;

	if (words_find(backend_names, driver) >= 0)
		return settings_set(settings, "panel.backend", driver, error);
	if (text || strcasecmp(driver, "curses") == 0) {
		settings->panel.backend = BACKEND_emulator;
		settings->terminal.view = text ? VIEW_TEXT : VIEW_AUTO;
		return true;
	}
	if (strcasecmp(driver, "hd44780") == 0) {
		if (settings_is_emulated(settings))
			return fail(error,
				    "-d hd44780 needs a wiring: give an LCDd.conf with -c, or set "
				    "panel.backend");
		return true;
	}
	if (strcasecmp(driver, "linux_input") == 0) {
		if (*settings->evdev.device)
			return true;
		return settings_set(settings, "evdev.device", "/dev/input/event0", error);
	}
	/* The shell's completion takes the names that follow "these work: ". */
	error_set(error,
		  "-d: the driver \"%.40s\" is not supported; these work: hd44780, curses, text, "
		  "linux_input",
		  driver);
	for (int i = 0; i < BACKEND_COUNT; i++)
		words_append_item(error->text, sizeof error->text, backend_names[i]);
	return false;
}

static bool set_translated(void *settings, const char *name, const char *value, struct error *error)
{
	return settings_set(settings, name, value, error);
}

bool load_is_overridden(const struct sources *sources, const char *name)
{
	for (int i = 0; i < sources->override_count; i++)
		if (strcasecmp(sources->overrides[i].name, name) == 0)
			return true;
	return false;
}

static bool is_backend_named(const struct document *document, const struct sources *sources)
{
	return load_is_overridden(sources, "panel.backend") || *sources->drivers ||
	       document_find(document, NULL, "panel", "backend");
}

/* A section alone does not choose its backend, and the user would look at a blank panel. */
static void warn_of_unused_wiring(const struct document *document)
{
	for (int i = 0; i < document->count; i++) {
		const struct entry *entry = &document->entries[i];
		int backend = words_find(backend_names, entry->section);

		if (backend >= 0 && backend != BACKEND_emulator) {
			warnings_add_at(document, entry,
					"this key has no effect, because the emulator runs; add "
					"backend = %s to [panel]",
					backend_names[backend]);
			return;
		}
	}
}

static bool apply_document(struct document *document, const struct sources *sources,
			   struct settings *settings, struct error *error)
{
	struct translation translation = { .document = document,
					   .set = set_translated,
					   .settings = settings,
					   .profile = &settings->profile };

	if (lcdd_recognise(document))
		return lcdd_translate(&translation, sources->drivers, error);
	for (int i = 0; i < document->count; i++)
		if (!apply_entry(document, &document->entries[i], settings, error))
			return false;
	for (const char *const *driver = sources->drivers; *driver; driver++)
		if (!apply_driver(*driver, settings, error))
			return false;
	if (!is_backend_named(document, sources))
		warn_of_unused_wiring(document);
	return true;
}

/* -a and -p each replace their half of server.listen. */
static bool apply_address(const struct sources *sources, struct settings *settings,
			  struct error *error)
{
	const char *list = settings->server.listen;
	char word[sizeof settings->server.listen], listen[2 * sizeof word] = "";
	struct endpoint endpoint;
	int64_t port = 0;

	if (sources->port && !words_number(sources->port, 10, 1, UINT16_MAX, &port))
		return fail(error,
			    "-p: \"%.40s\" is not a port; it must be a number from 1 to 65535",
			    sources->port);
	while (setting_next_word(&list, word, sizeof word) &&
	       endpoint_parse(&endpoint, word, error)) {
		if (port)
			endpoint.port = (int)port;
		if (sources->address) {
			snprintf(endpoint.host, sizeof endpoint.host, "%s", sources->address);
			list = "";
		}
		endpoint_append(&endpoint, listen, sizeof listen);
	}
	return settings_set(settings, "server.listen", listen, error);
}

static bool apply_overrides(const struct sources *sources, struct settings *settings,
			    struct error *error)
{
	const struct override *end = sources->overrides + sources->override_count;

	/* What the flags say replaces what the file says: a whole list, and a model by a size. */
	for (const struct override *override = sources->overrides; override < end; override++) {
		settings_reset(settings, override->name);
		if (strcasecmp(override->name, "panel.size") == 0)
			settings_reset(settings, "panel.model");
		else if (strcasecmp(override->name, "panel.model") == 0)
			settings_reset(settings, "panel.size");
	}
	for (const struct override *override = sources->overrides; override < end; override++)
		if (!settings_set(settings, override->name, override->value, error))
			return fail(error, "on the command line: %s", error->text);
	return apply_address(sources, settings, error);
}

/* Rows saved in the clients' legacy encoding become UTF-8, so that --check-config prints text. */
static void recode_rows(char *rows, size_t size, enum encoding encoding)
{
	struct error ignored;

	if (encoding == ENCODING_RAW || printable_is_utf8(rows, strlen(rows)) ||
	    strchr(rows, '\xff'))
		return;
	char *utf8 = text_file_to_utf8(rows, strlen(rows), encoding_names[encoding], &ignored);
	if (utf8 && strlen(utf8) < size)
		snprintf(rows, size, "%s", utf8);
	free(utf8);
}

static bool load(FILE *stream, const struct sources *sources, struct settings *settings,
		 struct profile *profile, struct warnings *warnings, struct error *error)
{
	struct document document = { .name = sources->path, .warnings = warnings };
	struct scene_options *screens = &settings->screens;

	settings_init(settings);
	bool applied = true;
	if (stream)
		applied = document_read(&document, stream, error);
	if (applied)
		applied = apply_document(&document, sources, settings, error);
	if (!applied && document_is_screens_file(&document))
		error_set(error,
			  "%s has screens or values, which are not the daemon's settings; give "
			  "those to \"lcdmux screens\"",
			  sources->path);
	if (applied)
		applied = apply_overrides(sources, settings, error);
	if (applied)
		doubts_warn(&document, sources, settings);
	document_finish(&document);
	if (!applied)
		return false;
	recode_rows(screens->hello, sizeof screens->hello, screens->encoding);
	recode_rows(screens->goodbye, sizeof screens->goodbye, screens->encoding);
	if (settings_check(settings, profile, warnings, error))
		return true;
	if (stream)
		error_set(error, "%s: %s", sources->path, error->text);
	return false;
}

bool load_settings_from(FILE *stream, const struct sources *sources, struct settings *settings,
			struct profile *profile, struct warnings *warnings, struct error *error)
{
	if (load(stream, sources, settings, profile, warnings, error))
		return true;
	warnings_discard(warnings);
	return false;
}

bool load_settings(const struct sources *sources, struct settings *settings,
		   struct profile *profile, struct warnings *warnings, struct error *error)
{
	FILE *stream = sources->path ? fopen(sources->path, "re") : NULL;

	if (sources->path && !stream)
		return fail(error, "cannot read %s: %s", sources->path, strerror(errno));
	bool loaded = load_settings_from(stream, sources, settings, profile, warnings, error);
	if (stream)
		fclose(stream);
	return loaded;
}
