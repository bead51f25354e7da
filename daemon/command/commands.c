#include "daemon/command/commands.h"

static command_handler *const handlers[VERB_COUNT] = {
	[VERB_WIDGET_SET] = command_widget_set,
	[VERB_WIDGET_ADD] = command_widget_add,
	[VERB_WIDGET_DEL] = command_widget_del,
	[VERB_SCREEN_SET] = command_screen_set,
	[VERB_SCREEN_ADD] = command_screen_add,
	[VERB_SCREEN_DEL] = command_screen_del,
	[VERB_HELLO] = command_hello,
	[VERB_BYE] = command_bye,
	[VERB_NOOP] = command_noop,
	[VERB_INFO] = command_info,
	[VERB_SLEEP] = command_sleep,
	[VERB_HELP] = command_help,
	[VERB_CLIENT_SET] = command_client_set,
	[VERB_BACKLIGHT] = command_backlight,
	[VERB_OUTPUT] = command_output,
	[VERB_GLYPH_SET] = command_glyph_set,
	[VERB_GLYPH_DEL] = command_glyph_del,
	[VERB_CLIENT_ADD_KEY] = command_client_add_key,
	[VERB_CLIENT_DEL_KEY] = command_client_del_key,
	[VERB_KEY_ADD] = command_key_add,
	[VERB_KEY_DEL] = command_key_del,
	[VERB_MENU_ADD_ITEM] = command_menu_add_item,
	[VERB_MENU_SET_ITEM] = command_menu_set_item,
	[VERB_MENU_DEL_ITEM] = command_menu_del_item,
	[VERB_MENU_GOTO] = command_menu_goto,
	[VERB_MENU_SET_MAIN] = command_menu_set_main,
	[VERB_PRESS] = command_press,
	[VERB_STATUS] = command_status,
	[VERB_SNAPSHOT] = command_snapshot,
	[VERB_WATCH] = command_watch,
	[VERB_KEEP] = command_keep,
	[VERB_CLEAR] = command_clear,
};

bool commands_run(struct session *session, const struct command *command, struct error *error)
{
	if (!session->client && command_specs[command->verb].access == ACCESS_GREETED)
		return fail(error, "Say hello first");
	return handlers[command->verb](session, command, error);
}

bool commands_conclude(struct session *session, bool done)
{
	if (done)
		session_succeed(session);
	return done;
}

void commands_answer(struct session *session, bool done, const struct error *error)
{
	if (!commands_conclude(session, done))
		session_refuse(session, error->text);
}

struct screen *commands_find_screen(const struct session *session, const char *id,
				    struct error *error)
{
	struct screen *screen = index_find(&session->client->screen_index, id);

	/* pylcddc looks for these words. */
	return screen ? screen : fail_null(error, "Unknown screen id");
}

const char *commands_option_name(const char *word)
{
	return word + (*word == '-');
}
