/* A subcommand is a file that defines one of these, and a row in main.c. */
#pragma once

#include "clients/lib/options.h"

#define TAKES(option) (1U << OPTION_##option)
#define ANY_NUMBER INT32_MAX

struct subcommand {
	const char *name, *usage, *summary;
	const char *help;
	unsigned options;  /* besides --host, --port and --control, which all take */
	int least, most;   /* words */
	bool runs_command; /* its words are a command, whose options and signals are its own */
	int (*run)(const struct options *options);
};

extern const struct subcommand screens_subcommand, run_subcommand, show_subcommand,
	clear_subcommand, pipe_subcommand, progress_subcommand, sysinfo_subcommand, key_subcommand,
	backlight_subcommand, status_subcommand, snapshot_subcommand, watch_subcommand;

/* For the help of a subcommand that takes --priority. */
#define PRIORITY_HELP(usual)                                                                       \
	"  --priority NAME  Use the priority background, info, foreground, alert or\n"             \
	"                   input. The default is " usual ".\n"
