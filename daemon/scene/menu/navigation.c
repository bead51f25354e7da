/* The keys do what they do in LCDd, so that the same presses give the same events. */
#include "daemon/scene/menu/navigation.h"

#include "daemon/scene/scene.h"

/* Goes where an item's -next or -prev leads, or where it leads without one. */
static void go_to_target(struct menu *menu, const struct item *item, const char *target,
			 const char *otherwise)
{
	target = target ? target : otherwise;
	if (strcmp(target, TARGET_NONE) == 0)
		return;
	if (strcmp(target, TARGET_QUIT) == 0) {
		menu_go_to(menu, NULL);
		return;
	}
	/* An item that has since been removed must not trap the user. */
	struct item *found = NULL;
	if (strcmp(target, TARGET_CLOSE) != 0)
		found = index_find(&item->owner->menu_items, target);
	if (found)
		menu_go_to(menu, found);
	else
		menu_go_to(menu, menu->open == menu->main ? NULL : menu->open->parent);
}

static void report_number(struct menu *menu, struct item *item, const char *event)
{
	char number[16];

	snprintf(number, sizeof number, "%d", item->value);
	menu_report(menu, item, event, number);
}

static void turn_choice(struct menu *menu, struct item *item, int direction)
{
	int count = item->allow_gray ? 3 : 2;

	if (item->type == ITEM_RING)
		count = item_ring_count(item);

	item->value = (item->value % count + count + direction) % count;
	menu->has_just_turned = true;
	if (item->type == ITEM_RING)
		report_number(menu, item, "update");
	else
		menu_report(menu, item, "update", checkbox_names[item->value]);
}

static void press_on_child(struct menu *menu, struct item *child, enum menu_key key)
{
	bool is_choice = child->type == ITEM_CHECKBOX || child->type == ITEM_RING;

	if (is_choice) {
		turn_choice(menu, child, key == MENU_KEY_LEFT ? -1 : 1);
		if (key == MENU_KEY_ENTER)
			go_to_target(menu, child, child->next, TARGET_NONE);
	} else if (key == MENU_KEY_ENTER && child->type == ITEM_ACTION) {
		menu_report(menu, child, "select", NULL);
		go_to_target(menu, child, child->next, TARGET_NONE);
	} else if (key == MENU_KEY_ENTER || (key == MENU_KEY_RIGHT && child->type == ITEM_MENU)) {
		menu_go_to(menu, child);
	}
}

static void press_in_list(struct menu *menu, struct item *list, enum menu_key key)
{
	int count = MAX(item_child_count(list), 1);

	list->selected = item_selection(list);
	struct item *child = item_child_at(list, list->selected);
	if (key == MENU_KEY_MENU) {
		const struct item *from = child && !item_opens(child) && child->prev ? child : list;

		go_to_target(menu, from, from->prev, TARGET_CLOSE);
	} else if (key == MENU_KEY_UP || key == MENU_KEY_DOWN) {
		list->selected = (list->selected + (key == MENU_KEY_UP ? count - 1 : 1)) % count;
	} else if (child) {
		press_on_child(menu, child, key);
	}
}

static bool has_key(const struct menu *menu, enum menu_key key)
{
	return *menu_key_name(&menu->options, key);
}

static bool has_key_to_slide(const struct menu *menu, bool up)
{
	if (up)
		return has_key(menu, MENU_KEY_UP) || has_key(menu, MENU_KEY_RIGHT);
	return has_key(menu, MENU_KEY_DOWN) || has_key(menu, MENU_KEY_LEFT);
}

static void slide(struct menu *menu, struct item *item, bool up)
{
	int64_t step = up ? item->step : -(int64_t)item->step;
	int end = up ? item->max : item->min;
	int other_end = up ? item->min : item->max;

	/* A keypad with no key for the other direction goes round. */
	if (item->value == end && !has_key_to_slide(menu, !up))
		item->value = other_end;
	else
		item->value = (int)CLAMP(item->value + step, item->min, item->max);
	report_number(menu, item, up ? "plus" : "minus");
}

static void press_in_editor(struct menu *menu, struct item *item, enum menu_key key)
{
	enum edit_result result = EDIT_GOES_ON;

	if (item->type != ITEM_SLIDER)
		result = editor_press(&menu->editor, item, key, has_key(menu, MENU_KEY_RIGHT));
	else if (key == MENU_KEY_MENU || key == MENU_KEY_ENTER)
		result = key == MENU_KEY_MENU ? EDIT_CANCELLED : EDIT_DONE;
	else
		slide(menu, item, key == MENU_KEY_UP || key == MENU_KEY_RIGHT);

	if (result == EDIT_DONE && item->type == ITEM_NUMERIC)
		report_number(menu, item, "update");
	else if (result == EDIT_DONE && item->type != ITEM_SLIDER)
		menu_report(menu, item, "update", item_string(item));
	if (result != EDIT_GOES_ON)
		go_to_target(menu, item, result == EDIT_DONE ? item->next : item->prev,
			     TARGET_CLOSE);
}

bool navigation_press(struct menu *menu, const char *name)
{
	enum menu_key key = MENU_KEY_MENU;

	while (key < MENU_KEYS && strcmp(name, menu_key_name(&menu->options, key)) != 0)
		key++;
	if (key == MENU_KEYS || (!menu->open && key != MENU_KEY_MENU))
		return false;
	menu->has_just_turned = false;
	if (!menu->open)
		menu_go_to(menu, menu->main);
	else if (menu->open->type == ITEM_MENU)
		press_in_list(menu, menu->open, key);
	else
		press_in_editor(menu, menu->open, key);
	/* New widgets, so that a long label scrolls from its start. */
	screen_clear(menu->screen);
	menu_touch(menu);
	return true;
}

bool navigation_type(struct menu *menu, const char *key)
{
	if (menu->open && menu->open->type >= ITEM_NUMERIC) {
		editor_type(&menu->editor, menu->open, key);
		menu_touch(menu);
	}
	return menu->open;
}
