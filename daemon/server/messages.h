/* Clients whose screens outlive their connection, by name. */
#pragma once

#include "daemon/scene/client.h"

struct messages {
	struct index index;
	LIST_HEAD(, message) list;
	int64_t next_expiry; /* or sooner */
};

void messages_init(struct messages *messages);

/* Takes the client, which must have no menu, in place of any of that name. expires may be NEVER. */
bool messages_keep(struct messages *messages, const char *name, struct client *client,
		   int64_t expires, struct error *error);

/* With NULL, all of them. */
void messages_clear(struct messages *messages, const char *name);

/* Returns when next to call it, or NEVER. */
int64_t messages_expire(struct messages *messages, int64_t now);
