/* Format 1 of a kept message did not say whether the message is lines of text. */
#pragma once

#include "daemon/server/messages/messages.h"

/*
 * It is lines only if all of it is exactly as "lcdmux show" made it while that format was in use.
 */
struct message_form format_1_find_form(const struct client *client, const char *name);
