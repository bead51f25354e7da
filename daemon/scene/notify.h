/* Events for a client: listen, ignore, key and menuevent. */
#pragma once

#include "daemon/scene/client.h"

/* An urgent event follows a person's action, and does not wait for a gap in the replies. */
void notify_client(const struct client *client, bool urgent, const char *format, ...) PRINTF(3);
