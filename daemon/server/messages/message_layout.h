/* Lays a message of lines out anew, for the panel that is there now. */
#pragma once

#include "daemon/server/messages/messages.h"

/* 0 if its screens have anything but plain rows, which a new layout would lose. */
int message_layout_count_lines(const struct client *client);

/*
 * Any other message stays as it is. After a failure the client may have lost some of its screens.
 */
bool message_layout_fit(struct client *client, struct message_form form, int64_t expires,
			struct error *error);
