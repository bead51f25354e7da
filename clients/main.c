/* lcdmux: the command for people and scripts. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/subcommand.h"
#include "common/tty.h"

static const struct subcommand *const subcommands[] = {
	&screens_subcommand,  &show_subcommand,	    &clear_subcommand, &pipe_subcommand,
	&progress_subcommand, &sysinfo_subcommand,  &key_subcommand,   &backlight_subcommand,
	&status_subcommand,   &snapshot_subcommand, &watch_subcommand,
};

static const char connection_help[] =
	"Any one of these picks the daemon, and wins over the environment:\n"
	"  --host HOST      its host (LCDMUX_HOST; localhost)\n"
	"  --port PORT      its LCDproc port (LCDMUX_PORT; 13666)\n"
	"  --control PATH   its control socket (LCDMUX_CONTROL; yours, then the system's)\n";

static void print_overview(FILE *stream)
{
	fputs("Usage: lcdmux SUBCOMMAND [OPTION...] [ARGUMENT...]\n\n", stream);
	for (int i = 0; i < COUNT(subcommands); i++)
		fprintf(stream, "  %-11s%s\n", subcommands[i]->name, subcommands[i]->summary);
	fprintf(stream,
		"\n%s\n"
		"Exit status: 0 done, 2 usage error, 3 no daemon, 4 refused, 1 anything else.\n"
		"\"lcdmux SUBCOMMAND --help\" has examples, such as: lcdmux show \"Backup done\"\n",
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
	signal(SIGPIPE, SIG_IGN);
	return subcommand->run(options);
}

int main(int argc, char **argv)
{
	struct options options;

	tty_open_standard_streams();
	options_parse(&options, argc, argv);
	if (options.value[OPTION_VERSION]) {
		puts("lcdmux " PACKAGE_VERSION);
		return EXIT_SUCCESS;
	}
	if (!options.subcommand || strcmp(options.subcommand, "help") == 0) {
		bool asked = options.subcommand || options.value[OPTION_HELP];

		print_overview(asked ? stdout : stderr);
		return asked ? EXIT_SUCCESS : EXIT_USAGE;
	}
	for (int i = 0; i < COUNT(subcommands); i++)
		if (strcmp(options.subcommand, subcommands[i]->name) == 0)
			return run(subcommands[i], &options);
	quit(EXIT_USAGE, "\"%s\" is not a subcommand; try --help", options.subcommand);
}
