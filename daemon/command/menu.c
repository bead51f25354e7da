/* The menu commands. */
#include "common/words.h"
#include "daemon/command/commands.h"
#include "daemon/menu/item_option.h"
#include "daemon/scene/account.h"

/* As in LCDd, each bad option gets an error, and the command then succeeds all the same. */
static bool set_options(struct session *session, struct item *item, char **word)
{
	struct menu *menu = session->hub->menu;
	struct error error;

	for (; *word; word++) {
		const struct item_option *option = NULL;

		if (**word == '-')
			option = item_option_find(item, *word + 1, &error);
		else
			error_set(&error, "Expected an option, not \"%.40s\"", *word);
		if (option && !word[1])
			error_set(&error, "%s needs a value", *word);
		if (!option || !word[1] || !item_option_set(item, option, *++word, &error))
			session_refuse(session, error.text);
		else if (item == menu->open && item_option_affects_value(option))
			editor_reset(&menu->editor, item);
	}
	menu_touch(menu);
	return commands_conclude(session, true);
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
	return set_options(session, item, argument + 3 + has_text);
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

	return item && set_options(session, item, command->argument + 2);
}

bool command_menu_del_item(struct session *session, const struct command *command,
			   struct error *error)
{
	struct item *item = find_item(session, command->argument[command->count - 1], error);

	if (item)
		menu_remove_item(session->hub->menu, item);
	return commands_conclude(session, item);
}

static struct item *find_destination(const struct session *session, const char *id,
				     struct error *error)
{
	const struct menu *menu = session->hub->menu;
	struct item *item =
		strcmp(id, menu->root->id) ? menu_find_item(session->client, id) : menu->root;

	if (*id && menu->options.permissive_goto)
		for (const struct client *other = TAILQ_FIRST(&menu->scene->clients);
		     other && !item; other = TAILQ_NEXT(other, link))
			item = menu_find_item(other, id);
	return item ? item : fail_null(error, "Cannot find menu id");
}

bool command_menu_goto(struct session *session, const struct command *command, struct error *error)
{
	const char *previous = command->argument[1];
	struct item *item = NULL;

	if (strcmp(command->argument[0], TARGET_QUIT) != 0) {
		item = find_destination(session, command->argument[0], error);
		if (!item)
			return false;
	}
	if (item && previous && item->owner == session->client &&
	    !item_option_set_target(item, &item->prev, previous, error))
		session_refuse(session, error->text);
	menu_go_to(session->hub->menu, item);
	if (item)
		session->hub->menu->opened_by = session->client;
	return commands_conclude(session, true);
}

bool command_menu_set_main(struct session *session, const struct command *command,
			   struct error *error)
{
	struct menu *menu = session->hub->menu;
	const char *id = command->argument[0];
	struct item *item =
		*id || session->client->menu ? find_destination(session, id, error) : menu->root;

	if (item)
		menu->main = item_opens(item) ? item : item->parent;
	return commands_conclude(session, item);
}
