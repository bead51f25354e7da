/* The command handlers, by file. One that fails gets its error sent as the last reply. */
#pragma once

#include "daemon/server/session.h"
#include "protocol/command.h"

typedef bool command_handler(struct session *session, const struct command *command,
			     struct error *error);

/* The dash before an option is optional. */
static inline const char *command_option_name(const char *word)
{
	return *word == '-' ? word + 1 : word;
}

/* general.c */
command_handler command_hello, command_bye, command_noop, command_info, command_sleep, command_help,
	command_panel;

/* client.c */
command_handler command_client_set, command_backlight, command_output, command_glyph_set,
	command_glyph_del;
bool command_parse_backlight(struct backlight *backlight, const char *word);

/* screen.c */
command_handler command_screen_add, command_screen_del, command_screen_set;
struct screen *command_find_screen(const struct session *session, const char *id,
				   struct error *error);

/* widget.c */
command_handler command_widget_add, command_widget_del, command_widget_set;

/* key.c */
command_handler command_client_add_key, command_client_del_key, command_key_add, command_key_del;

/* menu.c */
command_handler command_menu_add_item, command_menu_set_item, command_menu_del_item,
	command_menu_goto, command_menu_set_main;

/* control.c */
command_handler command_press, command_status, command_snapshot, command_watch, command_lines,
	command_keep, command_leave, command_clear, command_light, command_addresses,
	command_device, command_note;
