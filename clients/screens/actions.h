/* The commands of keys and of the menu: their entries, their runs, and the answer on the panel. */
#pragma once

#include "clients/connection.h"
#include "clients/screens/pages.h"
#include "clients/screens/sources.h"

/* With what they have left in the background. */
enum { ACTIONS_RUNNING_MAX = 64 };

struct actions {
	struct sources *sources;
	struct action_run *runs;  /* one for each action */
	const char *answer_label; /* of the entry that has yet to be answered, or NULL */
	struct error answer;
	int64_t answer_ends; /* NEVER while none shows */
};

/* It must stay at its address. */
void actions_init(struct actions *actions, struct sources *sources);

/* Commands that are running go on. */
void actions_finish(struct actions *actions);

bool actions_has_menu(const struct config *config);

/* On a new connection. */
void actions_add_menu(struct actions *actions, struct connection *connection);

/* Takes a line from the daemon. */
void actions_take_event(struct actions *actions, const struct pages *pages, const char *line);

/* Puts up or takes down the answer. Returns when to call it next. */
int64_t actions_paint(struct actions *actions, struct connection *connection, int64_t now);
