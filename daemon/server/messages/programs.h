/*
 * Clients that stand for a program which believes that it has a panel of its own. Such a picture
 * stays when the program ends, however it ends, and the program's next run replaces it.
 */
#pragma once

#include "daemon/server/messages/messages.h"

/* A part of a session. It starts out zeroed. */
struct program {
	struct client *client; /* NULL unless it has the latest picture of its run */
	char *name, *run;
	bool has_shown;
	LIST_ENTRY(program) link;
};

struct programs {
	struct messages *messages;
	LIST_HEAD(, program) list;
};

/*
 * The client has the latest picture of this run. It takes the place of the message of that name,
 * and of any other process of the same run, such as the parent of a fork.
 */
bool programs_claim(struct programs *programs, struct program *program, struct client *client,
		    const char *name, const char *run, struct error *error);

/* The client will leave nothing. */
void programs_withdraw(struct program *program);

/* For when its session ends. True if the client has become a message. */
bool programs_end(struct programs *programs, struct program *program);
