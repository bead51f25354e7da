#include "daemon/config/lcdd.h"

#include <strings.h>

#include "daemon/base/endpoint.h"
#include "daemon/config/lcdd_hd44780.h"
#include "protocol/command.h"
#include "protocol/words.h"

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

static void translate_server(struct translation *translation)
{
	static const struct same same[] = {
		{ "User", "server.user", NULL },
		{ "Foreground", "server.foreground", NULL },
		{ "ReportToSyslog", "server.syslog", NULL },
		{ "WaitTime", "screens.duration", NULL },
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
	struct settings *settings = translation->settings;

	translation->section = "server";
	translation_take(translation, "DriverPath"); /* all our backends are built in */
	translate_listen(translation);
	copy_all(translation, same);
	copy_list(translation, "Hello", "screens.hello");
	copy_list(translation, "GoodBye", "screens.goodbye");
	settings->screens.server_screen = SERVER_SCREEN_ON;
	translate_switch(translation, "ServerScreen", "screens.server_screen", "blank");
	translate_switch(translation, "Backlight", "screens.backlight", "open");
	translate_switch(translation, "Heartbeat", "screens.heartbeat", "open");
	settings->server.log_level = translation_number(translation, "ReportLevel", LEVEL_FATAL,
							LEVEL_DEBUG, LEVEL_WARNING);
	settings->screens.title_speed = translation_number(translation, "TitleSpeed", 0, 10, 10);
	settings->screens.tick =
		translation_number(translation, "FrameInterval", 20000, 10000000, 125000) / 1000;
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

	copy_all(translation, same);
	copy_list(translation, "key", "evdev.key");
	translation_end_section(translation, (const char *const[]){ "Device", "key", NULL });
}

static void translate_emulated(struct translation *translation)
{
	static const struct same same[] = { { "Size", "panel.size", "20x4" }, { 0 } };
	static const char *const known[] = { "Size",	  "Foreground", "Background",
					     "Backlight", "TopLeftX",	"TopLeftY",
					     "UseACS",	  "DrawBorder", NULL };

	copy_all(translation, same);
	if (strcasecmp(translation->section, "text") == 0)
		translation->settings->terminal.view = VIEW_TEXT;
	translation_end_section(translation, known);
}

struct drivers {
	const char *display;
	bool has_hardware, has_input;
};

static void add_driver(struct translation *translation, struct drivers *drivers,
		       const struct entry *entry, const char *name)
{
	enum { HD44780, CURSES, TEXT, LINUX_INPUT };
	static const char *const names[] = { "hd44780", "curses", "text", "linux_input", NULL };
	int driver = words_find(names, name);

	if (driver < 0)
		translation_fail(translation, entry,
				 "the driver \"%.40s\" is not supported; these work: hd44780, "
				 "curses, text, linux_input",
				 name);
	else if (driver == LINUX_INPUT)
		drivers->has_input = true;
	else if (driver == HD44780 || !drivers->display)
		drivers->display = names[driver];
	/* An emulated driver beside the real one becomes the terminal's view of it. */
	if (driver == CURSES || driver == TEXT)
		translation->settings->terminal.view = VIEW_DOTS;
	drivers->has_hardware |= driver == HD44780;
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
	translation->section = drivers.display ? drivers.display : "curses";
	if (drivers.has_hardware) {
		lcdd_hd44780_translate(translation);
	} else {
		translation->settings->terminal.view = VIEW_AUTO;
		translate_emulated(translation);
	}
	translation->section = "linux_input";
	if (drivers.has_input)
		translate_linux_input(translation);
}

bool lcdd_recognise(const struct document *document)
{
	return document_find(document, NULL, "server", "Driver") ||
	       document_find(document, NULL, "server", "DriverPath") ||
	       document_find(document, NULL, "hd44780", "ConnectionType");
}

bool lcdd_translate(struct document *document, const char *const *drivers,
		    struct settings *settings, struct error *error)
{
	struct translation translation = { .document = document, .settings = settings };

	translate_drivers(&translation, drivers);
	translate_server(&translation);
	translate_menu(&translation);
	*error = translation.error;
	return !translation.failed;
}
