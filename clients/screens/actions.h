/* The commands of keys and of the menu: their entries, their runs, and the answer on the panel. */
#pragma once

#include "clients/lib/channel.h"
#include "clients/screens/slots.h"
#include "clients/screens/sources.h"

/* With what they have left in the background. */
enum { ACTIONS_RUNNING_MAX = 64 };

/* It outlasts a reload, as its commands do, and must stay at its address. */
struct actions {
	struct sources *sources;
	LIST_HEAD(, action_run) runs;

	/* The daemon's entries have the ids from first_id on. None is used twice. */
	int first_id, entry_count;
	bool is_menu_sent;

	char *answer_label; /* of the entry that has yet to be answered, or NULL */
	struct error answer;
	int64_t answer_ends; /* NEVER while none shows */
};

void actions_init(struct actions *actions, struct sources *sources);
void actions_finish(struct actions *actions);

/* Commands that are running go on, and are not started a second time. */
void actions_switch_file(struct actions *actions, struct sources *sources);

/* A new connection has no menu and no answer. */
void actions_note_connection(struct actions *actions);

/* Takes a line from the daemon. shown is the id of the screen that shows. */
void actions_take_event(struct actions *actions, const struct slots *slots, const char *shown,
			const char *line);

/* Sends the menu, and puts up or takes down the answer. Returns when to call it next. */
int64_t actions_paint(struct actions *actions, struct channel *channel, int64_t now);
