/* The command line. */
#pragma once

#include <limits.h>

#include "daemon/config/load.h"

#define FLAGS_DEFAULT_FILE SYSCONFDIR "/lcdmux.conf"

struct flags {
	enum { ACTION_RUN, ACTION_CHECK_CONFIG, ACTION_DETECT, ACTION_HELP, ACTION_VERSION } action;
	bool test_pattern;
	struct sources sources;
	const char *file_to_save; /* for --detect */
	char path[PATH_MAX];	  /* absolute, as a reload comes after changing folder */
};

/* The sources point into argv, which it writes to. */
bool flags_parse(struct flags *flags, int argc, char **argv, struct error *error);

void flags_print_help(FILE *stream);
