/* The commands: their names, the number of their arguments, and their help. */
#pragma once

#include "protocol/tokens.h"

enum { PROTOCOL_PORT = 13666 };

/* The message that "lcdmux show" and "lcdmux clear" mean without --name. */
#define DEFAULT_MESSAGE "message"

/* Looked up in this order, so the busiest comes first. */
enum verb {
	VERB_WIDGET_SET,
	VERB_WIDGET_ADD,
	VERB_WIDGET_DEL,
	VERB_SCREEN_SET,
	VERB_SCREEN_ADD,
	VERB_SCREEN_DEL,
	VERB_HELLO,
	VERB_BYE,
	VERB_NOOP,
	VERB_INFO,
	VERB_SLEEP,
	VERB_HELP,
	VERB_PANEL,
	VERB_CLIENT_SET,
	VERB_BACKLIGHT,
	VERB_OUTPUT,
	VERB_GLYPH_SET,
	VERB_GLYPH_DEL,
	VERB_CLIENT_ADD_KEY,
	VERB_CLIENT_DEL_KEY,
	VERB_KEY_ADD,
	VERB_KEY_DEL,
	VERB_MENU_ADD_ITEM,
	VERB_MENU_SET_ITEM,
	VERB_MENU_DEL_ITEM,
	VERB_MENU_GOTO,
	VERB_MENU_SET_MAIN,
	VERB_PRESS,
	VERB_STATUS,
	VERB_SNAPSHOT,
	VERB_WATCH,
	VERB_LINES,
	VERB_KEEP,
	VERB_LEAVE,
	VERB_CLEAR,
	VERB_LIGHT,
	VERB_ADDRESSES,
	VERB_DEVICE,
	VERB_NOTE,
	VERB_COUNT,
};

enum access {
	ACCESS_ANYONE,
	ACCESS_GREETED, /* after hello */
	ACCESS_CONTROL, /* on the control socket; the LCDproc port does not know these */
};

struct command_spec {
	const char *name;
	enum access access;
	int least, most; /* arguments */
	const char *arguments;
	const char *help; /* lines of at most 78 columns */
};

extern const struct command_spec command_specs[VERB_COUNT];

struct command {
	enum verb verb;
	int count;
	char **argument; /* NULL after the last */
};

/* The verb of that name, or -1. */
int command_find(const char *name, bool on_control_socket);

/* Checks the name and the number of arguments. There must be at least one token. */
bool command_parse(struct tokens *tokens, bool on_control_socket, struct command *command,
		   struct error *error);
