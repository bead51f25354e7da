/* lcdmux: the command for people and scripts. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/lib/subcommand.h"
#include "common/tty.h"

static const struct subcommand *const subcommands[] = {
	&screens_subcommand,   &run_subcommand,	     &show_subcommand,	   &clear_subcommand,
	&pipe_subcommand,      &progress_subcommand, &sysinfo_subcommand,  &key_subcommand,
	&backlight_subcommand, &status_subcommand,   &snapshot_subcommand, &watch_subcommand,
};

static const char connection_help[] =
	"These options choose the daemon. Without them, the variables LCDMUX_HOST,\n"
	"LCDMUX_PORT and LCDMUX_CONTROL do the same.\n"
	"  --host HOST      Use the daemon on this host. The default is localhost.\n"
	"  --port PORT      Use the daemon on this port. The default is 13666.\n"
	"  --control PATH   Use this control socket. By default, your own daemon's is\n"
	"                   tried first, and then the system's.\n";

static void print_overview(FILE *stream)
{
	fputs("Usage: lcdmux SUBCOMMAND [OPTION...] [ARGUMENT...]\n\n"
	      "lcdmux puts text on the LCD that lcdmuxd drives. For example, try\n"
	      "\"lcdmux show Hello\". These are the subcommands:\n\n",
	      stream);
	for (int i = 0; i < COUNT(subcommands); i++)
		fprintf(stream, "  %-11s%s.\n", subcommands[i]->name, subcommands[i]->summary);
	fprintf(stream,
		"\n%s\n"
		"The exit status is 0 for success, 2 for wrong usage, 3 if there is no daemon,\n"
		"4 if the daemon refuses, and 1 for any other failure.\n\n"
		"\"lcdmux SUBCOMMAND --help\" explains a subcommand, with examples.\n",
		connection_help);
}

static int run(const struct subcommand *subcommand, const struct options *options)
{
	unsigned allowed = subcommand->options | TAKES(HOST) | TAKES(PORT) | TAKES(CONTROL);

	if (options->value[OPTION_HELP]) {
		printf("Usage: lcdmux %s %s\n%s.\n\n%s\n%s", subcommand->name, subcommand->usage,
		       subcommand->summary, subcommand->help, connection_help);
		return EXIT_SUCCESS;
	}
	for (int option = 0; option < OPTIONS; option++)
		if (options->value[option] && !(allowed >> option & 1))
			quit(EXIT_USAGE, "%s takes no --%s; try \"lcdmux %s --help\"",
			     subcommand->name, option_names[option], subcommand->name);
	if (options->count < subcommand->least || options->count > subcommand->most)
		quit(EXIT_USAGE, "usage: lcdmux %s %s; try --help", subcommand->name,
		     subcommand->usage);
	/* A daemon that has gone is to be reported, not died of. */
	if (!subcommand->runs_command)
		signal(SIGPIPE, SIG_IGN);
	return subcommand->run(options);
}

static const struct subcommand *find_subcommand(const char *name)
{
	for (int i = 0; i < COUNT(subcommands); i++)
		if (strcmp(name, subcommands[i]->name) == 0)
			return subcommands[i];
	return NULL;
}

static bool runs_command(const char *name)
{
	const struct subcommand *subcommand = find_subcommand(name);

	return subcommand && subcommand->runs_command;
}

int main(int argc, char **argv)
{
	struct options options;

	tty_open_standard_streams();
	options_parse(&options, argc, argv, runs_command);
	if (options.value[OPTION_VERSION]) {
		puts("lcdmux " PACKAGE_VERSION);
		return EXIT_SUCCESS;
	}
	if (!options.subcommand || strcmp(options.subcommand, "help") == 0) {
		bool asked = options.subcommand || options.value[OPTION_HELP];

		print_overview(asked ? stdout : stderr);
		return asked ? EXIT_SUCCESS : EXIT_USAGE;
	}

	const struct subcommand *subcommand = find_subcommand(options.subcommand);
	if (!subcommand)
		quit(EXIT_USAGE, "\"%s\" is not a subcommand; try --help", options.subcommand);
	return run(subcommand, &options);
}
