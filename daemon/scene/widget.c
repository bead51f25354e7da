#include "daemon/scene/widget.h"

#include "daemon/scene/account.h"
#include "daemon/scene/scene.h"
#include "daemon/scene/scrolling.h"

const char *const widget_type_names[WIDGET_TYPES + 1] = { "string", "title",	"hbar",
							  "vbar",   "pbar",	"icon",
							  "num",    "scroller", "frame" };

enum { ROOM_STEP = 8 }; /* so that a number that gains a digit seldom allocates */

static bool within_limits(const struct screen *screen, enum widget_type type,
			  const struct widget *frame, struct error *error)
{
	const struct limits *limits = &screen->client->scene->limits;
	int depth = type == WIDGET_FRAME ? 1 : 0;

	for (; frame; frame = frame->frame)
		depth++;
	if (screen->widget_index.count >= limits->widgets)
		return fail(error, "Over the limit of %d widgets a screen (limits.widgets)",
			    limits->widgets);
	if (depth > limits->frame_depth)
		return fail(error, "Over the limit of frames %d deep (limits.frame_depth)",
			    limits->frame_depth);
	return true;
}

static struct widget_list *siblings(struct widget *widget)
{
	return widget->frame ? &widget->frame->children : &widget->screen->widgets;
}

struct widget *widget_create(struct screen *screen, const char *id, enum widget_type type,
			     struct widget *frame, struct error *error)
{
	if (!screen->client->builtin && !within_limits(screen, type, frame, error))
		return NULL;
	struct widget *widget =
		account_add_named(screen->client, &screen->widget_index, sizeof *widget, id, error);
	if (!widget)
		return NULL;
	widget->type = type;
	widget->screen = screen;
	widget->frame = frame;
	TAILQ_INIT(&widget->children);
	TAILQ_INSERT_TAIL(siblings(widget), widget, link);
	return widget;
}

void widget_destroy(struct widget *widget)
{
	struct screen *screen = widget->screen;

	while (!TAILQ_EMPTY(&widget->children))
		widget_destroy(TAILQ_FIRST(&widget->children));
	TAILQ_REMOVE(siblings(widget), widget, link);
	account_free(screen->client, widget->text.characters);
	account_free(screen->client, widget->end_label.characters);
	account_remove_named(screen->client, &screen->widget_index, widget);
	dirty_mark_screen(screen);
}

static bool text_equals(const struct text *text, const struct decoded *decoded)
{
	return text->length == decoded->length &&
	       (!text->length || memcmp(text->characters, decoded->characters,
					sizeof(char32_t) * (size_t)text->length) == 0);
}

/* Changes the room but not the text, unless the new text is so much shorter that it is cut. */
static bool text_make_room(struct client *client, struct text *text, int length, bool may_shrink,
			   struct error *error)
{
	bool shrinks = may_shrink && text->room > 2 * length + 8 * ROOM_STEP;

	if (length <= text->room && !shrinks)
		return true;
	int room = (length / ROOM_STEP + 1) * ROOM_STEP;
	char32_t *characters = account_allocate(client, sizeof(char32_t) * (size_t)room, error);
	if (!characters)
		return false;
	text->length = MIN(text->length, room);
	if (text->length)
		memcpy(characters, text->characters, sizeof(char32_t) * (size_t)text->length);
	account_free(client, text->characters);
	text->characters = characters;
	text->room = room;
	return true;
}

static void text_store(struct client *client, struct text *text, const struct decoded *decoded)
{
	struct error ignored;

	text->length = decoded->length;
	if (text->length)
		memcpy(text->characters, decoded->characters,
		       sizeof(char32_t) * (size_t)text->length);
	text->letters = (struct letter_set){ 0 };
	for (int i = 0; i < text->length; i++)
		if (letter_set_can_hold(text->characters[i]))
			letter_set_add(&text->letters, text->characters[i]);
	text->trimmed_length = text->length;
	while (text->trimmed_length && text->characters[text->trimmed_length - 1] == ' ')
		text->trimmed_length--;
	text_make_room(client, text, text->length, true, &ignored);
}

bool widget_set_decoded(struct widget *widget, const struct widget_values *values,
			const struct decoded *text, const struct decoded *end_label,
			struct error *error)
{
	struct client *client = widget->screen->client;

	if (memcmp(values, &widget->values, sizeof *values) == 0 &&
	    text_equals(&widget->text, text) && text_equals(&widget->end_label, end_label))
		return true;
	if (!text_make_room(client, &widget->text, text->length, false, error) ||
	    !text_make_room(client, &widget->end_label, end_label->length, false, error))
		return false;
	widget->scroll = scrolling_after_change(widget, values, text->characters, text->length);
	widget->values = *values;
	text_store(client, &widget->text, text);
	text_store(client, &widget->end_label, end_label);
	dirty_mark_screen(widget->screen);
	return true;
}

bool widget_set(struct widget *widget, const struct widget_values *values, const char *text,
		const char *end_label, struct error *error)
{
	const struct decoder *decoder = &widget->screen->client->scene->decoder;
	struct decoded first, second;
	bool done = false;

	if (!decode(decoder, text ? text : "", &first, error))
		return false;
	if (decode(decoder, end_label ? end_label : "", &second, error)) {
		done = widget_set_decoded(widget, values, &first, &second, error);
		decoded_finish(&second);
	}
	decoded_finish(&first);
	return done;
}

void widget_put(struct screen *screen, const char *id, enum widget_type type,
		struct widget_values values, const char *text, const char *end_label)
{
	struct widget *widget = index_find(&screen->widget_index, id);
	struct error ignored;

	if (!widget)
		widget = widget_create(screen, id, type, NULL, &ignored);
	if (widget)
		widget_set(widget, &values, text, end_label, &ignored);
}
