/* The menu: one tree for the daemon and all clients, and where the user is in it. */
#pragma once

#include "daemon/scene/keys.h"
#include "daemon/scene/menu/editor.h"

/* The [menu] section. A key may be "", for a keypad that lacks it. */
struct menu_options {
	char menu_key[KEY_NAME_MAX], enter_key[KEY_NAME_MAX];
	char up_key[KEY_NAME_MAX], down_key[KEY_NAME_MAX];
	char left_key[KEY_NAME_MAX], right_key[KEY_NAME_MAX];
	bool permissive_goto;
};

extern const struct setting menu_settings[];

struct menu {
	struct scene *scene;
	struct menu_options options;
	struct client *client; /* owns the menu's screen and the daemon's items */
	struct screen *screen;
	struct item *root;
	struct item *main; /* where the menu key leads: the root, unless a client says otherwise */
	struct item *open; /* a menu, an item being edited, or NULL */
	struct client *opened_by; /* with menu_goto; NULL if the user opened it, or it is closed */
	struct editor editor;
	bool has_just_turned; /* the last key turned a ring or a checkbox */
	bool needs_layout;
};

struct menu *menu_create(struct scene *scene, const struct menu_options *options,
			 struct error *error);

/* NULL is allowed. */
void menu_destroy(struct menu *menu);

void menu_configure(struct menu *menu, const struct menu_options *options);

/* Something that the open menu may show has changed. */
void menu_touch(struct menu *menu);

/* The name of a key, or "". */
const char *menu_key_name(const struct menu_options *options, enum menu_key key);

/* parent is "" for the client's own menu, which comes and goes with its items. */
struct item *menu_add_item(struct menu *menu, struct client *client, const char *parent,
			   const char *id, enum item_type type, struct error *error);

/* If it is open, or what is open is within it, the user is moved out first. */
void menu_remove_item(struct menu *menu, struct item *item);

/* Removes its items, and closes the menu if this client opened it. */
void menu_remove_client(struct menu *menu, struct client *client);

/* One of the client's items; "" is its own menu. */
struct item *menu_find_item(const struct client *client, const char *id);

/* Opens an item, or its parent with the item selected. NULL closes the menu. */
void menu_go_to(struct menu *menu, struct item *item);

/* Tells the item's owner what the user did. value may be NULL. */
void menu_report(struct menu *menu, struct item *item, const char *event, const char *value);
