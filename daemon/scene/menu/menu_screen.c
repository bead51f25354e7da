#include "daemon/scene/menu/menu_screen.h"

#include "common/printable.h"
#include "common/words.h"
#include "daemon/scene/scene.h"

enum { SCROLL_SPEED = 2, WIDE = 16 };

/* A client's text, cut so that one short command cannot make a layout decode many long lines. */
struct short_text {
	char bytes[EDITOR_TEXT_MAX];
};

static const char *shorten(struct short_text *copy, const char *text)
{
	if (!text)
		return "";
	size_t length = printable_length(text, sizeof copy->bytes - 1);
	memcpy(copy->bytes, text, length);
	copy->bytes[length] = '\0';
	return copy->bytes;
}

/*
 * The widgets are kept from one layout to the next, and an unused one is set to empty text. So a
 * label keeps its scroll position while a client changes the value beside it.
 */
static void put_text(struct menu *menu, char part, int left, int right, int y, const char *text,
		     bool scrolls)
{
	char id[] = { part, (char)('0' + y), '\0' };

	widget_put(menu->screen, id, WIDGET_SCROLLER,
		   (struct widget_values){ .x = left,
					   .y = y,
					   .right = right,
					   .bottom = y,
					   .direction = DIRECTION_RESTING_BOUNCE,
					   .speed = scrolls ? SCROLL_SPEED : 0 },
		   text, NULL);
}

/* A label, and a value at the right edge. If both do not fit, the value gets half at least. */
static void put_pair(struct menu *menu, int left, int y, const char *label, const char *value,
		     bool scrolls)
{
	const struct scene *scene = menu->scene;
	int room = scene->width - left + 1, label_width = decode_width(&scene->decoder, label);
	int value_width = decode_width(&scene->decoder, value);

	value_width = MIN(value_width, MAX(room - label_width - 1, room / 2));
	/* A sign of one cell needs no gap, where the label then just fits. */
	int gap = value_width > 1 || (value_width == 1 && label_width != room - 1) ? 1 : 0;
	put_text(menu, 'l', left, scene->width - value_width - gap, y, label, scrolls);
	put_text(menu, 'v', scene->width - value_width + 1, scene->width, y, value, scrolls);
}

/*
 * On a narrow panel, a label and a value that do not fit would each be cut to a few letters. So
 * they share the row as one text. A value that has just been changed has the row to itself.
 */
static void put_selected(struct menu *menu, int left, int y, const char *label, const char *value)
{
	const struct scene *scene = menu->scene;
	int label_width = decode_width(&scene->decoder, label);
	int value_width = decode_width(&scene->decoder, value);
	char both[2 * EDITOR_TEXT_MAX + 2];

	if (scene->width >= WIDE || value_width <= 1 ||
	    left + label_width + value_width <= scene->width) {
		put_pair(menu, left, y, label, value, true);
		return;
	}
	snprintf(both, sizeof both, "%s: %s", label, value);
	put_pair(menu, left, y, menu->has_just_turned ? value : both, "", true);
}

static void ring_text(const struct item *ring, char text[EDITOR_TEXT_MAX])
{
	struct short_text copy;
	const char *choice = shorten(&copy, item_ring_choice(ring));

	snprintf(text, EDITOR_TEXT_MAX, "%.*s", (int)strcspn(choice, "\t"), choice);
}

static void value_text(const struct menu *menu, const struct item *item, char text[EDITOR_TEXT_MAX])
{
	static const char *const boxes[] = { "☐", "☑", "▣" };
	static const char *const letters[] = { "N", "Y", "o" };
	bool raw = menu->scene->decoder.encoding == ENCODING_RAW;
	struct short_text copy;
	struct editor editor;

	*text = '\0';
	if (item->type == ITEM_MENU) {
		words_append(text, EDITOR_TEXT_MAX, ">");
	} else if (item->type == ITEM_CHECKBOX) {
		words_append(text, EDITOR_TEXT_MAX, "%s",
			     raw ? letters[item->value] : boxes[item->value]);
	} else if (item->type == ITEM_RING) {
		ring_text(item, text);
	} else if (item->type == ITEM_SLIDER || item->type == ITEM_NUMERIC) {
		words_append(text, EDITOR_TEXT_MAX, "%d", item->value);
	} else if (item->type == ITEM_IP) {
		words_append(text, EDITOR_TEXT_MAX, "%s", shorten(&copy, item_string(item)));
	} else if (item->type == ITEM_ALPHA) {
		editor_reset(&editor, item);
		editor.position = -1;
		editor_text(&editor, item, 0, true, text);
	}
}

/* The heading is the line before the first item, and scrolls off the top as the user goes down. */
static void lay_out_list(struct menu *menu, const struct item *list)
{
	const struct scene *scene = menu->scene;
	bool has_marker = scene->height > 1;
	struct short_text copy;

	int selection = item_selection(list);
	int first = MAX(selection + 1 - scene->height, -1);
	bool as_title = first < 0 && scene->width >= WIDE;
	int title_at = as_title ? 1 : 0; /* a widget at 0 is not drawn */
	widget_put(menu->screen, "title", WIDGET_TITLE,
		   (struct widget_values){ .x = title_at, .y = title_at },
		   shorten(&copy, item_label(list)), NULL);
	for (int y = 1; y <= scene->height; y++) {
		int position = first + y - 1;
		const struct item *item = position < 0 ? NULL : item_child_at(list, position);
		bool selected = position == selection;
		char value[EDITOR_TEXT_MAX] = "";
		const char *label = selected ? "(empty)" : "";

		if (item) {
			label = shorten(&copy, item_label(item));
			value_text(menu, item, value);
		} else if (position < 0 && !as_title) {
			label = shorten(&copy, item_label(list));
		}
		put_text(menu, 'm', 1, 1, y, has_marker && item && selected ? ">" : "", false);
		int left = has_marker && position >= 0 ? 2 : 1;
		if (selected)
			put_selected(menu, left, y, label, value);
		else
			put_pair(menu, left, y, label, value, position < 0);
	}
}

static void lay_out_slider(struct menu *menu, const struct item *item)
{
	const struct scene *scene = menu->scene;
	int64_t span = (int64_t)item->max - item->min, above_min = (int64_t)item->value - item->min;
	struct widget_values bar = {
		.x = 1,
		.y = 2,
		.width = scene->width,
		.amount = span > 0 ? (int)CLAMP(above_min * 1000 / span, 0, 1000) : 0
	};
	struct short_text label_copy, min_copy, max_copy;
	const char *label = shorten(&label_copy, item_label(item));
	char number[16];
	int digits = snprintf(number, sizeof number, "%d", item->value);

	if (scene->height > 1) {
		put_pair(menu, 1, 1, label, number, true);
		widget_put(menu->screen, "bar", WIDGET_PBAR, bar,
			   shorten(&min_copy, item->min_text), shorten(&max_copy, item->max_text));
		return;
	}
	int label_width = scene->width >= WIDE ? scene->width / 2 - 2 : 0;
	bar.x = label_width ? label_width + 2 : 1;
	bar.y = 1;
	bar.width = scene->width - bar.x + 1 - MAX(digits, 3);
	put_text(menu, 'l', 1, label_width, 1, label, true);
	widget_put(menu->screen, "bar", WIDGET_PBAR, bar, NULL, NULL);
	put_text(menu, 'v', MAX(scene->width - digits + 1, 1), scene->width, 1, number, true);
}

/* The text slides under the cursor. On one row the label shows only where it leaves room. */
static void lay_out_editor(struct menu *menu, const struct item *item)
{
	const struct scene *scene = menu->scene;
	const struct editor *editor = &menu->editor;
	struct short_text copy;
	const char *label = shorten(&copy, item_label(item));
	int y = MIN(scene->height, 2), label_width = decode_width(&scene->decoder, label);
	bool label_is_beside = y == 1 && item->type != ITEM_IP && label_width < scene->width / 2;
	int left = label_is_beside ? label_width + 2 : 1;
	int first = MAX(editor->position - (scene->width - left), 0);
	bool covered = y == 1 && editor->error_text;
	char text[EDITOR_TEXT_MAX];

	editor_text(editor, item, first, true, text);
	put_text(menu, 'l', 1, y == 1 && !covered ? left - 1 : scene->width, 1,
		 editor->error_text ? editor->error_text : label, true);
	put_text(menu, 'v', left, scene->width, y, covered ? "" : text, false);
	menu->screen->cursor = covered ? CURSOR_OFF : CURSOR_UNDER;
	menu->screen->cursor_x = left + editor->position - first;
	menu->screen->cursor_y = y;
}

void menu_screen_lay_out(struct menu *menu)
{
	if (!menu->needs_layout)
		return;
	menu->needs_layout = false;
	menu->screen->cursor = CURSOR_OFF;
	if (!menu->open)
		return;
	if (menu->open->type == ITEM_MENU)
		lay_out_list(menu, menu->open);
	else if (menu->open->type == ITEM_SLIDER)
		lay_out_slider(menu, menu->open);
	else
		lay_out_editor(menu, menu->open);
}
