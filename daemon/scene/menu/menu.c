#include "daemon/scene/menu/menu.h"

#include <stdlib.h>

#include "daemon/scene/account.h"
#include "daemon/scene/notify.h"
#include "daemon/scene/scene.h"

#define CLIENT_MENU_ID "_client_menu_" /* LCDd's, which events show */

const struct setting menu_settings[] = {
	{ SETTING(menu_options, menu_key, TEXT), .initial = "Escape", .reloadable = true },
	{ SETTING(menu_options, enter_key, TEXT), .initial = "Enter", .reloadable = true },
	{ SETTING(menu_options, up_key, TEXT), .initial = "Up", .reloadable = true },
	{ SETTING(menu_options, down_key, TEXT), .initial = "Down", .reloadable = true },
	{ SETTING(menu_options, left_key, TEXT), .initial = "Left", .reloadable = true },
	{ SETTING(menu_options, right_key, TEXT), .initial = "Right", .reloadable = true },
	{ SETTING(menu_options, permissive_goto, BOOL), .reloadable = true },
	{ 0 },
};

struct menu *menu_create(struct scene *scene, const struct menu_options *options,
			 struct error *error)
{
	struct menu *menu = calloc(1, sizeof *menu);

	if (!menu)
		return fail_null(error, "out of memory");
	menu->scene = scene;
	menu->client = client_create_builtin(scene, error);
	if (menu->client)
		menu->screen = screen_create(menu->client, "menu", error);
	if (menu->screen)
		menu->main = menu->root =
			item_create(menu->client, NULL, "_main_", ITEM_MENU, error);
	if (!menu->root || !account_set_string(menu->client, &menu->root->text, "Menu", error)) {
		menu_destroy(menu);
		return NULL;
	}
	menu->screen->heartbeat = MODE_OFF;
	menu_configure(menu, options);
	return menu;
}

void menu_destroy(struct menu *menu)
{
	if (!menu)
		return;
	if (menu->root)
		item_destroy(menu->root);
	client_destroy(menu->client);
	free(menu);
}

void menu_touch(struct menu *menu)
{
	menu->needs_layout = true;
	dirty_mark_screen(menu->screen);
}

const char *menu_key_name(const struct menu_options *options, enum menu_key key)
{
	const char *const names[MENU_KEYS] = { options->menu_key, options->enter_key,
					       options->up_key,	  options->down_key,
					       options->left_key, options->right_key };

	return names[key];
}

void menu_configure(struct menu *menu, const struct menu_options *options)
{
	struct error ignored;

	menu->options = *options;
	/* These claims only keep clients from taking the keys; presses reach the menu first. */
	keys_release_all(menu->client);
	for (int key = 0; key < MENU_KEYS; key++)
		if (*menu_key_name(options, key))
			keys_claim(menu->client, menu_key_name(options, key), key == MENU_KEY_MENU,
				   &ignored);
}

struct item *menu_find_item(const struct client *client, const char *id)
{
	return *id ? index_find(&client->menu_items, id) : client->menu;
}

void menu_report(struct menu *menu, struct item *item, const char *event, const char *value)
{
	if (item->on_use)
		item->on_use(menu, item);
	NOTIFY(item->owner, true, "menuevent", event, item->id, value);
}

static void open_item(struct menu *menu, struct item *item)
{
	struct item *before = menu->open;

	menu->open = item;
	if (!item)
		menu->opened_by = NULL;
	if (before)
		NOTIFY(before->owner, true, "menuevent", "leave", before->id);
	screen_clear(menu->screen);
	menu_touch(menu);
	arbiter_set_priority(menu->screen, item ? PRIORITY_INPUT : PRIORITY_HIDDEN);
	if (!item)
		return;
	arbiter_give_turn(menu->screen);
	editor_reset(&menu->editor, item);
	NOTIFY(item->owner, true, "menuevent", "enter", item->id);
	if (item->type != ITEM_MENU)
		return;
	bool is_return = before && before->parent == item;
	item->selected = is_return ? item_position(before) : 0;
	if (item->on_use && !is_return)
		item->on_use(menu, item);
}

void menu_go_to(struct menu *menu, struct item *item)
{
	if (!item || item_opens(item)) {
		open_item(menu, item);
		return;
	}
	if (menu->open != item->parent)
		open_item(menu, item->parent);
	item->parent->selected = item_position(item);
	menu_touch(menu);
}

struct item *menu_add_item(struct menu *menu, struct client *client, const char *parent,
			   const char *id, enum item_type type, struct error *error)
{
	if (!client->name)
		return fail_null(error,
				 "You need to give your client a name first: client_set -name");
	if (!client->menu && !*parent) {
		client->menu = item_create(client, menu->root, CLIENT_MENU_ID, ITEM_MENU, error);
		if (!client->menu)
			return NULL;
	}
	struct item *into = menu_find_item(client, parent);
	if (!into || into->type != ITEM_MENU)
		return fail_null(error, "Cannot find menu id");
	struct item *item = item_create(client, into, id, type, error);
	if (TAILQ_EMPTY(&client->menu->children))
		menu_remove_item(menu, client->menu);
	menu_touch(menu);
	return item;
}

static void remove_one(struct menu *menu, struct item *item)
{
	struct item *parent = item->parent;

	if (item_is_within(menu->main, item))
		menu->main = menu->root;
	if (item_is_within(menu->open, item)) {
		/* The client opened its own menu; nobody asked for the server's. */
		bool closes = parent == menu->root && menu->opened_by == item->owner;

		open_item(menu, closes ? NULL : parent);
	}
	/* The selection stays on its item. */
	if (!item->hidden && item_is_within(menu->open, parent) &&
	    item_position(item) < parent->selected)
		parent->selected--;
	item_destroy(item);
	menu_touch(menu);
}

void menu_remove_item(struct menu *menu, struct item *item)
{
	struct client *owner = item->owner;

	remove_one(menu, item);
	if (owner->menu && TAILQ_EMPTY(&owner->menu->children))
		remove_one(menu, owner->menu);
}

void menu_remove_client(struct menu *menu, struct client *client)
{
	if (menu->opened_by == client)
		open_item(menu, NULL);
	if (client->menu)
		remove_one(menu, client->menu);
}
