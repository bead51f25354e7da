#include "daemon/scene/menu/server_menu.h"

#include "common/clock.h"
#include "common/printable.h"
#include "common/words.h"
#include "daemon/scene/account.h"
#include "daemon/scene/scene.h"

enum { SCREENS_LISTED_MAX = 100, SECONDS_MAX = 60, LABEL_MAX = 256, PERCENT_STEP = 5 };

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

/* What is chosen at the panel is newer than what "lcdmux backlight" asked for. */
static void set_backlight(struct menu *menu, struct item *item)
{
	menu->scene->light.request.kind = LIGHT_AUTO;
	menu->scene->options.backlight = modes[item->value];
}

static void set_brightness(struct menu *menu, struct item *item)
{
	menu->scene->light.request.kind = LIGHT_AUTO;
	menu->scene->light.options.brightness = item->value * LEVEL_MAX / 100;
}

static void set_off_brightness(struct menu *menu, struct item *item)
{
	menu->scene->light.options.off_brightness = item->value * LEVEL_MAX / 100;
}

static void set_contrast(struct menu *menu, struct item *item)
{
	menu->scene->light.options.contrast = item->value * LEVEL_MAX / 100;
}

static void set_colour(struct menu *menu, struct item *item)
{
	if (item->value < SETTING_COLOURS)
		menu->scene->light.options.colour = setting_colours[item->value].value;
}

static void add_level(struct menu *menu, struct item *list, const char *text,
		      void (*set)(struct menu *, struct item *), int level)
{
	struct item *slider = add(menu, list, ITEM_SLIDER, text, set, level * 100 / LEVEL_MAX);

	if (slider)
		slider->step = PERCENT_STEP;
}

static void add_colour(struct menu *menu, struct item *list)
{
	int choice = setting_find_colour(menu->scene->light.options.colour);
	struct item *ring = add(menu, list, ITEM_RING, "Colour", set_colour, choice);
	struct error ignored;
	char names[80] = "";

	for (int i = 0; i < SETTING_COLOURS; i++)
		words_append(names, sizeof names, "%s%s", i ? "\t" : "", setting_colours[i].name);
	if (choice == SETTING_COLOURS)
		words_append(names, sizeof names, "\tother");
	if (ring)
		item_ring_set_choices(ring, names, &ignored);
}

/* Only those that the device has. */
static void add_levels(struct menu *menu, struct item *list)
{
	const struct light *light = &menu->scene->light;
	struct levels levels = light_levels(light, true);

	if (light->support.has_brightness) {
		add_level(menu, list, "Brightness", set_brightness, levels.brightness);
		add_level(menu, list, "When off", set_off_brightness,
			  light->options.off_brightness);
	}
	if (light->support.has_contrast)
		add_level(menu, list, "Contrast", set_contrast, levels.contrast);
	if (light->support.has_colour)
		add_colour(menu, list);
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
	add_levels(menu, list);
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
