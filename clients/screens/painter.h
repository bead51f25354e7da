/* Tells the daemon what has changed in the slots, and nothing else. It copes with its refusals. */
#pragma once

#include "clients/screens/page_layout.h"
#include "clients/screens/slots.h"

struct painter {
	struct channel *channel;
	struct slots slots;
	const struct config *config; /* whose glyphs the daemon has, or NULL */
	char *keys;		     /* that we hold at LCDd */

	bool has_new_slots; /* they have been updated since the last painting */
	time_t painted_at;
	int64_t clock_step; /* how often a clock on the near pages changes, or NEVER */

	int64_t retry_at; /* after a refusal, when to ask for all slots again; or NEVER */
	bool is_paused;	  /* until then, as not even one plain page was taken */
	bool has_logged_refusal;
};

void painter_init(struct painter *painter, struct channel *channel, const struct pages *pages);

/* It sends nothing: the connection is about to close. */
void painter_finish(struct painter *painter);

/* The old file must still be there. */
void painter_switch_file(struct painter *painter, const struct config *config);

/*
 * Both need all replies to be in. The first follows the daemon and the pages, after which the slots
 * say which values are needed, and returns when to call it next. The second queues the commands.
 */
int64_t painter_arrange(struct painter *painter, int64_t now);
void painter_paint(struct painter *painter, time_t time);
