/* widget_add, widget_del and widget_set. */
#include <strings.h>

#include "common/words.h"
#include "daemon/command/commands.h"

static const struct {
	const char *name;
	char32_t character;
} icons[] = {
	{ "BLOCK_FILLED", U'█' },
	{ "HEART_OPEN", U'♡' },
	{ "HEART_FILLED", U'♥' },
	{ "ARROW_UP", U'↑' },
	{ "ARROW_DOWN", U'↓' },
	{ "ARROW_LEFT", U'←' },
	{ "ARROW_RIGHT", U'→' },
	{ "CHECKBOX_OFF", U'☐' },
	{ "CHECKBOX_ON", U'☑' },
	{ "CHECKBOX_GRAY", U'▣' },
	{ "SELECTOR_AT_LEFT", '>' },
	{ "SELECTOR_AT_RIGHT", '<' },
	{ "ELLIPSIS", U'…' },
	{ "STOP", U'⏹' },
	{ "PAUSE", U'⏸' },
	{ "PLAY", U'▶' },
	{ "PLAYR", U'◀' },
	{ "FF", U'⏩' },
	{ "FR", U'⏪' },
	{ "NEXT", U'⏭' },
	{ "PREV", U'⏮' },
	{ "REC", U'●' },
};

/*
 * A letter for each value of widget_set: x, y, right, bottom, width, height, amount, icon,
 * direction, speed, text, end label. Those from "least" on may be left out.
 */
static const struct signature {
	const char *letters;
	int least;
	const char *usage;
} signatures[WIDGET_TYPES] = {
	[WIDGET_STRING] = { "xyt", 3, "X Y TEXT" },
	[WIDGET_TITLE] = { "t", 1, "TEXT" },
	[WIDGET_HBAR] = { "xya", 3, "X Y DOTS" },
	[WIDGET_VBAR] = { "xya", 3, "X Y DOTS" },
	[WIDGET_PBAR] = { "xywate", 4, "X Y WIDTH PROMILLE [BEGIN [END]]" },
	[WIDGET_ICON] = { "xyi", 3, "X Y NAME" },
	[WIDGET_NUM] = { "xa", 2, "X DIGIT" },
	[WIDGET_SCROLLER] = { "xyrbdst", 7, "LEFT TOP RIGHT BOTTOM h|v|m SPEED TEXT" },
	[WIDGET_FRAME] = { "xyrbwhds", 8, "LEFT TOP RIGHT BOTTOM WIDTH HEIGHT h|v SPEED" },
};

struct content {
	struct widget_values values;
	const char *text, *end_label;
};

bool command_widget_add(struct session *session, const struct command *command, struct error *error)
{
	char **argument = command->argument;
	struct screen *screen = commands_find_screen(session, argument[0], error);
	int type = words_find(widget_type_names, argument[2]);
	struct widget *frame = NULL;

	if (!screen)
		return false;
	if (type < 0)
		return fail(error, "Invalid widget type; try help widget_add");
	if (argument[3] && strcmp(commands_option_name(argument[3]), "in") == 0) {
		frame = argument[4] ? index_find(&screen->widget_index, argument[4]) : NULL;
		if (!frame || frame->type != WIDGET_FRAME)
			return fail(error, "-in takes the id of a frame on this screen");
	}
	/* Adding a widget again succeeds in LCDd, and the first is the one that counts. */
	return commands_conclude(
		session,
		index_find(&screen->widget_index, argument[1]) ||
			widget_create(screen, argument[1], (enum widget_type)type, frame, error));
}

static struct widget *find_widget(const struct session *session, const struct command *command,
				  struct error *error)
{
	const struct screen *screen = commands_find_screen(session, command->argument[0], error);

	if (!screen)
		return NULL;
	struct widget *widget = index_find(&screen->widget_index, command->argument[1]);
	return widget ? widget : fail_null(error, "Unknown widget id");
}

bool command_widget_del(struct session *session, const struct command *command, struct error *error)
{
	struct widget *widget = find_widget(session, command, error);

	if (widget)
		widget_destroy(widget);
	return commands_conclude(session, widget);
}

static bool parse_icon(int *character, const char *word, struct error *error)
{
	for (int i = 0; i < COUNT(icons); i++) {
		if (strcasecmp(icons[i].name, word) == 0) {
			*character = (int)icons[i].character;
			return true;
		}
	}
	return fail(error, "Invalid icon name");
}

static bool parse_extent(int *extent, const char *word, struct error *error)
{
	*extent = words_leading_int(word);
	return (*word >= '0' && *word <= '9') ||
	       fail(error, "Invalid coordinates: they are numbers from 0 up");
}

/* Amounts and speeds are read as leniently as LCDd reads them: scripts send "12.5" and "". */
static bool parse_value(struct content *content, enum widget_type type, char letter,
			const char *word, struct error *error)
{
	struct widget_values *values = &content->values;

	switch (letter) {
	case 'x':
	case 'y':
		return parse_extent(letter == 'x' ? &values->x : &values->y, word, error);
	case 'r':
	case 'b':
		return parse_extent(letter == 'r' ? &values->right : &values->bottom, word, error);
	case 'w':
	case 'h':
		return parse_extent(letter == 'w' ? &values->width : &values->height, word, error);
	case 'a':
	case 's':
		*(letter == 'a' ? &values->amount : &values->speed) = words_leading_int(word);
		return true;
	case 'i':
		return parse_icon(&values->amount, word, error);
	case 'd':
		values->direction = (unsigned char)*word;
		return *word == 'h' || *word == 'v' || (*word == 'm' && type == WIDGET_SCROLLER) ||
		       fail(error, "Invalid direction: it is h, v or, for a scroller, m");
	default:
		*(letter == 't' ? &content->text : &content->end_label) = word;
		return true;
	}
}

bool command_widget_set(struct session *session, const struct command *command, struct error *error)
{
	struct widget *widget = find_widget(session, command, error);
	struct content content = { .values = { .x = 1, .y = 1 } };
	int count = command->count - 2;

	if (!widget)
		return false;
	const struct signature *signature = &signatures[widget->type];
	if (count < signature->least || count > (int)strlen(signature->letters))
		return fail(error, "Wrong number of arguments: %s takes %s",
			    widget_type_names[widget->type], signature->usage);
	for (int i = 0; i < count; i++)
		if (!parse_value(&content, widget->type, signature->letters[i],
				 command->argument[2 + i], error))
			return false;
	/* As in LCDproc's master, a bar with no labels at all is put in brackets. */
	if (widget->type == WIDGET_PBAR && !content.text) {
		content.text = "[";
		content.end_label = "]";
	}
	if (widget->type == WIDGET_NUM && content.values.amount < 0)
		session_refuse(session, "Invalid number: it is 0 to 9, or 10 for a colon");
	return commands_conclude(session, widget_set(widget, &content.values, content.text,
						     content.end_label, error));
}
