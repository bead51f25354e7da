#include "protocol/command.h"

#include <string.h>

#include "common/words.h"

enum { ANY = TOKENS_MAX };

const struct command_spec command_specs[VERB_COUNT] = {
	[VERB_WIDGET_SET] = { "widget_set", ACCESS_GREETED, 3, ANY, "SCREEN ID VALUE...",
			      "Give a widget its place and content. The top left cell is 1 1.\n"
			      "  string    X Y TEXT\n"
			      "  title     TEXT\n"
			      "  hbar      X Y DOTS\n"
			      "  vbar      X Y DOTS\n"
			      "  pbar      X Y WIDTH PROMILLE [BEGIN [END]]\n"
			      "  icon      X Y NAME\n"
			      "  num       X DIGIT (10 is a colon)\n"
			      "  scroller  LEFT TOP RIGHT BOTTOM h|v|m|m+ SPEED TEXT\n"
			      "  frame     LEFT TOP RIGHT BOTTOM WIDTH HEIGHT h|v SPEED" },
	[VERB_WIDGET_ADD] = { "widget_add", ACCESS_GREETED, 3, 5, "SCREEN ID TYPE [-in FRAME]",
			      "Add a widget: string, title, hbar, vbar, pbar, icon, num, scroller "
			      "or frame." },
	[VERB_WIDGET_DEL] = { "widget_del", ACCESS_GREETED, 2, 2, "SCREEN ID",
			      "Remove a widget, and all that is in it." },
	[VERB_SCREEN_SET] = { "screen_set", ACCESS_GREETED, 2, ANY, "ID -OPTION VALUE...",
			      "Change a screen. Each option gets a reply of its own.\n"
			      "  -name TEXT   -wid N   -hgt N   -cursor_x N   -cursor_y N\n"
			      "  -priority hidden|idle|background|info|foreground|alert|input\n"
			      "  -duration N   -timeout N   (eighths of a second)\n"
			      "  -heartbeat on|off|open   -cursor on|off|under|block\n"
			      "  -backlight on|off|open|toggle|blink|flash" },
	[VERB_SCREEN_ADD] = { "screen_add", ACCESS_GREETED, 1, 1, "ID", "Add an empty screen." },
	[VERB_SCREEN_DEL] = { "screen_del", ACCESS_GREETED, 1, 1, "ID", "Remove a screen." },
	[VERB_HELLO] = { "hello", ACCESS_ANYONE, 0, ANY, "",
			 "Begin, and learn the size of the panel." },
	[VERB_BYE] = { "bye", ACCESS_ANYONE, 0, ANY, "", "Leave. Your screens go too." },
	[VERB_NOOP] = { "noop", ACCESS_GREETED, 0, ANY, "", "Do nothing, and say so." },
	[VERB_INFO] = { "info", ACCESS_GREETED, 0, ANY, "",
			"Ask for the driver's details: an empty line." },
	[VERB_SLEEP] = { "sleep", ACCESS_GREETED, 1, 1, "SECONDS",
			 "Answered as LCDd answers it. Nothing sleeps." },
	[VERB_HELP] = { "help", ACCESS_ANYONE, 0, 1, "[COMMAND]",
			"List the commands, or explain one." },
	[VERB_PANEL] = { "panel", ACCESS_GREETED, 0, 0, "",
			 "Ask for the ROM, the layout, the encoding, any wait and any I2C "
			 "address." },
	[VERB_CLIENT_SET] = { "client_set", ACCESS_GREETED, 2, 2, "-name TEXT",
			      "Name this client, for its menu and for the status." },
	[VERB_BACKLIGHT] = { "backlight", ACCESS_GREETED, 1, 1, "on|off|toggle|blink|flash",
			     "Set the backlight for all of your screens." },
	[VERB_OUTPUT] = { "output", ACCESS_GREETED, 1, 1, "on|off|BITS",
			  "Set the general-purpose output lines." },
	[VERB_GLYPH_SET] = { "glyph_set", ACCESS_GREETED, 9, 10,
			     "CHARACTER R1 R2 R3 R4 R5 R6 R7 R8 [STAND_IN]",
			     "Draw CHARACTER your own way wherever it is in your text. Each row is "
			     "0 to 31,\n"
			     "with 16 as the left dot. STAND_IN shows when the panel has no slot "
			     "to spare." },
	[VERB_GLYPH_DEL] = { "glyph_del", ACCESS_GREETED, 1, 1, "CHARACTER", "Undo glyph_set." },
	[VERB_CLIENT_ADD_KEY] = { "client_add_key", ACCESS_GREETED, 1, ANY,
				  "[-shared|-exclusively] KEY...",
				  "Receive presses: while one of your screens shows, or "
				  "(exclusively) always." },
	[VERB_CLIENT_DEL_KEY] = { "client_del_key", ACCESS_GREETED, 1, ANY, "KEY...",
				  "Undo client_add_key." },
	[VERB_KEY_ADD] = { "key_add", ACCESS_GREETED, 2, ANY, "SCREEN KEY...",
			   "Receive presses while that screen shows, before anyone else." },
	[VERB_KEY_DEL] = { "key_del", ACCESS_GREETED, 2, ANY, "SCREEN KEY...", "Undo key_add." },
	[VERB_MENU_ADD_ITEM] = { "menu_add_item", ACCESS_GREETED, 3, ANY,
				 "MENU ID TYPE [TEXT] [-OPTION VALUE...]",
				 "Add an action, checkbox, ring, slider, numeric, alpha, ip or "
				 "menu.\n"
				 "The MENU \"\" is your own. See menu_set_item for the options." },
	[VERB_MENU_SET_ITEM] = { "menu_set_item", ACCESS_GREETED, 3, ANY,
				 "MENU ID -OPTION VALUE...",
				 "Change a menu item.\n"
				 "  all       -text -is_hidden -next -prev\n"
				 "  action    -menu_result\n"
				 "  checkbox  -value -allow_gray\n"
				 "  ring      -value -strings\n"
				 "  slider    -value -minvalue -maxvalue -mintext -maxtext "
				 "-stepsize\n"
				 "  numeric   -value -minvalue -maxvalue\n"
				 "  alpha     -value -password_char -minlength -maxlength "
				 "-allow_caps\n"
				 "            -allow_noncaps -allow_numbers -allowed_extra\n"
				 "  ip        -value -v6\n"
				 "  menu      -parent" },
	[VERB_MENU_DEL_ITEM] = { "menu_del_item", ACCESS_GREETED, 1, 2, "[MENU] ID",
				 "Remove a menu item, and all that is in it." },
	[VERB_MENU_GOTO] = { "menu_goto", ACCESS_GREETED, 1, 2, "ID [PREVIOUS]",
			     "Open the menu at an item. The ID _quit_ closes it." },
	[VERB_MENU_SET_MAIN] = { "menu_set_main", ACCESS_GREETED, 1, 1, "ID",
				 "Choose where the menu opens. The ID _main_ restores the "
				 "server's." },
	[VERB_PRESS] = { "press", ACCESS_CONTROL, 1, 1, "KEY", "Act as if KEY were pressed." },
	[VERB_STATUS] = { "status", ACCESS_CONTROL, 1, 1, "text|json",
			  "Describe the panel, the clients and their screens." },
	[VERB_SNAPSHOT] = { "snapshot", ACCESS_CONTROL, 1, 1, "text|json|svg",
			    "Send what the glass shows." },
	[VERB_WATCH] = { "watch", ACCESS_CONTROL, 0, 3, "[COLUMNS LINES [truecolor]]",
			 "Send the glass at each change: plain, or drawn for a terminal of that "
			 "size." },
	[VERB_LINES] = { "lines", ACCESS_CONTROL, 1, 1, "left|center|right",
			 "Say that the next message is lines of text, to be laid out for any "
			 "panel." },
	[VERB_KEEP] = { "keep", ACCESS_CONTROL, 1, 2, "NAME [DURATION]",
			"Leave your screens behind as the message NAME, in place of an earlier "
			"one." },
	[VERB_LEAVE] = { "leave", ACCESS_CONTROL, 2, 2, "NAME RUN",
			 "Take the place of the message NAME, and become it when the connection "
			 "ends.\nOf the connections that give the same RUN, the last to say this "
			 "counts." },
	[VERB_CLEAR] = { "clear", ACCESS_CONTROL, 0, 1, "[NAME]",
			 "Remove the message NAME, or every message." },
	[VERB_LIGHT] = { "light", ACCESS_CONTROL, 1, 1, "on|off|auto|PERCENT",
			 "Switch or dim the backlight for all screens. auto goes back to the "
			 "settings." },
	[VERB_ADDRESSES] = { "addresses", ACCESS_CONTROL, 0, 0, "",
			     "List the addresses and ports on which this daemon listens." },
	[VERB_DEVICE] = { "device", ACCESS_CONTROL, 0, 0, "",
			  "Name the device that this daemon drives, if it is online." },
	[VERB_NOTE] = { "note", ACCESS_CONTROL, 0, 0, "",
			"Say why your last command that succeeded may not have done what you "
			"meant." },
};

int command_find(const char *name, bool on_control_socket)
{
	for (int verb = 0; verb < VERB_COUNT; verb++) {
		if (strcmp(command_specs[verb].name, name) != 0)
			continue;
		if (command_specs[verb].access == ACCESS_CONTROL && !on_control_socket)
			return -1;
		return verb;
	}
	return -1;
}

bool command_parse(struct tokens *tokens, bool on_control_socket, struct command *command,
		   struct error *error)
{
	static const char *const words_for_leaving[] = { "quit",  "exit", "logout",
							 "close", "q",	  NULL };
	int verb = command_find(tokens->word[0], on_control_socket);

	if (verb < 0 && words_find(words_for_leaving, tokens->word[0]) >= 0)
		return fail(error, "Invalid command \"%.40s\"; to leave, type bye",
			    tokens->word[0]);
	if (verb < 0)
		return fail(error, "Invalid command \"%.40s\"; try help", tokens->word[0]);
	const struct command_spec *spec = &command_specs[verb];
	*command = (struct command){ (enum verb)verb, tokens->count - 1, tokens->word + 1 };
	if (command->count > spec->most && strstr(spec->arguments, "TEXT"))
		return fail(error, "Usage: %s %s; put \"quotes\" around text with blanks",
			    spec->name, spec->arguments);
	if (command->count < spec->least || command->count > spec->most)
		return fail(error, "Usage: %s %s", spec->name, spec->arguments);
	return true;
}
