/* Takes the pictures to the daemon, in a thread, so that the program never waits for the daemon. */
#pragma once

#include <pthread.h>

#include "clients/lib/uplink.h"
#include "clients/run/mirror.h"

enum relay_state {
	RELAY_PENDING,
	RELAY_SHOWN,	  /* the daemon has the latest picture, until we end */
	RELAY_KEPT,	  /* and it will keep that */
	RELAY_NOT_NEEDED, /* there is no picture, or it is blank */
};

/* It must last until the program ends. */
struct relay {
	const char *name, *priority, *run;

	/* The thread's own. */
	struct loop loop;
	struct uplink uplink;
	struct mirror mirror;
	bool awaits_facts, has_told_refusal;

	int wake_fd;
	pthread_mutex_t lock; /* for the rest */
	pthread_cond_t settled;
	struct panel_facts facts;
	struct virtual_lcd_picture picture;
	bool has_facts, has_picture, is_unsent;
	enum relay_state state;
};

/* Once the first three are set. Without --wait, it ends the program if there is no daemon. */
void relay_connect(struct relay *relay, const struct options *options);

void relay_start(struct relay *relay);

/* False if no daemon has been met yet. */
bool relay_get_facts(struct relay *relay, struct panel_facts *facts);

/* It replaces any that the daemon has not taken yet. */
void relay_show(struct relay *relay, const struct virtual_lcd_picture *picture);

/* Waits until the daemon has the latest picture, or the time has come. That may be NEVER. */
enum relay_state relay_await(struct relay *relay, int64_t deadline);
