/* Stays connected to the daemon: it connects again after each loss, and logs each outage once. */
#pragma once

#include "clients/lib/finder.h"
#include "clients/lib/loop.h"

/* Set the first group, and leave the rest zeroed. It must stay at its address. */
struct uplink {
	struct loop *loop;
	const struct options *options;
	enum finder_policy policy;
	const char *name;	    /* of the client */
	const char *meanwhile;	    /* for the log: what lcdmux does during an outage */
	bool ends_at_first_refusal; /* if that comes on the very first connection */

	/* The first follows each greeting, and the second comes before that channel is closed. */
	void (*on_up)(void *context);
	void (*on_down)(void *context); /* may be NULL */
	void *context;

	struct channel channel;
	enum { UPLINK_DOWN, UPLINK_GREETING, UPLINK_UP } state;
	struct event *on_input;
	int64_t tried_at;
	bool has_tried, has_logged_outage;
};

#define UPLINK_WAITS "is waiting for it"

/*
 * Each step of the loop begins with this. Without --wait, the program ends if the first attempt
 * fails. Whatever comes from the daemon brings a step.
 */
void uplink_begin_step(struct uplink *uplink);

/* Each ends with this, which sends what is queued. Returns when the uplink needs the next. */
int64_t uplink_end_step(struct uplink *uplink);

bool uplink_is_up(const struct uplink *uplink);

/* All replies are in. To send only then keeps a daemon that stalls from filling our memory. */
bool uplink_is_ready(const struct uplink *uplink);

/* The next step connects again. */
void uplink_disconnect(struct uplink *uplink);
