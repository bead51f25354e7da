/*
 * Keeps messages across restarts, in a folder beside the control socket. Each has a file of its
 * own, so that keeping one costs only its own size, and damage to one spares the rest.
 */
#pragma once

#include "common/control_path.h"
#include "daemon/server/messages/messages.h"

struct message_store {
	char path[CONTROL_PATH_MAX + 16]; /* "" if there is no store */
	int folder;
	char boot[64];
	struct messages *messages;
};

/*
 * On a zeroed struct, while we may still be root: the folder is given to the user that we will
 * become. A failure is a warning, and messages then last only as long as the daemon.
 */
void message_store_open(struct message_store *store, const char *control_path, const char *user);

/* After privileges are dropped. Restores the stored messages, and follows their changes. */
void message_store_start(struct message_store *store, struct messages *messages);

/* Before the messages are cleared, so that the files stay. */
void message_store_close(struct message_store *store);
