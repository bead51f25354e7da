/* The editors of numbers, text and addresses: a row of characters and a cursor. */
#pragma once

#include "daemon/scene/menu/item.h"

enum menu_key {
	MENU_KEY_MENU,
	MENU_KEY_ENTER,
	MENU_KEY_UP,
	MENU_KEY_DOWN,
	MENU_KEY_LEFT,
	MENU_KEY_RIGHT,
	MENU_KEYS
};

enum { EDITOR_LENGTH_MAX = 255, EDITOR_TEXT_MAX = 4 * EDITOR_LENGTH_MAX + 1 };

/* A character as the client's bytes; "" ends the text. */
struct letter {
	char bytes[5];
};

struct editor {
	struct letter letters[EDITOR_LENGTH_MAX + 1];
	int position;
	const char *error_text; /* about the last key, or NULL */
};

enum edit_result {
	EDIT_GOES_ON,
	EDIT_CANCELLED,
	EDIT_DONE, /* the item has its new value */
};

/* Starts from the item's value. */
void editor_reset(struct editor *editor, const struct item *item);

/* Without a Right key, Enter moves the cursor, and finishes only at the end. */
enum edit_result editor_press(struct editor *editor, struct item *item, enum menu_key key,
			      bool has_right_key);

/* A key that is named by a character the item allows puts that character, and moves on. */
void editor_type(struct editor *editor, const struct item *item, const char *key);

/* The letters from first on as one string, hidden if the item is a password and masked is set. */
void editor_text(const struct editor *editor, const struct item *item, int first, bool masked,
		 char text[EDITOR_TEXT_MAX]);
