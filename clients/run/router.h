/* Answers the preloaded library, and decides which addresses are the display's. */
#pragma once

#include "clients/run/relay.h"
#include "clients/run/request.h"

/* Set relay and lcd, and leave the rest zeroed. */
struct router {
	struct relay *relay;
	struct virtual_lcd *lcd;

	int fd;
	char name[REQUEST_WORD + 1], key[REQUEST_WORD + 1];
	bool has_named;
	bool is_named[REQUEST_ADDRESSES];
	bool is_taken[REQUEST_ADDRESSES]; /* it stays the display's, whatever daemon comes next */
	bool has_hinted;
	int probed_address; /* the one that a probe found empty: 0 for none, -1 for several */
};

/* addresses is the value of --address, or NULL. A failure ends the program. */
void router_open(struct router *router, const char *addresses);

/* Puts what the library needs into the environment. */
void router_export(struct router *router);

/* Takes the requests that are waiting, and never waits. */
void router_serve(struct router *router);

/* For a program that has ended with nothing sent. False if no address seems to be the cause. */
bool router_explain_silence(struct router *router);
