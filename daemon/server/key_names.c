#include "daemon/server/key_names.h"

#include <string.h>
#include <strings.h>

#include "common/words.h"

enum { NAMES_MAX = MENU_KEYS + 5 };

/* The names that the menu and the server use, each once. The list ends in NULL. */
static void list_names(const struct settings *settings, const char *names[NAMES_MAX + 1])
{
	const struct menu_options *menu = &settings->menu;
	const struct server_keys *keys = &settings->keys;
	const char *const all[NAMES_MAX] = {
		menu->menu_key,	   menu->enter_key, menu->up_key,	   menu->down_key,
		menu->left_key,	   menu->right_key, keys->toggle_rotation, keys->previous_screen,
		keys->next_screen, keys->scroll_up, keys->scroll_down,
	};
	int count = 0;

	names[0] = NULL;
	for (int i = 0; i < NAMES_MAX; i++) {
		if (!*all[i] || words_find(names, all[i]) >= 0)
			continue;
		names[count++] = all[i];
		names[count] = NULL;
	}
}

/* A single character is typed into an editor, so its case matters, and it is always of use. */
static bool is_taken_as_it_is(const struct scene *scene, const char *key)
{
	const struct screen *shown = scene->arbiter.shown;

	if (decode_width(&scene->decoder, key) == 1 || index_find(&scene->reserved_keys, key))
		return true;
	return shown && index_find(&shown->keys, key);
}

const char *key_names_resolve(const struct settings *settings, const struct scene *scene,
			      const char *key)
{
	const char *names[NAMES_MAX + 1];

	if (is_taken_as_it_is(scene, key))
		return key;
	list_names(settings, names);

	int found = words_find(names, key);
	if (found >= 0)
		return names[found];
	if (strcasecmp(key, "Menu") == 0 && *settings->menu.menu_key)
		return settings->menu.menu_key;
	return key;
}

bool key_names_check(const struct settings *settings, const struct scene *scene, const char *key,
		     struct error *error)
{
	const char *names[NAMES_MAX + 1];
	char list[200] = "";

	key = key_names_resolve(settings, scene, key);
	list_names(settings, names);
	if (is_taken_as_it_is(scene, key) || words_find(names, key) >= 0)
		return true;
	for (int i = 0; names[i]; i++)
		words_append_item(list, sizeof list, names[i]);
	return fail(error,
		    "no client has asked for the key \"%.40s\", and the daemon's own keys are %s",
		    key, list);
}
