/* The command line, and how the command ends. */
#pragma once

#include <stdlib.h>

#include "common/macros.h"

enum { EXIT_USAGE = 2, EXIT_NO_DAEMON = 3, EXIT_REFUSED = 4 };

enum option {
	OPTION_HOST,
	OPTION_PORT,
	OPTION_CONTROL,
	OPTION_FOR,
	OPTION_PRIORITY,
	OPTION_NAME,
	OPTION_ALIGN,
	OPTION_FORMAT,
	OPTION_EXPIRE,
	OPTION_SIZE,
	OPTION_ADDRESS,
	OPTION_PINS,
	/* From here on they take no value. */
	OPTION_JSON,
	OPTION_SVG,
	OPTION_ALL,
	OPTION_WAIT,
	OPTION_ONCE,
	OPTION_WATCH,
	OPTION_VERSION,
	OPTION_HELP,
	OPTIONS,
};

extern const char *const option_names[OPTIONS + 1];

struct options {
	const char *value[OPTIONS]; /* NULL if not given */
	const char *subcommand;	    /* or NULL */
	char **words;		    /* what follows it and is no option, and then NULL */
	int count;
};

/*
 * Only "--" and a letter begin an option, so that "-5 degrees" is text. It reorders argv. For a
 * subcommand that runs a command, the options end at its first word.
 */
void options_parse(struct options *options, int argc, char **argv,
		   bool (*runs_command)(const char *subcommand));

/* For --host, --port and --control, which have variables in the environment too. NULL for none. */
const char *options_or_variable(const struct options *options, enum option option);

/* These end the program with a usage error if the value is not valid. */
int options_choice(const struct options *options, enum option option, const char *const *choices,
		   int fallback);
int options_milliseconds(const struct options *options, enum option option, int fallback);
const char *options_priority(const struct options *options, const char *fallback);

/* Prints a line on standard error, with no control character in it. */
void tell_user(const char *format, ...) PRINTF(1);

#define quit(status, ...) (tell_user(__VA_ARGS__), exit(status))
