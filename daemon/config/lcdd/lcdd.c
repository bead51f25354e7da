#include "daemon/config/lcdd/lcdd.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/words.h"
#include "daemon/base/endpoint.h"
#include "daemon/config/lcdd/hd44780.h"
#include "daemon/ini/leftovers.h"
#include "protocol/command.h"

/* A key whose value means the same to us, and LCDd's default where that is not ours. */
struct same {
	const char *key, *name, *fallback;
};

static void copy_all(struct translation *translation, const struct same *table)
{
	for (; table->key; table++) {
		const struct entry *entry = translation_take(translation, table->key);

		if (table->fallback)
			translation_set(translation, NULL, table->name, "%s", table->fallback);
		if (entry)
			translation_try(translation, entry, table->name, entry->value);
	}
}

static void copy_list(struct translation *translation, const char *key, const char *name)
{
	for (const struct entry *entry = NULL; (entry = translation_next(translation, entry, key));)
		translation_try(translation, entry, name, entry->value);
}

static void translate_listen(struct translation *translation)
{
	const struct entry *bind = translation_take(translation, "Bind"),
			   *port = translation_take(translation, "Port");
	struct endpoint endpoint = { .host = "localhost" };
	char listen[sizeof endpoint.host + 16] = "";
	int64_t number = PROTOCOL_PORT;

	if (port && !words_number(port->value, 0, 1, UINT16_MAX, &number))
		translation_fail(translation, port, "\"%.40s\" is not valid; allowed: 1 to 65535",
				 port->value);
	if (bind)
		snprintf(endpoint.host, sizeof endpoint.host, "%s", bind->value);
	endpoint.port = (int)number;
	endpoint_append(&endpoint, listen, sizeof listen);
	translation_set(translation, bind, "server.listen", "%s", listen);
}

/* LCDd's three-way switches take 2 for their third word. */
static void translate_switch(struct translation *translation, const char *key, const char *name,
			     const char *third)
{
	const struct entry *entry = translation_take(translation, key);

	if (entry)
		translation_try(translation, entry, name,
				strcmp(entry->value, "2") == 0 ? third : entry->value);
}

static void translate_wait_time(struct translation *translation)
{
	static const double shortest = 0.1, longest = 86400;
	const struct entry *entry = translation_take(translation, "WaitTime");
	char *end;

	if (!entry)
		return;
	double seconds = strtod(entry->value, &end);
	bool is_number = end != entry->value && !*end;
	/* To LCDd, 0 means the default. */
	if (is_number && seconds == 0)
		return;
	if (is_number && (seconds < shortest || seconds > longest)) {
		seconds = CLAMP(seconds, shortest, longest);
		document_warn(translation->document, entry,
			      "%.40s is taken as %g; allowed: %g to %g", entry->value, seconds,
			      shortest, longest);
		translation_set(translation, entry, "screens.duration", "%g", seconds);
		return;
	}
	translation_try(translation, entry, "screens.duration", entry->value);
}

static void translate_server(struct translation *translation)
{
	static const struct same same[] = {
		{ "User", "server.user", NULL },
		{ "Foreground", "server.foreground", NULL },
		{ "ReportToSyslog", "server.syslog", NULL },
		{ "AutoRotate", "screens.rotate", NULL },
		{ "ToggleRotateKey", "keys.toggle_rotation", NULL },
		{ "PrevScreenKey", "keys.previous_screen", NULL },
		{ "NextScreenKey", "keys.next_screen", NULL },
		{ "ScrollUpKey", "keys.scroll_up", NULL },
		{ "ScrollDownKey", "keys.scroll_down", NULL },
		{ 0 },
	};
	static const char *const known[] = { "DriverPath",
					     "Driver",
					     "Bind",
					     "Port",
					     "User",
					     "Foreground",
					     "ReportLevel",
					     "ReportToSyslog",
					     "WaitTime",
					     "AutoRotate",
					     "ServerScreen",
					     "Backlight",
					     "Heartbeat",
					     "TitleSpeed",
					     "FrameInterval",
					     "Hello",
					     "GoodBye",
					     "ToggleRotateKey",
					     "PrevScreenKey",
					     "NextScreenKey",
					     "ScrollUpKey",
					     "ScrollDownKey",
					     NULL };

	translation->section = "server";
	translation_take(translation, "DriverPath"); /* all our backends are built in */
	translate_listen(translation);
	translate_wait_time(translation);
	copy_all(translation, same);
	copy_list(translation, "Hello", "screens.hello");
	copy_list(translation, "GoodBye", "screens.goodbye");
	translation_set(translation, NULL, "screens.server_screen", "on");
	translate_switch(translation, "ServerScreen", "screens.server_screen", "blank");
	translate_switch(translation, "Backlight", "screens.backlight", "open");
	translate_switch(translation, "Heartbeat", "screens.heartbeat", "open");
	int level = translation_number(translation, "ReportLevel", LEVEL_FATAL, LEVEL_DEBUG,
				       LEVEL_WARNING);
	translation_set(translation, NULL, "server.log_level", "%s", log_level_names[level]);
	translation_set(translation, NULL, "screens.title_speed", "%d",
			translation_number(translation, "TitleSpeed", 0, 10, 10));
	translation_set(translation, NULL, "screens.tick", "%dms",
			translation_number(translation, "FrameInterval", 20000, 10000000, 125000) /
				1000);
	translation_end_section(translation, known);
}

static void translate_menu(struct translation *translation)
{
	static const struct same same[] = {
		{ "MenuKey", "menu.menu_key", "" },
		{ "EnterKey", "menu.enter_key", "" },
		{ "UpKey", "menu.up_key", "" },
		{ "DownKey", "menu.down_key", "" },
		{ "LeftKey", "menu.left_key", "" },
		{ "RightKey", "menu.right_key", "" },
		{ "PermissiveGoto", "menu.permissive_goto", NULL },
		{ 0 },
	};
	static const char *const known[] = { "MenuKey", "EnterKey", "UpKey",	      "DownKey",
					     "LeftKey", "RightKey", "PermissiveGoto", NULL };

	translation->section = "menu";
	copy_all(translation, same);
	translation_end_section(translation, known);
}

static void translate_linux_input(struct translation *translation)
{
	static const struct same same[] = { { "Device", "evdev.device", "/dev/input/event0" },
					    { 0 } };
	static const char *const known[] = { "Device", "key", NULL };

	copy_all(translation, same);
	copy_list(translation, "key", "evdev.key");
	translation_end_section(translation, known);
}

static void translate_emulated(struct translation *translation)
{
	static const struct same same[] = { { "Size", "panel.size", "20x4" }, { 0 } };
	static const char *const known[] = { "Size",	  "Foreground", "Background",
					     "Backlight", "TopLeftX",	"TopLeftY",
					     "UseACS",	  "DrawBorder", NULL };

	copy_all(translation, same);
	translation_end_section(translation, known);
}

enum lcdd_driver { DRIVER_HD44780, DRIVER_CURSES, DRIVER_TEXT, DRIVER_LINUX_INPUT, DRIVERS };
static const char *const driver_names[DRIVERS + 1] = { "hd44780", "curses", "text", "linux_input" };

struct drivers {
	const char *sections[DRIVERS]; /* NULL for a driver that is not in use */
	enum lcdd_driver first_emulated;

	/* The first that we lack, and that may be the user's panel. */
	const char *other_display;
	const struct entry *other_display_entry;
	/* The same, of those that only bring keys. */
	const char *other_input;
	const struct entry *other_input_entry;
};

/* A driver is named for its section, and File= there may load a module of another name. */
static void module_of(struct translation *translation, const char *section, char *module,
		      size_t size)
{
	translation->section = section;
	const struct entry *file = translation_take(translation, "File");
	const char *name = file ? file->value : section;

	if (strrchr(name, '/'))
		name = strrchr(name, '/') + 1;
	snprintf(module, size, "%.*s", (int)strcspn(name, "."), name);
	translation->section = "server";
}

static void pass_over_driver(struct translation *translation, struct drivers *drivers,
			     const struct entry *entry, const char *name, const char *module)
{
	static const char *const input_modules[] = { "lirc", "joy", "irman", NULL };
	bool is_input = words_find(input_modules, module) >= 0;

	if (is_input && !drivers->other_input) {
		drivers->other_input = name;
		drivers->other_input_entry = entry;
	} else if (!is_input && !drivers->other_display) {
		drivers->other_display = name;
		drivers->other_display_entry = entry;
	}
	warnings_add(translation->document->warnings, LEVEL_WARNING,
		     "%s: the driver \"%.40s\" is not supported, and is left out%s",
		     translation->document->name, name,
		     is_input ? "; keys can come from Driver=linux_input" : "");
}

static void add_driver(struct translation *translation, struct drivers *drivers,
		       const struct entry *entry, const char *name)
{
	char module[64];

	module_of(translation, name, module, sizeof module);
	int driver = words_find(driver_names, module);
	if (driver < 0) {
		pass_over_driver(translation, drivers, entry, name, module);
		return;
	}
	if (!drivers->sections[driver])
		drivers->sections[driver] = name;
	else if (strcasecmp(drivers->sections[driver], name) != 0)
		warnings_add(translation->document->warnings, LEVEL_WARNING,
			     "%s: the driver \"%.40s\" is left out, as only one %s is driven",
			     translation->document->name, name, driver_names[driver]);
	if (!drivers->first_emulated && (driver == DRIVER_CURSES || driver == DRIVER_TEXT))
		drivers->first_emulated = (enum lcdd_driver)driver;
}

static void refuse_driver(struct translation *translation, const struct entry *entry,
			  const char *name)
{
	translation_fail(translation, entry,
			 "the driver \"%.40s\" is not supported; these work: hd44780, "
			 "curses, text, linux_input",
			 name);
}

static bool has_section(const struct document *document, const char *section)
{
	for (int i = 0; i < document->count; i++)
		if (strcasecmp(document->entries[i].section, section) == 0)
			return true;
	return false;
}

static void translate_without_panel(struct translation *translation, const struct drivers *drivers)
{
	const struct document *document = translation->document;
	enum lcdd_driver driver = drivers->first_emulated;

	if (drivers->other_display)
		refuse_driver(translation, drivers->other_display_entry, drivers->other_display);
	if (!driver && drivers->other_input)
		refuse_driver(translation, drivers->other_input_entry, drivers->other_input);
	if (!driver)
		warnings_add(document->warnings, LEVEL_WARNING,
			     "%s: no Driver= in [server] names a display, so the emulator runs%s",
			     document->name,
			     has_section(document, "hd44780")
				     ? "; for the panel in [hd44780], add Driver=hd44780"
				     : "");
	translation->section = driver ? drivers->sections[driver] : "curses";
	if (driver == DRIVER_TEXT)
		translation_set(translation, NULL, "terminal.view", "text");
	translate_emulated(translation);
}

static void translate_drivers(struct translation *translation, const char *const *from_flags)
{
	struct drivers drivers = { 0 };

	translation->section = "server";
	for (const struct entry *entry = NULL;
	     (entry = translation_next(translation, entry, "Driver"));)
		if (!*from_flags)
			add_driver(translation, &drivers, entry, entry->value);
	for (; *from_flags; from_flags++)
		add_driver(translation, &drivers, NULL, *from_flags);
	translation->section = drivers.sections[DRIVER_HD44780];
	if (translation->section) {
		lcdd_hd44780_translate(translation);
		/* An emulated driver beside the real one becomes the terminal's view of it. */
		if (drivers.first_emulated)
			translation_set(translation, NULL, "terminal.view", "dots");
	} else {
		translate_without_panel(translation, &drivers);
	}
	translation->section = drivers.sections[DRIVER_LINUX_INPUT];
	if (translation->section)
		translate_linux_input(translation);
}

bool lcdd_recognise(const struct document *document)
{
	return document_find(document, NULL, "server", "Driver") ||
	       document_find(document, NULL, "server", "DriverPath") ||
	       has_section(document, "hd44780");
}

bool lcdd_translate(struct translation *translation, const char *const *drivers,
		    struct error *error)
{
	translate_drivers(translation, drivers);
	translate_server(translation);
	translate_menu(translation);
	leftovers_report(translation);
	*error = translation->error;
	return !translation->failed;
}
