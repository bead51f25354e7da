#include "daemon/menu/server_menu.h"

#include "common/clock.h"
#include "common/printable.h"
#include "daemon/scene/account.h"
#include "daemon/scene/scene.h"

enum { SCREENS_LISTED_MAX = 100, SECONDS_MAX = 60, LABEL_MAX = 256 };

/* A box that is gray leaves the choice to the clients. */
static const enum mode modes[] = {
	[CHECKBOX_OFF] = MODE_OFF, [CHECKBOX_ON] = MODE_ON, [CHECKBOX_GRAY] = MODE_OPEN
};
static const int boxes[] = {
	[MODE_OFF] = CHECKBOX_OFF, [MODE_ON] = CHECKBOX_ON, [MODE_OPEN] = CHECKBOX_GRAY
};

/* For lack of memory an entry is left out, and with it what it would hold. */
static struct item *add(struct menu *menu, struct item *parent, enum item_type type,
			const char *text, void (*on_use)(struct menu *, struct item *), int value)
{
	struct error ignored;
	char id[16], label[LABEL_MAX + 1];

	snprintf(id, sizeof id, "%u", ++menu->scene->last_serial);
	struct item *item = parent ? item_create(menu->client, parent, id, type, &ignored) : NULL;
	if (!item)
		return NULL;
	/* A screen's name may be very long, and this copy is charged to nobody. */
	snprintf(label, sizeof label, "%.*s", (int)printable_length(text, LABEL_MAX), text);
	account_set_string(menu->client, &item->text, label, &ignored);
	item->on_use = on_use;
	item->value = value;
	item->screen_serial = parent->screen_serial;
	return item;
}

static void empty(struct item *list)
{
	while (!TAILQ_EMPTY(&list->children))
		item_destroy(TAILQ_FIRST(&list->children));
}

static void set_heartbeat(struct menu *menu, struct item *item)
{
	menu->scene->options.heartbeat = modes[item->value];
}

static void set_backlight(struct menu *menu, struct item *item)
{
	menu->scene->options.backlight = modes[item->value];
}

static void set_title_speed(struct menu *menu, struct item *item)
{
	menu->scene->options.title_speed = item->value;
}

static void fill_options(struct menu *menu, struct item *list)
{
	const struct scene_options *options = &menu->scene->options;

	empty(list);
	struct item *heartbeat = add(menu, list, ITEM_CHECKBOX, "Heartbeat", set_heartbeat,
				     boxes[options->heartbeat]);
	struct item *backlight = add(menu, list, ITEM_CHECKBOX, "Backlight", set_backlight,
				     boxes[options->backlight]);
	struct item *speed =
		add(menu, list, ITEM_SLIDER, "Title speed", set_title_speed, options->title_speed);
	if (heartbeat && backlight && speed) {
		heartbeat->allow_gray = backlight->allow_gray = true;
		speed->max = 10;
	}
}

/* The screen may have gone since it was listed. */
static struct screen *screen_of(const struct menu *menu, const struct item *item)
{
	struct client *client;
	struct screen *screen;

	TAILQ_FOREACH(client, &menu->scene->clients, link)
		TAILQ_FOREACH(screen, &client->screens, in_client)
			if (screen->serial == item->screen_serial)
				return screen;
	return NULL;
}

static void change_screen(struct menu *menu, struct item *item)
{
	struct screen *screen = screen_of(menu, item);

	if (!screen)
		return;
	if (item->type == ITEM_ACTION)
		arbiter_give_turn(screen);
	else if (item->type == ITEM_CHECKBOX)
		arbiter_hide(screen, !item->value);
	else
		screen->duration = (int)MAX(item->value * SECOND / scene_tick(menu->scene), 1);
}

static void fill_screen(struct menu *menu, struct item *list)
{
	const struct screen *screen = screen_of(menu, list);
	struct error ignored;

	empty(list);
	if (!screen)
		return;
	struct item *front = add(menu, list, ITEM_ACTION, "To front", change_screen, 0);
	add(menu, list, ITEM_CHECKBOX, "Visible", change_screen, !screen->hidden_by_user);
	struct item *seconds =
		add(menu, list, ITEM_SLIDER, "Seconds", change_screen,
		    (int)CLAMP(arbiter_turn_length(screen) / SECOND, 1, SECONDS_MAX));
	if (front && seconds) {
		account_set_string(menu->client, &front->next, TARGET_QUIT, &ignored);
		seconds->min = 1;
		seconds->max = SECONDS_MAX;
	}
}

static void fill_screens(struct menu *menu, struct item *list)
{
	const struct client *client;
	const struct screen *screen;
	int listed = 0;

	empty(list);
	TAILQ_FOREACH(client, &menu->scene->clients, link) {
		TAILQ_FOREACH(screen, &client->screens, in_client) {
			if (listed++ == SCREENS_LISTED_MAX)
				return;
			struct item *entry =
				add(menu, list, ITEM_MENU, screen->name ? screen->name : screen->id,
				    fill_screen, 0);
			if (entry)
				entry->screen_serial = screen->serial;
		}
	}
}

/* Each list is filled as it is entered, so nothing is kept up to date while the menu is shut. */
bool server_menu_add(struct menu *menu, struct error *error)
{
	if (!add(menu, menu->root, ITEM_MENU, "Options", fill_options, 0) ||
	    !add(menu, menu->root, ITEM_MENU, "Screens", fill_screens, 0))
		return fail(error, "out of memory");
	return true;
}
