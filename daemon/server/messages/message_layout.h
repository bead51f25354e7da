/* Fits a kept message, which was made for the panel of that time, to the one that is there now. */
#pragma once

#include "daemon/scene/client.h"

/*
 * A message of "lcdmux show" gets new screens. Any other keeps its own, without what would now be
 * blank or cut off. After a failure the client may have lost some of its screens.
 */
bool message_layout_fit(struct client *client, const char *name, int64_t expires,
			struct error *error);
