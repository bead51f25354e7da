#include <stdlib.h>

#include "clients/lib/finder.h"
#include "clients/lib/subcommand.h"
#include "protocol/command.h"

static int run(const struct options *options)
{
	const char *name = options->value[OPTION_NAME];
	struct channel channel;

	if (name && options->value[OPTION_ALL])
		quit(EXIT_USAGE, "give either --name or --all");
	finder_require_control(&channel, options);
	if (!name && !options->value[OPTION_ALL])
		name = DEFAULT_MESSAGE;
	channel_send(&channel, name, "clear");
	channel_print_note(&channel);
	return channel_finish(&channel);
}

const struct subcommand clear_subcommand = {
	.name = "clear",
	.usage = "[--name NAME | --all]",
	.summary = "Remove a message that show left",
	.help = "Without an option, it removes the message that was shown without a name.\n\n"
		"Examples:\n"
		"  lcdmux clear\n"
		"  lcdmux clear --name disk\n\n"
		"Options:\n"
		"  --name NAME      Remove the message of this name.\n"
		"  --all            Remove every message.\n",
	.options = TAKES(NAME) | TAKES(ALL),
	.run = run,
};
