/* screen_add, screen_del and screen_set. */
#include "common/clock.h"
#include "common/words.h"
#include "daemon/command/commands.h"
#include "daemon/scene/account.h"

enum option {
	NAME,
	PRIORITY,
	WIDTH,
	HEIGHT,
	DURATION,
	TIMEOUT,
	HEARTBEAT,
	BACKLIGHT,
	CURSOR,
	CURSOR_X,
	CURSOR_Y
};
static const char *const option_names[] = { "name",	"priority", "wid",	 "hgt",
					    "duration", "timeout",  "heartbeat", "backlight",
					    "cursor",	"cursor_x", "cursor_y",	 NULL };

bool command_screen_add(struct session *session, const struct command *command, struct error *error)
{
	return commands_conclude(session,
				 screen_create(session->client, command->argument[0], error));
}

bool command_screen_del(struct session *session, const struct command *command, struct error *error)
{
	struct screen *screen = commands_find_screen(session, command->argument[0], error);

	if (screen)
		screen_destroy(screen);
	return commands_conclude(session, screen);
}

static bool set_priority(struct screen *screen, const char *value, struct error *error)
{
	int number = words_leading_int(value), priority = words_find(priority_names, value);

	if (number > 0)
		priority = number <= 64	  ? PRIORITY_FOREGROUND
			   : number < 192 ? PRIORITY_INFO
					  : PRIORITY_BACKGROUND;
	if (priority < 0)
		return fail(error, "-priority takes hidden, background, info, foreground, alert, "
				   "input or a number");
	arbiter_set_priority(screen, (enum priority)priority);
	return true;
}

static bool set_coordinate(int *coordinate, int number, int most, struct error *error)
{
	if (number < 1 || number > most)
		return fail(error, "Cursor position outside screen");
	*coordinate = number;
	return true;
}

/* As in LCDd, most values that mean nothing succeed and change nothing: old clients send them. */
static bool set_option(struct session *session, struct screen *screen, enum option option,
		       const char *value, struct error *error)
{
	static const char *const heartbeats[] = { "open", "off", "on", NULL }, *const cursors[] = {
		"off", "on", "under", "block", NULL
	};
	struct scene *scene = screen->client->scene;
	int number = words_leading_int(value);

	switch (option) {
	case NAME:
		return account_set_string(screen->client, &screen->name, value, error);
	case PRIORITY:
		return set_priority(screen, value, error);
	case WIDTH:
	case HEIGHT:
		if (number > 0)
			*(option == WIDTH ? &screen->width : &screen->height) = number;
		break;
	case DURATION:
		if (number > 0)
			screen->duration = MIN(number, SCREEN_TICKS_MAX);
		dirty_mark_turns(scene);
		break;
	case TIMEOUT:
		screen->expires = number > 0 ? screen->clock + MIN(number, SCREEN_TICKS_MAX) *
								       scene_tick(scene)
					     : NEVER;
		dirty_mark_turns(scene);
		break;
	case HEARTBEAT:
		if (words_find(heartbeats, value) >= 0)
			screen->heartbeat = (enum mode)words_find(heartbeats, value);
		break;
	case BACKLIGHT:
		if (!command_parse_backlight(&screen->backlight, value))
			session_refuse(session,
				       "-backlight takes on, off, open, toggle, blink or flash");
		break;
	case CURSOR:
		if (words_find(cursors, value) >= 0)
			screen->cursor = (enum cursor)words_find(cursors, value);
		break;
	case CURSOR_X:
		return set_coordinate(&screen->cursor_x, number, screen->width, error);
	case CURSOR_Y:
		return set_coordinate(&screen->cursor_y, number, screen->height, error);
	}
	return true;
}

bool command_screen_set(struct session *session, const struct command *command, struct error *error)
{
	struct screen *screen = commands_find_screen(session, command->argument[0], error);

	if (!screen)
		return false;
	dirty_mark_screen(screen);
	for (char **word = command->argument + 1; *word; word++) {
		int option = words_find(option_names, commands_option_name(*word));

		if (option < 0)
			commands_answer(
				session,
				fail(error, "Unknown option \"%.40s\"; try help screen_set", *word),
				error);
		else if (!word[1])
			return fail(error, "-%s needs a value", option_names[option]);
		else
			commands_answer(
				session,
				set_option(session, screen, (enum option)option, *++word, error),
				error);
	}
	return true;
}
