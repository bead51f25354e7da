/* The table of command handlers. */
#pragma once

#include "daemon/server/session.h"

/* Runs one line, which it may write to, and sends its replies. */
void commands_run_line(struct session *session, char *line);
