/* widget_add, widget_del and widget_set. */
#include <strings.h>

#include "common/words.h"
#include "daemon/server/command/handlers.h"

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

enum field { X, Y, RIGHT, BOTTOM, WIDTH, HEIGHT, AMOUNT, ICON, DIRECTION, SPEED, TEXT, END_LABEL };

/* What widget_set takes for each type of widget. */
static const struct signature {
	enum field fields[8];
	int least, most;
	const char *usage;
} signatures[WIDGET_TYPES] = {
	[WIDGET_STRING] = { .fields = { X, Y, TEXT }, .least = 3, .most = 3, .usage = "X Y TEXT" },
	[WIDGET_TITLE] = { .fields = { TEXT }, .least = 1, .most = 1, .usage = "TEXT" },
	[WIDGET_HBAR] = { .fields = { X, Y, AMOUNT }, .least = 3, .most = 3, .usage = "X Y DOTS" },
	[WIDGET_VBAR] = { .fields = { X, Y, AMOUNT }, .least = 3, .most = 3, .usage = "X Y DOTS" },
	[WIDGET_PBAR] = { .fields = { X, Y, WIDTH, AMOUNT, TEXT, END_LABEL },
			  .least = 4,
			  .most = 6,
			  .usage = "X Y WIDTH PROMILLE [BEGIN [END]]" },
	[WIDGET_ICON] = { .fields = { X, Y, ICON }, .least = 3, .most = 3, .usage = "X Y NAME" },
	[WIDGET_NUM] = { .fields = { X, AMOUNT }, .least = 2, .most = 2, .usage = "X DIGIT" },
	[WIDGET_SCROLLER] = { .fields = { X, Y, RIGHT, BOTTOM, DIRECTION, SPEED, TEXT },
			      .least = 7,
			      .most = 7,
			      .usage = "LEFT TOP RIGHT BOTTOM h|v|m SPEED TEXT" },
	[WIDGET_FRAME] = { .fields = { X, Y, RIGHT, BOTTOM, WIDTH, HEIGHT, DIRECTION, SPEED },
			   .least = 8,
			   .most = 8,
			   .usage = "LEFT TOP RIGHT BOTTOM WIDTH HEIGHT h|v SPEED" },
};

struct content {
	struct widget_values values;
	const char *text, *end_label;
};

bool command_widget_add(struct session *session, const struct command *command, struct error *error)
{
	char **argument = command->argument;
	struct screen *screen = command_find_screen(session, argument[0], error);
	int type = words_find(widget_type_names, argument[2]);
	struct widget *frame = NULL;

	if (!screen)
		return false;
	if (type < 0)
		return fail(error, "Invalid widget type; try help widget_add");
	if (argument[3] && strcmp(command_option_name(argument[3]), "in") == 0) {
		frame = argument[4] ? index_find(&screen->widget_index, argument[4]) : NULL;
		if (!frame || frame->type != WIDGET_FRAME)
			return fail(error, "-in takes the id of a frame on this screen");
	}
	/* Adding a widget again succeeds in LCDd, and the first is the one that counts. */
	if (index_find(&screen->widget_index, argument[1]))
		return true;
	return widget_create(screen, argument[1], (enum widget_type)type, frame, error) != NULL;
}

static struct widget *find_widget(const struct session *session, const struct command *command,
				  struct error *error)
{
	const struct screen *screen = command_find_screen(session, command->argument[0], error);

	if (!screen)
		return NULL;
	struct widget *widget = index_find(&screen->widget_index, command->argument[1]);
	if (!widget)
		return fail_null(error, "Unknown widget id");
	return widget;
}

bool command_widget_del(struct session *session, const struct command *command, struct error *error)
{
	struct widget *widget = find_widget(session, command, error);

	if (!widget)
		return false;
	widget_destroy(widget);
	return true;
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
	if (*word < '0' || *word > '9')
		return fail(error, "Invalid coordinates: they are numbers from 0 up");
	return true;
}

static bool parse_direction(int *direction, enum widget_type type, const char *word,
			    struct error *error)
{
	bool is_marquee = *word == 'm' && type == WIDGET_SCROLLER;

	if (*word != 'h' && *word != 'v' && !is_marquee)
		return fail(error, "Invalid direction: it is h, v or, for a scroller, m");
	/* LCDd looks only at the first letter, so a client can send this to either daemon. */
	*direction = strcmp(word, "m+") == 0 ? DIRECTION_RESTING_MARQUEE : (unsigned char)*word;
	return true;
}

/* Amounts and speeds are read as leniently as LCDd reads them: scripts send "12.5" and "". */
static bool parse_field(struct content *content, enum widget_type type, enum field field,
			const char *word, struct error *error)
{
	struct widget_values *values = &content->values;

	switch (field) {
	case X:
		return parse_extent(&values->x, word, error);
	case Y:
		return parse_extent(&values->y, word, error);
	case RIGHT:
		return parse_extent(&values->right, word, error);
	case BOTTOM:
		return parse_extent(&values->bottom, word, error);
	case WIDTH:
		return parse_extent(&values->width, word, error);
	case HEIGHT:
		return parse_extent(&values->height, word, error);
	case ICON:
		return parse_icon(&values->amount, word, error);
	case DIRECTION:
		return parse_direction(&values->direction, type, word, error);
	case AMOUNT:
		values->amount = words_leading_int(word);
		break;
	case SPEED:
		values->speed = words_leading_int(word);
		break;
	case TEXT:
		content->text = word;
		break;
	case END_LABEL:
		content->end_label = word;
		break;
	}
	return true;
}

bool command_widget_set(struct session *session, const struct command *command, struct error *error)
{
	struct widget *widget = find_widget(session, command, error);
	struct content content = { .values = { .x = 1, .y = 1 } };
	int count = command->count - 2;

	if (!widget)
		return false;
	const struct signature *signature = &signatures[widget->type];
	if (count > signature->most && signature->fields[signature->most - 1] == TEXT)
		return fail(error,
			    "Wrong number of arguments: put \"quotes\" around text with blanks");
	if (count < signature->least || count > signature->most)
		return fail(error, "Wrong number of arguments: %s takes %s",
			    widget_type_names[widget->type], signature->usage);
	for (int i = 0; i < count; i++)
		if (!parse_field(&content, widget->type, signature->fields[i],
				 command->argument[2 + i], error))
			return false;
	/* As in LCDproc's master, a bar with no labels at all is put in brackets. */
	if (widget->type == WIDGET_PBAR && !content.text) {
		content.text = "[";
		content.end_label = "]";
	}
	if (widget->type == WIDGET_NUM && content.values.amount < 0)
		session_refuse(session, "Invalid number: it is 0 to 9, or 10 for a colon");
	return widget_set(widget, &content.values, content.text, content.end_label, error);
}
