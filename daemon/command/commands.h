/* The command handlers. Each sends its own replies, or returns false for one error to be sent. */
#pragma once

#include "daemon/server/session.h"
#include "protocol/command.h"

typedef bool command_handler(struct session *session, const struct command *command,
			     struct error *error);

command_handler commands_run;

/* Sends "success" if done is true, and returns it. */
bool commands_conclude(struct session *session, bool done);

/* Sends "success" or the error, for a command that has a reply for each of its parts. */
void commands_answer(struct session *session, bool done, const struct error *error);

struct screen *commands_find_screen(const struct session *session, const char *id,
				    struct error *error);

/* The dash before an option is optional. */
const char *commands_option_name(const char *word);

/* command_general.c */
command_handler command_hello, command_bye, command_noop, command_info, command_sleep, command_help;
/* command_client.c */
command_handler command_client_set, command_backlight, command_output, command_glyph_set,
	command_glyph_del;
bool command_parse_backlight(struct backlight *backlight, const char *word);
/* command_screen.c */
command_handler command_screen_add, command_screen_del, command_screen_set;
/* command_widget.c */
command_handler command_widget_add, command_widget_del, command_widget_set;
/* command_key.c */
command_handler command_client_add_key, command_client_del_key, command_key_add, command_key_del;
/* command_menu.c */
command_handler command_menu_add_item, command_menu_set_item, command_menu_del_item,
	command_menu_goto, command_menu_set_main;
/* command_control.c */
command_handler command_press, command_status, command_snapshot, command_watch, command_keep,
	command_clear;

/* Sends a watching session the glass, if that has changed and the queue has room. */
void command_watch_update(struct session *session);
