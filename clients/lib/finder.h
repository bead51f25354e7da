/*
 * Finds the daemon. It has two sockets, and the user may name either: with an option, or else in
 * the environment. The one that is named more strongly says which daemon is meant.
 */
#pragma once

#include "clients/lib/channel.h"

enum finder_policy {
	FIND_PORT,	      /* or the control socket, if that is the one that is named */
	FIND_CONTROL,	      /* if the port is named, that of the daemon which has this port */
	FIND_CONTROL_OR_PORT, /* the one that is named, and otherwise in this order */

	/* While the daemon is down, anyone can take its port and send keys. */
	FIND_CONTROL_OR_NAMED_PORT,
};

/* If the last two policies give the port, error says why they did not give the control socket. */
bool finder_open(struct channel *channel, const struct options *options, enum finder_policy policy,
		 struct error *error);

/* It ends the program if there is no daemon. */
void finder_require_control(struct channel *channel, const struct options *options);

/* Whether the policy could have given a channel that is open already. */
bool finder_allows(const struct channel *channel, const struct options *options,
		   enum finder_policy policy);
