/* The menu tree. Items belong to a client, and their ids are unique within it. */
#pragma once

#include "daemon/scene/client.h"

enum item_type {
	ITEM_MENU,
	ITEM_ACTION,
	ITEM_CHECKBOX,
	ITEM_RING,
	/* From here on an item opens an editor. */
	ITEM_SLIDER,
	ITEM_NUMERIC,
	ITEM_ALPHA,
	ITEM_IP,
	ITEM_TYPES,
};

extern const char *const item_type_names[ITEM_TYPES + 1];

enum { CHECKBOX_OFF, CHECKBOX_ON, CHECKBOX_GRAY };
extern const char *const checkbox_names[];

/* Where -next and -prev can lead, besides an item. */
#define TARGET_CLOSE "_close_"
#define TARGET_QUIT "_quit_"
#define TARGET_NONE "_none_"

struct menu;

/* The strings are the owner's bytes, and NULL until they are set. */
struct item {
	const char *id;
	enum item_type type;
	struct client *owner;
	struct item *parent;
	TAILQ_ENTRY(item) link;
	TAILQ_HEAD(, item) children;
	int selected; /* among the children that are not hidden */

	char *text, *next, *prev;
	bool hidden;
	int value, min, max, step; /* for an alpha, min and max bound the length */
	bool allow_gray;
	char *strings;	      /* a ring's, between tabs */
	const char **choices; /* where each of those begins */
	int choice_count;
	char *min_text, *max_text;
	char *string; /* the value of an alpha or an ip */
	char *password_char, *allowed_extra;
	bool allow_caps, allow_noncaps, allow_numbers, v6;

	/* For the daemon's own items: called as a menu is entered, or another item is used. */
	void (*on_use)(struct menu *menu, struct item *item);
	unsigned screen_serial; /* of the screen that it acts on */
};

/* parent is NULL only for the root of all. */
struct item *item_create(struct client *owner, struct item *parent, const char *id,
			 enum item_type type, struct error *error);

/* With all that is in it. */
void item_destroy(struct item *item);

/* Whether item is ancestor, or within it. item may be NULL. */
bool item_is_within(const struct item *item, const struct item *ancestor);

/* Whether it can be entered: a menu, or an item with an editor. */
bool item_opens(const struct item *item);

const char *item_label(const struct item *item);

/* These count the children that are not hidden. */
int item_child_count(const struct item *menu);
struct item *item_child_at(const struct item *menu, int position);
int item_position(const struct item *item);

/* The selected position, or the last one if items have gone since. */
int item_selection(const struct item *menu);

/* On failure the old choices stay. */
bool item_ring_set_choices(struct item *ring, const char *strings, struct error *error);
int item_ring_count(const struct item *ring);

/* The present choice, which ends at a tab or at the end of the string. */
const char *item_ring_choice(const struct item *ring);

/* The value of an alpha or an ip, with its default. */
const char *item_string(const struct item *item);
