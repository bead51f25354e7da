/* The menu commands. */
#include "common/words.h"
#include "daemon/scene/account.h"
#include "daemon/scene/menu/item_option.h"
#include "daemon/server/command/handlers.h"

static const struct item_option *find_option(const struct item *item, char **word,
					     struct error *error)
{
	if (**word != '-')
		return fail_null(error, "Expected an option, not \"%.40s\"", *word);

	const struct item_option *option = item_option_find(item, *word + 1, error);
	if (option && !word[1])
		return fail_null(error, "%s needs a value", *word);
	return option;
}

/* As in LCDd, each bad option gets an error, and the command then succeeds all the same. */
static void set_options(struct session *session, struct item *item, char **word)
{
	struct menu *menu = session->hub->menu;
	struct error error;

	for (; *word; word++) {
		const struct item_option *option = find_option(item, word, &error);

		if (!option) {
			session_refuse(session, error.text);
			continue;
		}
		word++;
		if (!item_option_set(item, option, *word, &error))
			session_refuse(session, error.text);
		else if (item == menu->open && item_option_affects_value(option))
			editor_reset(&menu->editor, item);
	}
	menu_touch(menu);
}

bool command_menu_add_item(struct session *session, const struct command *command,
			   struct error *error)
{
	char **argument = command->argument;
	int type = words_find(item_type_names, argument[2]);
	bool has_text = argument[3] && *argument[3] != '-';

	if (type < 0)
		return fail(error, "Invalid menu item type; try help menu_add_item");
	struct item *item = menu_add_item(session->hub->menu, session->client, argument[0],
					  argument[1], (enum item_type)type, error);
	if (!item)
		return false;
	if (has_text && !account_set_string(session->client, &item->text, argument[3], error)) {
		menu_remove_item(session->hub->menu, item);
		return false;
	}
	set_options(session, item, has_text ? argument + 4 : argument + 3);
	return true;
}

/* Ids are unique within a client, so protocol 0.4 ignores the argument that names the menu. */
static struct item *find_item(const struct session *session, const char *id, struct error *error)
{
	struct item *item = menu_find_item(session->client, id);

	if (!item || item == session->client->menu)
		return fail_null(error, "Cannot find item");
	return item;
}

bool command_menu_set_item(struct session *session, const struct command *command,
			   struct error *error)
{
	struct item *item = find_item(session, command->argument[1], error);

	if (!item)
		return false;
	set_options(session, item, command->argument + 2);
	return true;
}

bool command_menu_del_item(struct session *session, const struct command *command,
			   struct error *error)
{
	struct item *item = find_item(session, command->argument[command->count - 1], error);

	if (!item)
		return false;
	menu_remove_item(session->hub->menu, item);
	return true;
}

static struct item *find_in_any_client(const struct scene *scene, const char *id)
{
	const struct client *client;

	TAILQ_FOREACH(client, &scene->clients, link) {
		struct item *item = menu_find_item(client, id);

		if (item)
			return item;
	}
	return NULL;
}

static struct item *find_destination(const struct session *session, const char *id,
				     struct error *error)
{
	const struct menu *menu = session->hub->menu;

	if (strcmp(id, menu->root->id) == 0)
		return menu->root;

	struct item *item = menu_find_item(session->client, id);
	if (!item && *id && menu->options.permissive_goto)
		item = find_in_any_client(menu->scene, id);
	if (!item)
		return fail_null(error, "Cannot find menu id");
	return item;
}

bool command_menu_goto(struct session *session, const struct command *command, struct error *error)
{
	struct menu *menu = session->hub->menu;
	const char *previous = command->argument[1];

	if (strcmp(command->argument[0], TARGET_QUIT) == 0) {
		menu_go_to(menu, NULL);
		return true;
	}

	struct item *item = find_destination(session, command->argument[0], error);
	if (!item)
		return false;
	if (previous && item->owner == session->client) {
		if (!item_option_set_target(item, &item->prev, previous, error))
			session_refuse(session, error->text);
	}
	menu_go_to(menu, item);
	menu->opened_by = session->client;
	return true;
}

bool command_menu_set_main(struct session *session, const struct command *command,
			   struct error *error)
{
	struct menu *menu = session->hub->menu;
	const char *id = command->argument[0];
	struct item *item = menu->root;

	if (*id || session->client->menu)
		item = find_destination(session, id, error);
	if (!item)
		return false;
	menu->main = item_opens(item) ? item : item->parent;
	return true;
}
