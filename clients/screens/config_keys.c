#include "clients/screens/config_keys.h"

#include <string.h>
#include <strings.h>

#include "clients/lib/allocate.h"
#include "clients/lib/rows.h"
#include "clients/screens/condition.h"
#include "clients/screens/reference.h"
#include "clients/screens/template.h"
#include "common/ini/spelling.h"
#include "common/words.h"

#define BLANKS " \t"
#define SHORTEST_TIME (10 * MILLISECOND)
#define TICKS_A_SECOND ((double)SECOND / ROWS_TICK)
enum { KEY_NAME_MAX = 64, LABEL_MAX = 200 };

/* In cells a second. */
#define SLOWEST 0.1
#define FASTEST 40.0

static struct value_config *last_value(const struct config *config)
{
	return &config->values[config->value_count - 1];
}

static struct screen_config *last_screen(const struct config *config)
{
	return &config->screens[config->screen_count - 1];
}

bool config_keys_choose(const char *word, const char *const *choices, int *chosen,
			struct error *error)
{
	struct spelling spelling = { .word = word };
	char allowed[200] = "";

	*chosen = words_find(choices, word);
	if (*chosen >= 0)
		return true;
	for (; *choices; choices++) {
		spelling_consider(&spelling, *choices);
		words_append_item(allowed, sizeof allowed, *choices);
	}
	if (spelling.nearest)
		return fail(error, "\"%.40s\" is unknown; did you mean \"%s\"?", word,
			    spelling.nearest);
	return fail(error, "\"%.40s\" is unknown; the allowed names are %s", word, allowed);
}

static bool parse_time(const char *text, int64_t *time, struct error *error)
{
	int milliseconds;

	if (!words_duration(text, &milliseconds) || milliseconds * MILLISECOND < SHORTEST_TIME)
		return fail(error, "\"%.40s\" is not a time from 10ms to 24d, such as 5s or 1m",
			    text);
	*time = milliseconds * MILLISECOND;
	return true;
}

static bool parse_number(const char *text, double *number, struct error *error)
{
	if (!words_decimal(text, number))
		return fail(error, "\"%.40s\" is not a number, such as 0.001 or -40", text);
	return true;
}

static bool set_source(struct value_config *value, enum value_source source, const char *text,
		       struct error *error)
{
	if (value->source != SOURCE_NONE)
		return fail(error, "a value can have only one of file, command and follow");
	if (!*text)
		return fail(error, "it is empty");
	value->source = source;
	value->text = text;
	return true;
}

static bool set_file(struct config *config, char *text, struct error *error)
{
	return set_source(last_value(config), SOURCE_FILE, text, error);
}

static bool set_command(struct config *config, char *text, struct error *error)
{
	return set_source(last_value(config), SOURCE_COMMAND, text, error);
}

static bool set_follow(struct config *config, char *text, struct error *error)
{
	return set_source(last_value(config), SOURCE_FOLLOW, text, error);
}

static bool set_every(struct config *config, char *text, struct error *error)
{
	last_value(config)->every = NEVER;
	return strcasecmp(text, "once") == 0 || parse_time(text, &last_value(config)->every, error);
}

static bool set_timeout(struct config *config, char *text, struct error *error)
{
	return parse_time(text, &last_value(config)->timeout, error);
}

static bool set_expires(struct config *config, char *text, struct error *error)
{
	return strcasecmp(text, "never") == 0 ||
	       parse_time(text, &last_value(config)->expires, error);
}

static bool set_scale(struct config *config, char *text, struct error *error)
{
	return parse_number(text, &last_value(config)->scale, error);
}

static bool set_offset(struct config *config, char *text, struct error *error)
{
	return parse_number(text, &last_value(config)->offset, error);
}

static bool add_dots(struct config *config, char *text, struct error *error)
{
	struct glyph_config *glyph = &config->glyphs[config->glyph_count - 1];
	unsigned dots = 0;

	if (glyph->row_count == CELL_HEIGHT)
		return fail(error, "a glyph can have at most %d rows", CELL_HEIGHT);
	if (strlen(text) != CELL_WIDTH || strspn(text, ".#") != CELL_WIDTH)
		return fail(error, "a glyph's row must be five of . and #, as in .###.");
	for (; *text; text++)
		dots = dots << 1 | (*text == '#');
	glyph->dots.rows[glyph->row_count++] = (uint8_t)dots;
	return true;
}

static bool add_row(struct config *config, char *text, struct error *error)
{
	struct screen_config *screen = last_screen(config);

	if (screen->row_count == CONFIG_ROWS_MAX)
		return fail(error, "a screen can have at most %d rows", CONFIG_ROWS_MAX);

	struct row_config *row = ALLOCATE_APPEND(screen->rows, screen->row_count);
	return template_parse_row(config, text, screen->each.value, row, error);
}

static bool add_condition(struct config *config, char *text, struct error *error)
{
	struct screen_config *screen = last_screen(config);

	if (screen->condition_count == CONFIG_CONDITIONS_MAX)
		return fail(error, "a screen can have at most %d conditions",
			    CONFIG_CONDITIONS_MAX);

	struct condition *condition = ALLOCATE_APPEND(screen->conditions, screen->condition_count);
	return condition_parse(config, text, condition, &screen->deciders, error);
}

static bool set_each(struct config *config, char *text, struct error *error)
{
	struct screen_config *screen = last_screen(config);

	if (!reference_parse(config, text, &screen->each, &screen->deciders, error))
		return false;
	config->values[screen->each.value].is_split = true;
	return true;
}

/* A number means what it means in the protocol. */
static bool set_priority(struct config *config, char *text, struct error *error)
{
	static const char *const names[] = { "hidden", "background", "info", "foreground",
					     "alert",  "input",	     NULL };
	int64_t number;
	int chosen;

	if (words_number(text, 10, 1, INT32_MAX, &number))
		chosen = (int)priority_of_number((int)number);
	else if (config_keys_choose(text, names, &chosen, error))
		chosen = words_find(priority_names, names[chosen]);
	else
		return false;
	last_screen(config)->priority = (enum priority)chosen;
	return true;
}

/* A bare number is in ticks, as in the protocol, though it is in seconds for the other keys. */
static bool set_duration(struct config *config, char *text, struct error *error)
{
	int64_t number;

	if (words_number(text, 10, 1, INT32_MAX, &number))
		config_warn(config,
			    "duration = %s is in eighths of a second, and so means %gs; for "
			    "seconds, write %ss",
			    text, (double)number / TICKS_A_SECOND, text);
	else if (parse_time(text, &number, error))
		number = MAX((number + ROWS_TICK / 2) / ROWS_TICK, 1);
	else
		return false;
	last_screen(config)->duration = (int)number;
	return true;
}

/* The protocol counts the ticks for a cell or, below zero, the cells in a tick. */
static bool set_speed(struct config *config, char *text, struct error *error)
{
	double speed;

	if (!words_decimal(text, &speed) || speed < SLOWEST || speed > FASTEST)
		return fail(error, "\"%.40s\" is not a number of cells a second from %g to %g",
			    text, SLOWEST, FASTEST);

	int cells = (int)(speed / TICKS_A_SECOND + 0.5);
	last_screen(config)->speed = cells > 1 ? -cells : (int)(TICKS_A_SECOND / speed + 0.5);
	return true;
}

static bool set_backlight(struct config *config, char *text, struct error *error)
{
	static const char *const modes[] = {
		"on", "off", "open", "toggle", "blink", "flash", NULL
	};
	int chosen;

	if (!config_keys_choose(text, modes, &chosen, error))
		return false;
	last_screen(config)->backlight = modes[chosen];
	return true;
}

static bool add_action(struct config *config, struct action_config action, struct error *error)
{
	if (config->action_count == CONFIG_ACTIONS_MAX)
		return fail(error, "a file can have at most %d keys and menu entries",
			    CONFIG_ACTIONS_MAX);
	*ALLOCATE_APPEND(config->actions, config->action_count) = action;
	return true;
}

/* The daemon tells letter cases apart. Its menu key is named Escape. */
static const char *usual_key_name(const char *name)
{
	static const char *const names[] = {
		"Up", "Down", "Left", "Right", "Enter", "Escape", NULL
	};
	int found = words_find(names, strcasecmp(name, "Menu") == 0 ? "Escape" : name);

	return found < 0 ? name : names[found];
}

static bool add_key(struct config *config, char *text, struct error *error)
{
	struct action_config action = { .screen = config->screen_count - 1 };

	action.label = usual_key_name(strsep(&text, BLANKS));
	if (!text || strlen(action.label) > KEY_NAME_MAX)
		return fail(error,
			    "it must be a key's name and a command, as in: Enter mpc toggle");
	for (const struct action_config *other = config->actions;
	     other && other < config->actions + config->action_count; other++)
		if (other->screen == action.screen && strcmp(other->label, action.label) == 0)
			return fail(error, "%s has a command on this screen already", action.label);
	action.command = text + strspn(text, BLANKS);
	return add_action(config, action, error);
}

static bool set_title(struct config *config, char *text, struct error *error)
{
	config->menu_title = text;
	if (!*text || strlen(text) > LABEL_MAX)
		return fail(error, "a title must have from 1 to %d bytes", LABEL_MAX);
	return true;
}

static bool add_item(struct config *config, char *text, struct error *error)
{
	/* A colon with no blank after it may be the label's own, as in "Alarm 7:30". */
	char *colon = strstr(text, ": ") ? strstr(text, ": ") : strchr(text, ':');
	if (!colon || colon == text || !colon[1] || colon - text > LABEL_MAX)
		return fail(error, "it must be LABEL: COMMAND, as in: Restart: systemctl reboot");

	struct action_config action = { IN_MENU, text, colon + 1 + strspn(colon + 1, BLANKS),
					false };
	while (colon > text && strchr(BLANKS, colon[-1]))
		colon--;
	*colon = '\0';
	return add_action(config, action, error);
}

static bool add_question(struct config *config, char *text, struct error *error)
{
	if (!add_item(config, text, error))
		return false;
	config->actions[config->action_count - 1].asks_first = true;
	return true;
}

const struct config_key config_keys[CONFIG_KEYS] = {
	{ "file", set_file, .section = SECTION_VALUE },
	{ "command", set_command, .section = SECTION_VALUE, .has_command = true },
	{ "follow", set_follow, .section = SECTION_VALUE, .has_command = true },
	{ "every", set_every, .section = SECTION_VALUE },
	{ "timeout", set_timeout, .section = SECTION_VALUE },
	{ "expires", set_expires, .section = SECTION_VALUE },
	{ "scale", set_scale, .section = SECTION_VALUE },
	{ "offset", set_offset, .section = SECTION_VALUE },
	{ "row", add_row, .section = SECTION_SCREEN, .repeats = true },
	{ "when", add_condition, .section = SECTION_SCREEN, .repeats = true },
	{ "each", set_each, .section = SECTION_SCREEN },
	{ "priority", set_priority, .section = SECTION_SCREEN },
	{ "duration", set_duration, .section = SECTION_SCREEN },
	{ "speed", set_speed, .section = SECTION_SCREEN },
	{ "backlight", set_backlight, .section = SECTION_SCREEN },
	{ "key", add_key, .section = SECTION_SCREEN, .repeats = true, .has_command = true },
	{ "row", add_dots, .section = SECTION_GLYPH, .repeats = true },
	{ "title", set_title, .section = SECTION_MENU },
	{ "item", add_item, .section = SECTION_MENU, .repeats = true, .has_command = true },
	{ "confirm", add_question, .section = SECTION_MENU, .repeats = true, .has_command = true },
};
