#include "daemon/server/command/commands.h"

#include "daemon/server/command/handlers.h"

/* A handler that works is answered with "success", unless it sends replies of its own. */
static const struct {
	command_handler *run;
	bool has_own_replies;
} handlers[VERB_COUNT] = {
	[VERB_WIDGET_SET] = { .run = command_widget_set },
	[VERB_WIDGET_ADD] = { .run = command_widget_add },
	[VERB_WIDGET_DEL] = { .run = command_widget_del },
	[VERB_SCREEN_SET] = { .run = command_screen_set, .has_own_replies = true },
	[VERB_SCREEN_ADD] = { .run = command_screen_add },
	[VERB_SCREEN_DEL] = { .run = command_screen_del },
	[VERB_HELLO] = { .run = command_hello, .has_own_replies = true },
	[VERB_BYE] = { .run = command_bye, .has_own_replies = true },
	[VERB_NOOP] = { .run = command_noop, .has_own_replies = true },
	[VERB_INFO] = { .run = command_info, .has_own_replies = true },
	[VERB_SLEEP] = { .run = command_sleep, .has_own_replies = true },
	[VERB_HELP] = { .run = command_help },
	[VERB_PANEL] = { .run = command_panel, .has_own_replies = true },
	[VERB_CLIENT_SET] = { .run = command_client_set },
	[VERB_BACKLIGHT] = { .run = command_backlight },
	[VERB_OUTPUT] = { .run = command_output },
	[VERB_GLYPH_SET] = { .run = command_glyph_set },
	[VERB_GLYPH_DEL] = { .run = command_glyph_del },
	[VERB_CLIENT_ADD_KEY] = { .run = command_client_add_key, .has_own_replies = true },
	[VERB_CLIENT_DEL_KEY] = { .run = command_client_del_key },
	[VERB_KEY_ADD] = { .run = command_key_add },
	[VERB_KEY_DEL] = { .run = command_key_del, .has_own_replies = true },
	[VERB_MENU_ADD_ITEM] = { .run = command_menu_add_item },
	[VERB_MENU_SET_ITEM] = { .run = command_menu_set_item },
	[VERB_MENU_DEL_ITEM] = { .run = command_menu_del_item },
	[VERB_MENU_GOTO] = { .run = command_menu_goto },
	[VERB_MENU_SET_MAIN] = { .run = command_menu_set_main },
	[VERB_PRESS] = { .run = command_press },
	[VERB_STATUS] = { .run = command_status, .has_own_replies = true },
	[VERB_SNAPSHOT] = { .run = command_snapshot, .has_own_replies = true },
	[VERB_WATCH] = { .run = command_watch, .has_own_replies = true },
	[VERB_LINES] = { .run = command_lines },
	[VERB_KEEP] = { .run = command_keep },
	[VERB_LEAVE] = { .run = command_leave },
	[VERB_CLEAR] = { .run = command_clear },
	[VERB_LIGHT] = { .run = command_light },
	[VERB_ADDRESSES] = { .run = command_addresses, .has_own_replies = true },
	[VERB_DEVICE] = { .run = command_device, .has_own_replies = true },
	[VERB_NOTE] = { .run = command_note, .has_own_replies = true },
};

static bool run_line(struct session *session, char *line, struct error *error)
{
	struct tokens tokens;
	struct command command;

	if (!tokens_split(line, &tokens, error))
		return false;
	if (!tokens.count)
		return true;
	if (!command_parse(&tokens, session->on_control_socket, &command, error))
		return false;
	if (!session->client && command_specs[command.verb].access == ACCESS_GREETED)
		return fail(error, "Say hello first");
	if (!handlers[command.verb].run(session, &command, error))
		return false;
	if (!handlers[command.verb].has_own_replies)
		session_succeed(session);
	return true;
}

void commands_run_line(struct session *session, char *line)
{
	struct error error;

	if (!run_line(session, line, &error))
		session_refuse(session, error.text);
}
