#include "daemon/config/settings.h"

#include <assert.h>
#include <strings.h>

#include "common/words.h"
#include "daemon/backend/backend.h"
#include "daemon/base/endpoint.h"
#include "daemon/base/networks.h"
#include "daemon/config/unknown_key.h"

static bool check_listen(const char *list, struct error *error)
{
	struct endpoint endpoint;
	char word[sizeof endpoint.host + 16] = "";

	while (setting_next_word(&list, word, sizeof word))
		if (!endpoint_parse(&endpoint, word, error))
			return false;
	return endpoint_parse(&endpoint, word, error);
}

const char *const protocol_names[] = { "0.3", "0.4", NULL };
static const char *const automatic_names[] = { "auto", "off", "on", NULL };
static const char *const view_names[] = { "auto", "off", "dots", "text", NULL };

static const struct setting server_settings[] = {
	{ SETTING(server_options, listen, TEXT), .initial = "localhost:13666",
	  .check = check_listen },
	{ SETTING(server_options, allow, TEXT), .check = networks_check, .reloadable = true },
	{ SETTING(server_options, control_socket, TEXT), .initial = "auto" },
	{ SETTING(server_options, pid_file, TEXT), .initial = "auto" },
	{ SETTING(server_options, protocol, CHOICE), .choices = protocol_names,
	  .reloadable = true },
	{ SETTING(server_options, user, TEXT), .initial = "nobody" },
	{ SETTING(server_options, foreground, BOOL) },
	{ SETTING(server_options, log_level, CHOICE), .initial = "notice",
	  .choices = log_level_names, .reloadable = true },
	{ SETTING(server_options, syslog, CHOICE), .choices = automatic_names, .reloadable = true },
	{ 0 },
};

static const struct setting panel_settings[] = {
	{ SETTING(panel_options, backend, CHOICE), .choices = backend_names },
	{ SETTING(panel_options, repair, DURATION), .initial = "30s", .high = SETTING_DAY,
	  .reloadable = true },
	{ 0 },
};

static const struct setting terminal_settings[] = {
	{ SETTING(terminal_options, view, CHOICE), .choices = view_names },
	{ 0 },
};

static const struct setting web_settings[] = {
	{ SETTING(web_options, port, INT), .high = UINT16_MAX },
	{ SETTING(web_options, keys, CHOICE), .choices = automatic_names, .reloadable = true },
	{ 0 },
};

/* The backends' sections follow these. */
static const struct {
	const char *section;
	const struct setting *table;
	size_t offset;
} parts[] = {
	{ "server", server_settings, offsetof(struct settings, server) },
	{ "panel", panel_settings, offsetof(struct settings, panel) },
	{ "panel", profile_settings, offsetof(struct settings, profile) },
	{ "panel", light_settings, offsetof(struct settings, light) },
	{ "screens", scene_settings, offsetof(struct settings, screens) },
	{ "keys", server_key_settings, offsetof(struct settings, keys) },
	{ "menu", menu_settings, offsetof(struct settings, menu) },
	{ "keypad", keypad_settings, offsetof(struct settings, keypad) },
	{ "buttons", button_settings, offsetof(struct settings, buttons) },
	{ "evdev", evdev_settings, offsetof(struct settings, evdev) },
	{ "terminal", terminal_settings, offsetof(struct settings, terminal) },
	{ "web", web_settings, offsetof(struct settings, web) },
	{ "limits", limit_settings, offsetof(struct settings, limits) },
};

/* Where a backend's options begin in struct settings. */
static size_t backend_offset(int backend)
{
	const size_t alignment = alignof(max_align_t);
	size_t offset = offsetof(struct settings, backend_options);

	for (int i = 0; i < backend; i++)
		offset += (backends[i]->options_size + alignment - 1) / alignment * alignment;
	assert(offset + backends[backend]->options_size <= sizeof(struct settings));
	return offset;
}

bool settings_next(struct settings_cursor *cursor)
{
	cursor->count++;
	assert(cursor->count <= SETTINGS_MAX);
	if (cursor->setting && cursor->setting[1].key) {
		cursor->setting++;
		return true;
	}
	int part = cursor->part++, backend = part - COUNT(parts);
	if (backend >= BACKEND_COUNT)
		return false;
	if (backend < 0) {
		cursor->section = parts[part].section;
		cursor->setting = parts[part].table;
		cursor->offset = parts[part].offset;
	} else {
		cursor->section = backend_names[backend];
		cursor->setting = backends[backend]->settings;
		cursor->offset = backend_offset(backend);
	}
	return true;
}

bool settings_find(struct settings_cursor *cursor, const char *section, const char *key,
		   struct error *error)
{
	for (*cursor = (struct settings_cursor){ 0 }; settings_next(cursor);)
		if (strcasecmp(cursor->section, section) == 0 &&
		    strcasecmp(cursor->setting->key, key) == 0)
			return true;
	unknown_key_explain(section, key, error);
	return false;
}

static bool find_by_name(struct settings_cursor *cursor, const char *name, struct error *error)
{
	const char *dot = strchr(name, '.');
	char section[64];

	if (!dot)
		return fail(error, "%.40s: a setting's name is SECTION.KEY, as in panel.size",
			    name);
	snprintf(section, sizeof section, "%.*s", (int)(dot - name), name);
	return settings_find(cursor, section, dot + 1, error);
}

static void reset(struct settings *settings, const struct settings_cursor *at)
{
	char *options = (char *)settings + at->offset;
	struct error ignored;

	memset(options + at->setting->offset, 0, at->setting->size);
	if (at->setting->initial)
		setting_parse(at->setting, options, at->setting->initial, &ignored);
}

void settings_init(struct settings *settings)
{
	memset(settings, 0, sizeof *settings);
	for (struct settings_cursor at = { 0 }; settings_next(&at);)
		reset(settings, &at);
}

void settings_reset(struct settings *settings, const char *name)
{
	struct settings_cursor at;
	struct error ignored;

	if (find_by_name(&at, name, &ignored))
		reset(settings, &at);
}

bool settings_set(struct settings *settings, const char *name, const char *value,
		  struct error *error)
{
	struct settings_cursor at;

	if (!find_by_name(&at, name, error))
		return false;
	if (!setting_parse(at.setting, (char *)settings + at.offset, value, error))
		return fail(error, "%s.%s: \"%.60s\" is not valid; %s", at.section, at.setting->key,
			    value, error->text);
	settings->is_given[at.count - 1] = true;
	return true;
}

bool settings_is_given(const struct settings *settings, const char *name)
{
	struct settings_cursor at;
	struct error ignored;

	return find_by_name(&at, name, &ignored) && settings->is_given[at.count - 1];
}

static void check_font_bank(struct profile *profile, struct warnings *warnings)
{
	const char *obstacle = NULL;

	/* WS0010 datasheet, "Function Set". */
	if (profile->font_bank % 2 && !profile->has_eight_data_lines)
		obstacle = "needs an 8-bit bus";
	if (profile->font_bank && profile->traits->lacks_font_bank)
		obstacle = "means something else to this controller";
	if (!obstacle)
		return;
	warnings_add(warnings, LEVEL_WARNING, "panel.font_bank (FontBank) %d %s, so bank 0 is used",
		     profile->font_bank, obstacle);
	profile->font_bank = 0;
}

static void check_light_life(const struct settings *settings, const struct profile *profile,
			     struct warnings *warnings)
{
	int hours = profile->level_support.light_hours;

	if (hours && !settings_is_given(settings, "screens.backlight_timeout") &&
	    settings->screens.backlight != MODE_OFF)
		warnings_add(warnings, LEVEL_WARNING,
			     "this panel's backlight lasts about %d hours, and nothing turns it "
			     "off; set screens.backlight_timeout to 30s, as in LCDd, or to off if "
			     "you want the light on all the time",
			     hours);
}

bool settings_check(const struct settings *settings, struct profile *profile,
		    struct warnings *warnings, struct error *error)
{
	const struct backend *backend = backends[settings->panel.backend];

	if (!profile_init(profile, &settings->profile, error))
		return false;
	if (backend->configure &&
	    !backend->configure(settings_backend_options(settings), profile, warnings, error))
		return false;
	if (chip_has_i2c(profile->chip) && settings->panel.backend != BACKEND_i2c)
		return fail(error, "panel.controller: this controller has I2C built in, and needs "
				   "panel.backend = i2c");
	check_font_bank(profile, warnings);
	check_light_life(settings, profile, warnings);
	return true;
}

void settings_write(const struct settings *settings, FILE *stream)
{
	const char *previous = "";

	for (struct settings_cursor at = { 0 }; settings_next(&at); previous = at.section) {
		if (strcmp(at.section, previous) != 0)
			fprintf(stream, "%s[%s]\n", *previous ? "\n" : "", at.section);
		setting_write(at.setting, (const char *)settings + at.offset, stream);
	}
}

const char *settings_backend_name(const struct settings *settings)
{
	return backend_names[settings->panel.backend];
}

const void *settings_options_of(const struct settings *settings, int backend)
{
	return (const char *)settings + backend_offset(backend);
}

const void *settings_backend_options(const struct settings *settings)
{
	return settings_options_of(settings, settings->panel.backend);
}

int settings_i2c_address(const struct settings *settings, const char **bus)
{
	const struct backend *backend = backends[settings->panel.backend];

	return backend->i2c_address ? backend->i2c_address(settings_backend_options(settings), bus)
				    : -1;
}

bool settings_is_emulated(const struct settings *settings)
{
	return settings->panel.backend == BACKEND_emulator;
}

bool settings_allow_web_keys(const struct settings *settings, enum automatic keys)
{
	return keys == AUTOMATIC_ON || (keys == AUTOMATIC && settings_is_emulated(settings));
}
