#include "daemon/scene/menu/item.h"

#include "daemon/scene/account.h"
#include "daemon/scene/scene.h"

const char *const item_type_names[ITEM_TYPES + 1] = { "menu",	"action",  "checkbox", "ring",
						      "slider", "numeric", "alpha",    "ip" };
const char *const checkbox_names[] = { "off", "on", "gray", NULL };

/* A client's own menu is made for it, and counts toward neither limit. */
static bool within_limits(const struct client *owner, const struct item *parent,
			  enum item_type type, struct error *error)
{
	const struct limits *limits = &owner->scene->limits;
	int depth = type == ITEM_MENU ? 1 : 0;

	if (owner->builtin || !owner->menu)
		return true;
	for (; parent != owner->menu; parent = parent->parent)
		depth++;
	if (owner->menu_items.count > limits->menu_items)
		return fail(error, "Over the limit of %d menu items a client (limits.menu_items)",
			    limits->menu_items);
	if (depth > limits->menu_depth)
		return fail(error, "Over the limit of menus %d deep (limits.menu_depth)",
			    limits->menu_depth);
	return true;
}

struct item *item_create(struct client *owner, struct item *parent, const char *id,
			 enum item_type type, struct error *error)
{
	if (index_find(&owner->menu_items, id))
		return fail_null(error, "Item id already in use");
	if (!within_limits(owner, parent, type, error))
		return NULL;
	struct item *item = account_add_named(owner, &owner->menu_items, sizeof *item, id, error);
	if (!item)
		return NULL;
	item->type = type;
	item->owner = owner;
	item->parent = parent;
	TAILQ_INIT(&item->children);
	if (parent)
		TAILQ_INSERT_TAIL(&parent->children, item, link);
	/* The defaults are LCDd's. */
	item->value = type == ITEM_SLIDER ? 25 : 0;
	item->max = type == ITEM_ALPHA ? 10 : 100;
	item->step = 1;
	item->allow_caps = item->allow_numbers = true;
	return item;
}

void item_destroy(struct item *item)
{
	char *const strings[] = { item->text,	 item->next,	      item->prev,
				  item->strings, item->min_text,      item->max_text,
				  item->string,	 item->password_char, item->allowed_extra };

	while (!TAILQ_EMPTY(&item->children))
		item_destroy(TAILQ_FIRST(&item->children));
	if (item->parent)
		TAILQ_REMOVE(&item->parent->children, item, link);
	if (item->owner->menu == item)
		item->owner->menu = NULL;
	for (int i = 0; i < COUNT(strings); i++)
		account_free(item->owner, strings[i]);
	account_free(item->owner, item->choices);
	account_remove_named(item->owner, &item->owner->menu_items, item);
}

bool item_is_within(const struct item *item, const struct item *ancestor)
{
	while (item && item != ancestor)
		item = item->parent;
	return item;
}

bool item_opens(const struct item *item)
{
	return item->type == ITEM_MENU || item->type >= ITEM_SLIDER;
}

const char *item_label(const struct item *item)
{
	const char *label = item == item->owner->menu ? item->owner->name : item->text;

	return label ? label : "";
}

static int count_before(const struct item *menu, const struct item *end)
{
	int count = 0;

	for (const struct item *child = TAILQ_FIRST(&menu->children); child != end;
	     child = TAILQ_NEXT(child, link))
		if (!child->hidden)
			count++;
	return count;
}

int item_child_count(const struct item *menu)
{
	return count_before(menu, NULL);
}

int item_selection(const struct item *menu)
{
	return CLAMP(menu->selected, 0, MAX(item_child_count(menu) - 1, 0));
}

int item_position(const struct item *item)
{
	return count_before(item->parent, item);
}

struct item *item_child_at(const struct item *menu, int position)
{
	struct item *child;

	TAILQ_FOREACH(child, &menu->children, link) {
		if (child->hidden)
			continue;
		if (position == 0)
			return child;
		position--;
	}
	return NULL;
}

bool item_ring_set_choices(struct item *ring, const char *strings, struct error *error)
{
	int count = 1;

	for (const char *byte = strings; *byte; byte++)
		if (*byte == '\t')
			count++;
	const char **choices =
		account_allocate(ring->owner, (size_t)count * sizeof *choices, error);
	if (!choices)
		return false;
	if (!account_set_string(ring->owner, &ring->strings, strings, error)) {
		account_free(ring->owner, choices);
		return false;
	}
	choices[0] = ring->strings;
	for (int i = 1; i < count; i++)
		choices[i] = strchr(choices[i - 1], '\t') + 1;
	account_free(ring->owner, ring->choices);
	ring->choices = choices;
	ring->choice_count = count;
	return true;
}

int item_ring_count(const struct item *ring)
{
	return MAX(ring->choice_count, 1);
}

const char *item_ring_choice(const struct item *ring)
{
	int count = ring->choice_count;

	return count ? ring->choices[(ring->value % count + count) % count] : "";
}

const char *item_string(const struct item *item)
{
	if (item->string)
		return item->string;
	return item->type == ITEM_IP ? "192.168.1.245" : "";
}
