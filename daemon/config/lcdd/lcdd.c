#include "daemon/config/lcdd/lcdd.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/words.h"
#include "daemon/backend/lcdd/leftovers.h"
#include "daemon/base/endpoint.h"
#include "daemon/config/lcdd/drivers.h"
#include "protocol/command.h"

static void translate_listen(struct translation *translation)
{
	const struct entry *bind = translation_take(translation, "Bind"),
			   *port = translation_take(translation, "Port");
	struct endpoint endpoint = { .host = "localhost" };
	char listen[sizeof endpoint.host + 16] = "";
	int64_t number = PROTOCOL_PORT;

	if (port && !words_number(port->value, 0, 1, UINT16_MAX, &number))
		translation_fail(translation, port,
				 "\"%.40s\" is not valid; it must be a number from 1 to 65535",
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
		warnings_add_at(translation->document, entry,
				"%.40s is taken as %g, because it must be from %g to %g",
				entry->value, seconds, shortest, longest);
		translation_set(translation, entry, "screens.duration", "%g", seconds);
		return;
	}
	translation_try(translation, entry, "screens.duration", entry->value);
}

static void translate_server(struct translation *translation)
{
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
	translation_copy(translation, "User", "server.user", NULL);
	translation_copy(translation, "Foreground", "server.foreground", NULL);
	translation_copy(translation, "ReportToSyslog", "server.syslog", NULL);
	translation_copy(translation, "AutoRotate", "screens.rotate", NULL);
	translation_copy(translation, "ToggleRotateKey", "keys.toggle_rotation", NULL);
	translation_copy(translation, "PrevScreenKey", "keys.previous_screen", NULL);
	translation_copy(translation, "NextScreenKey", "keys.next_screen", NULL);
	translation_copy(translation, "ScrollUpKey", "keys.scroll_up", NULL);
	translation_copy(translation, "ScrollDownKey", "keys.scroll_down", NULL);
	translation_copy_list(translation, "Hello", "screens.hello");
	translation_copy_list(translation, "GoodBye", "screens.goodbye");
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
	static const char *const known[] = { "MenuKey", "EnterKey", "UpKey",	      "DownKey",
					     "LeftKey", "RightKey", "PermissiveGoto", NULL };

	translation->section = "menu";
	translation_copy(translation, "MenuKey", "menu.menu_key", "");
	translation_copy(translation, "EnterKey", "menu.enter_key", "");
	translation_copy(translation, "UpKey", "menu.up_key", "");
	translation_copy(translation, "DownKey", "menu.down_key", "");
	translation_copy(translation, "LeftKey", "menu.left_key", "");
	translation_copy(translation, "RightKey", "menu.right_key", "");
	translation_copy(translation, "PermissiveGoto", "menu.permissive_goto", NULL);
	translation_end_section(translation, known);
}

bool lcdd_recognise(const struct document *document)
{
	return document_find(document, NULL, "server", "Driver") ||
	       document_find(document, NULL, "server", "DriverPath") ||
	       document_has_section(document, "hd44780");
}

bool lcdd_translate(struct translation *translation, const char *const *drivers,
		    struct error *error)
{
	lcdd_drivers_translate(translation, drivers);
	translate_server(translation);
	translate_menu(translation);
	leftovers_report(translation);
	*error = translation->error;
	return !translation->failed;
}
