/* Frames for a session that has sent "watch". */
#pragma once

#include "daemon/server/session.h"

/* Sends it the glass, if that has changed and the queue has room. */
void watch_update(struct session *session);
