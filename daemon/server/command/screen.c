/* screen_add, screen_del and screen_set. */
#include "common/clock.h"
#include "common/words.h"
#include "daemon/scene/account.h"
#include "daemon/server/command/handlers.h"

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

struct screen *command_find_screen(const struct session *session, const char *id,
				   struct error *error)
{
	struct screen *screen = index_find(&session->client->screen_index, id);

	/* pylcddc looks for these words. */
	if (!screen)
		return fail_null(error, "Unknown screen id");
	return screen;
}

bool command_screen_add(struct session *session, const struct command *command, struct error *error)
{
	return screen_create(session->client, command->argument[0], error) != NULL;
}

bool command_screen_del(struct session *session, const struct command *command, struct error *error)
{
	struct screen *screen = command_find_screen(session, command->argument[0], error);

	if (!screen)
		return false;
	screen_destroy(screen);
	return true;
}

static void set_timeout(struct screen *screen, int ticks)
{
	struct scene *scene = screen->client->scene;

	if (ticks > 0)
		screen->expires = screen->clock + MIN(ticks, SCREEN_TICKS_MAX) * scene_tick(scene);
	else
		screen->expires = NEVER;
	dirty_mark_turns(scene);
}

static bool set_priority(struct screen *screen, const char *value, struct error *error)
{
	int number = words_leading_int(value), priority = words_find(priority_names, value);

	if (number > 0)
		priority = (int)priority_of_number(number);
	if (priority < 0)
		return fail(error,
			    "-priority takes hidden, idle, background, info, foreground, alert, "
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
	static const char *const cursors[] = { "off", "on", "under", "block", NULL };
	struct scene *scene = screen->client->scene;
	int number = words_leading_int(value);

	switch (option) {
	case NAME:
		return account_set_string(screen->client, &screen->name, value, error);
	case PRIORITY:
		return set_priority(screen, value, error);
	case WIDTH:
		if (number > 0)
			screen->width = number;
		break;
	case HEIGHT:
		if (number > 0)
			screen_set_height(screen, number);
		break;
	case DURATION:
		if (number > 0)
			screen->duration = MIN(number, SCREEN_TICKS_MAX);
		else if (strcmp(value, "default") == 0)
			screen->duration = 0;
		dirty_mark_turns(scene);
		break;
	case TIMEOUT:
		set_timeout(screen, number);
		break;
	case HEARTBEAT:
		if (words_find(mode_names, value) >= 0)
			screen->heartbeat = (enum mode)words_find(mode_names, value);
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
	struct screen *screen = command_find_screen(session, command->argument[0], error);

	if (!screen)
		return false;
	dirty_mark_screen(screen);

	bool follows_name = false;
	for (char **word = command->argument + 1; *word; word++) {
		int option = words_find(option_names, command_option_name(*word));

		if (option < 0) {
			error_set(error, "Unknown option \"%.24s\"; %s", *word,
				  follows_name ? "put \"quotes\" around text with blanks"
					       : "try help screen_set");
			session_refuse(session, error->text);
			continue;
		}
		follows_name = option == NAME;
		word++;
		if (!*word)
			return fail(error, "-%s needs a value", option_names[option]);
		bool is_set = set_option(session, screen, (enum option)option, *word, error);
		session_report(session, is_set, error);
	}
	return true;
}
